// Near a word's first letters an edit lets anything pass, so an automaton leaps thousands of times and never far. This
// scan reads the dictionary's bytes where they lie instead. It passes a block by the first bytes of its neighbours, and
// a term by the first byte in which it differs from the one before. Its plain twin is `walkAutomaton`.
import { ByteWriter } from "@limn/codec";
import { LONG_COUNTS, TERMS_PER_BLOCK, type TermCursor } from "@limn/index";
import { compileFuzzy, expectedIn, MAX_EDITS, nextState, spareEdits, startState } from "../automata/fuzzy.ts";
import type { FuzzyQuery } from "../kinds/pattern/query.ts";
import type { Deadline } from "../search-context.ts";
import { vintAt, walkAutomaton } from "./automaton-walk.ts";

/** Hears of a term, which the cursor is on, with its length in code points. */
export type FuzzyVisitor = (cursor: TermCursor, edits: number, length: number) => void;

/** A word whose characters are single bytes, and whose places fit an integer. */
const SCANNABLE = /^[ -~]{1,24}$/;

/** Visits the terms of a dictionary that a fuzzy query stands for, in order. `visit` must not move the cursor. */
export function walkFuzzy(cursor: TermCursor, query: FuzzyQuery, deadline: Deadline, visit: FuzzyVisitor): void {
  if (SCANNABLE.test(query.term)) {
    new FuzzyScan(cursor, query, visit).run(deadline);
    return;
  }
  const automaton = compileFuzzy(query);
  walkAutomaton(cursor, automaton, deadline, (_, length) => visit(cursor, automaton.edits(length), length));
}

// The bits of `places` that are no place: every byte has the first, and one inside a character has the second.
const ANY = 1 << 1;
const INSIDE = 1 << 0;

/** By byte: bit `i + 4` if it is the word's character `i`. */
const places = new Int32Array(256);
// By offset in the current term, as far as the automaton follows it: the state, the code points so far, and the bits
// of `places` of which the next byte must have one.
const states = new Int32Array(128);
const depths = new Int32Array(128);
const wanted = new Int32Array(128);
const LEADING_BYTES = 4;
const NONE = -1;
const target = new ByteWriter(64);

class FuzzyScan {
  readonly #cursor: TermCursor;
  readonly #visit: FuzzyVisitor;
  readonly #word: string;
  readonly #maxEdits: number;
  readonly #prefixLength: number;

  constructor(cursor: TermCursor, { term, edits = MAX_EDITS, prefixLength = 0 }: FuzzyQuery, visit: FuzzyVisitor) {
    this.#cursor = cursor;
    this.#visit = visit;
    this.#word = term;
    this.#maxEdits = edits;
    this.#prefixLength = Math.min(prefixLength, term.length);
    places.fill(ANY).fill(ANY | INSIDE, 0x80, 0xc0);
    for (let index = 0; index < term.length; index++) places[term.charCodeAt(index)] |= 16 << index;
    states[0] = startState(term.length, edits);
    wanted[0] = this.#wantedAfter(states[0], 0) & ~INSIDE;
  }

  run(deadline: Deadline): void {
    const cursor = this.#cursor;
    for (let block = 0; block < cursor.blockCount; deadline.tick()) {
      const leading = cursor.leadingBytes(block);
      const least = this.#leastFrom(leading);
      if (least === NONE) return;
      if (least > leading) block = cursor.lastBlockBelow(least, block);
      const rejected = this.#scan(block);
      block = rejected > LEADING_BYTES ? this.#blockAfter(block, rejected) : block + 1;
    }
  }

