// Matching a phrase a document at a time is mostly calls and mispredicted branches, since each has only a few positions.
// This filter lists the occurrences of the rarest term in many documents, and lets each other term strike out those that
// it does not accompany, a block at a time and inside the kernels' memory. Its plain twin is `phraseStarts`.

import { lazy } from "@limn/base";
import type { Source } from "../bytes/io.ts";
import { type PhraseKernels, sharedKernels } from "../kernels/kernels.ts";

// As in assembly/phrases.ts.
const BLOCK = 0x20000;
const LONGEST_BLOCK = 0x800;
const RUN = 0x24000;
const LONGEST_RUN = 0x3f000;
const START_DOCS = 0xa5000;
const START_POSITIONS = 0xf0000;
/** With this many starts, there is still room for those of the largest block that the kernels take. */
const ENOUGH_STARTS = 0x2000;
const MOST_STARTS = ENOUGH_STARTS + 0x10000;

/** Where a block of postings and its positions lie. */
export interface BlockPlace {
  postings: Source;
  offset: number;
  length: number;
  positions: Source;
  runOffset: number;
  runLength: number;
  count: number;
  /** The last document of the block before, or -1. */
  previousDoc: number;
}

/** What the filter needs of a term that has postings. */
export interface TermBlocks {
  readonly blockCount: number;
  lastDocOf(block: number): number;
  findBlock(target: number, start: number): number;
  placeOf(block: number): BlockPlace;
}

/** A phrase as the filter sees it, with its rarest term first. */
export interface PhraseShape {
  /** The place of each term in the phrase. */
  readonly offsets: readonly number[];
  readonly slop: number;
  /** Set for a sloppy phrase of two terms that cannot claim the same word: whether the rarer is its first. */
  readonly isLeadFirst?: boolean | undefined;
}

export class PhraseFilter {
  /** The occurrences of the first term that are left, in order. They are good until the next call. */
  readonly docs: Int32Array;
  readonly positions: Int32Array;
  /** For a sloppy pair, these replace the positions: the first entry of each document has its frequency, or 0. */
  readonly frequencies: Float32Array;
  count = 0;
  readonly #kernels: PhraseKernels;
  readonly #bytes: Uint8Array;

  constructor(kernels: PhraseKernels, memory: ArrayBuffer) {
    this.#kernels = kernels;
    this.#bytes = new Uint8Array(memory);
    this.docs = new Int32Array(memory, START_DOCS, MOST_STARTS);
    this.positions = new Int32Array(memory, START_POSITIONS, MOST_STARTS);
    this.frequencies = new Float32Array(memory, START_POSITIONS, MOST_STARTS);
  }

  /**
   * Finds the occurrences of the first term that have each other term within the slop of its place. Returns
   * how far it got from `from` towards `to`, which is nowhere if a block is too large. `blocks` has for each term a block
   * that is not past `from`, and is moved on.
   */
  find(terms: readonly TermBlocks[], shape: PhraseShape, blocks: number[], from: number, to: number): number {
    for (let slot = 0; slot < terms.length; slot++) blocks[slot] = terms[slot].findBlock(from, blocks[slot]);
    const lead = terms[0];
    let reached = from;
    this.count = 0;
    for (let block = blocks[0]; reached < to && this.count >= 0 && this.count < ENOUGH_STARTS; block++) {
      if (block < lead.blockCount) this.#add(lead.placeOf(block), from, to);
      reached = block + 1 < lead.blockCount ? Math.min(to, lead.lastDocOf(block) + 1) : to;
    }
    for (let slot = 1; slot < terms.length && this.count > 0; slot++) {
      this.#keep(terms[slot], blocks[slot], shape.offsets[slot] - shape.offsets[0], shape);
    }
    return this.count < 0 ? from : reached;
  }

  #add(place: BlockPlace, from: number, to: number): void {
    const { count, previousDoc, runLength } = place;
    this.count = this.#copyIn(place)
      ? this.#kernels.addStarts(count, previousDoc, runLength, from, to, this.count)
      : -1;
  }

  #keep(term: TermBlocks, first: number, distance: number, { slop, isLeadFirst }: PhraseShape): void {
    const { docs, count: total } = this;
    // Even an occurrence that is far from any other changes how a sloppy pair's matches are grouped.
    const reach = isLeadFirst === undefined ? slop : -1;
    let kept = 0;
    for (let next = 0, block = first; next < total && kept >= 0; ) {
      block = term.findBlock(docs[next], block);
      if (block === term.blockCount) break;
      const last = term.lastDocOf(block);
      let stop = next + 1;
      for (let stride = 64; stride > 0; stride >>= 3) {
        while (stop + stride <= total && docs[stop + stride - 1] <= last) stop += stride;
      }
      const place = term.placeOf(block);
      const { count, previousDoc, runLength } = place;
      const before = kept;
      kept = this.#copyIn(place)
        ? this.#kernels.keepStarts(count, previousDoc, runLength, next, stop, kept, distance, reach)
        : -1;
      if (isLeadFirst !== undefined) this.#kernels.weighPairs(before, kept, distance, slop, isLeadFirst);
      next = stop;
    }
    this.count = kept;
  }

  #copyIn({ postings, offset, length, positions, runOffset, runLength }: BlockPlace): boolean {
    if (length > LONGEST_BLOCK || runLength > LONGEST_RUN) return false;
    postings.read(offset, length, this.#bytes, BLOCK);
    positions.read(runOffset, runLength, this.#bytes, RUN);
    return true;
  }
}

/** Undefined where there is no WebAssembly. */
export const sharedPhraseFilter: () => PhraseFilter | undefined = lazy(() => {
  const { phrases, memory } = sharedKernels();
  return phrases && new PhraseFilter(phrases, memory);
});
