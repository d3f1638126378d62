// A count needs no scores and no order, so a query of terms is counted in a bitset of the segment, 32 documents at a
// step. Its plain twin is the scorer itself, whose windows are counted when a search wants hits too.
import { bitCount } from "@limn/codec";
import type { LiveSegment, Postings } from "@limn/index";
import type { SearchContext } from "../search-context.ts";
import type { Scorer } from "./scorer.ts";

/** With fewer matches than one for so many words, the passes over the bitset would cost more than they save. */
const MOST_WORDS_PER_MATCH = 8;

/** The live matches, or undefined if they are better counted by collecting them. It may spend the scorer. */
export function countByBits(search: SearchContext, scorer: Scorer, entry: LiveSegment): number | undefined {
  const length = Math.ceil(entry.segment.docCount / 32);
  const groups = scorer.cost * MOST_WORDS_PER_MATCH >= length ? scorer.asTerms?.() : undefined;
  if (!groups) return undefined;
  const matches = search.zeros(length);
  const { required, excluded } = groups;
  mark(search, required[0], matches, undefined);
  for (let index = 1; index < required.length; index++) narrow(search, matches, length, required[index], 0);
  if (excluded.length > 0) narrow(search, matches, length, excluded, -1);

  const deleted = entry.deletions?.words;
  let count = 0;
  for (let word = 0; word < length; word++) count += bitCount(deleted ? matches[word] & ~deleted[word] : matches[word]);
  return count;
}

const NO_WORDS = new Int32Array(0);
/** All zeros between uses. */
let scratch = NO_WORDS;

/** Keeps the matches that hold one of the terms or, with a `flip` of -1, none of them. */
function narrow(
  search: SearchContext,
  matches: Int32Array,
  length: number,
  terms: readonly Postings[],
  flip: number,
): void {
  const held = scratch.length >= length ? scratch : new Int32Array(length);
  // An error would leave bits behind, so the array is put back only once it is clean.
  scratch = NO_WORDS;
  mark(search, terms, held, matches);
  for (let word = 0; word < length; word++) matches[word] &= held[word] ^ flip;
  scratch = held.fill(0, 0, length);
}

/** Passes the blocks whose stretch of `wanted` is empty. */
function mark(
  search: SearchContext,
  terms: readonly Postings[],
  words: Int32Array,
  wanted: Int32Array | undefined,
): void {
  for (const postings of terms) {
    for (let block = 0, first = 0; block < postings.blockCount; block++) {
      const last = postings.lastDocOf(block) >>> 5;
      if (wanted) while (first <= last && wanted[first] === 0) first++;
      if (first <= last) {
        search.deadline.tick();
        postings.loadBlock(block);
        postings.block.markIn(words);
      }
      first = last;
    }
  }
}