  /** No accepted term has leading bytes from these on that lie below the result. */
  #leastFrom(leading: number): number {
    let at = 0;
    while (at < LEADING_BYTES && byteOf(leading, at) !== 0 && this.#follow(at, byteOf(leading, at))) at++;
    if (at === LEADING_BYTES || byteOf(leading, at) === 0) return leading;
    let byte = this.#nextWanted(at, byteOf(leading, at));
    while (byte === NONE && --at >= 0)
      byte = byteOf(leading, at) < 0x80 ? this.#nextWanted(at, byteOf(leading, at)) : byteOf(leading, at) + 1;
    if (byte === NONE) return NONE;
    let least = leading & ~(-1 >>> (8 * at));
    for (;;) {
      least |= byte << (24 - 8 * at);
      if (byte >= 0x80 || !this.#follow(at, byte) || ++at === LEADING_BYTES) break;
      if (wanted[at] === ANY || this.#spareAt(at) >= 0) break;
      byte = this.#nextWanted(at, 0);
    }
    return least >>> 0;
  }

  /** The least byte above `after` that may start a character at offset `at`. */
  #nextWanted(at: number, after: number): number {
    if (wanted[at] === ANY) return after + 1;
    let least = NONE;
    for (let bits = wanted[at] >>> 4; bits !== 0; bits &= bits - 1) {
      const byte = this.#word.charCodeAt(31 - Math.clz32(bits & -bits));
      if (byte > after && (least === NONE || byte < least)) least = byte;
    }
    return least;
  }

  #spareAt(at: number): number {
    return at < this.#prefixLength ? -1 : spareEdits(states[at], this.#word.length - depths[at]);
  }

  /** A start that two words share does not change their distance, so an exact prefix only narrows what may come. */
  #wantedAfter(state: number, depth: number): number {
    if (depth < this.#prefixLength) return 16 << depth;
    const expected = expectedIn(state);
    return expected < 0 ? ANY : (expected << (depth + 2)) | INSIDE;
  }

  /** Takes the byte at offset `at`. False if no accepted term goes on that way. */
  #follow(at: number, byte: number): boolean {
    if ((places[byte] & wanted[at]) === 0) return false;
    // A character that is not ASCII equals none of the word's, so its first byte stands for it.
    const isInside = (byte & 0xc0) === 0x80;
    const depth = isInside ? depths[at] : depths[at] + 1;
    const equal = (places[byte] >>> (depth + 1)) & 31;
    const state = isInside ? states[at] : nextState(states[at], equal, this.#word.length - depth);
    states[at + 1] = state;
    depths[at + 1] = depth;
    wanted[at + 1] = this.#wantedAfter(state, depth);
    return state !== 0;
  }

  /**
   * Visits the block's accepted terms. If they all start with bytes that the
   * automaton rejects, it returns how many those are, and otherwise 0.
   */
  #scan(block: number): number {
    const { bytes, start, end } = this.#cursor.rawBlock(block);
    // Chinese text has thousands of terms of one character, each of which an edit would let pass.
    if (bytes[start + 1] >= 0x80 && longestIn(bytes, start, end) < this.#word.length - this.#maxEdits) return 0;
    let followed = 0;
    let rejected = 0;
    for (let at = start, ordinal = block * TERMS_PER_BLOCK; at < end; ordinal++) {
      let shared = bytes[at] >>> 4;
      let from = at + 1;
      const isFirst = at === start;
      if (bytes[at] === LONG_COUNTS) {
        shared = vintAt(bytes, from);
        while (bytes[from++] >= 0x80);
        at = vintAt(bytes, from);
        while (bytes[from++] >= 0x80);
        at += from;
      } else {
        at = from + (bytes[at] & 15);
      }
      if (shared > followed) continue;
      for (followed = shared; from < at && this.#follow(followed, bytes[from]); from++) followed++;
      rejected = isFirst && from < at ? followed + 1 : 0;
      if (from < at) continue;
      const spare = this.#spareAt(followed);
      if (spare < 0) continue;
      this.#cursor.seekOrdinal(ordinal);
      this.#visit(this.#cursor, this.#maxEdits - spare, depths[followed]);
    }
    return rejected;
  }

  /** Leaps over the terms that start with `length` bytes of the block's first, as thousands of URLs may. */
  #blockAfter(block: number, length: number): number {
    const cursor = this.#cursor;
    cursor.seekOrdinal(block * TERMS_PER_BLOCK);
    target.clear();
    target.append(cursor.term.bytes, 0, length);
    target.byte(0xff);
    cursor.advance(target);
    return Math.max(block + 1, Math.floor(cursor.ordinal / TERMS_PER_BLOCK));
  }
}

function byteOf(bytes: number, index: number): number {
  return (bytes >>> (24 - 8 * index)) & 0xff;
}

/** In bytes, and 30 for any term with long counts, which is longer than a scanned word. */
function longestIn(bytes: Uint8Array, start: number, end: number): number {
  let longest = 0;
  for (let at = start; at < end && longest < 30; at += 1 + (bytes[at] & 15)) {
    longest = Math.max(longest, (bytes[at] >>> 4) + (bytes[at] & 15));
  }
  return longest;
}
