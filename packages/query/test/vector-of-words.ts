import type { FieldVector, Occurrences } from "@limn/codec";
import { compareValues } from "../../../test/support/reference/patterns.ts";
import type { Word, Words } from "../../../test/support/reference/words.ts";

/** Keeps the offsets of an array's items apart. */
export const ITEM_WIDTH = 100_000;

/** A vector that records no more than it is told to, so that a matcher cannot use what it did not ask for. */
export function vectorOfWords(words: Words, { positions = true, offsets = true, payloads = false }): FieldVector {
  const occurrencesOf = (found: readonly Word[]): Occurrences => ({
    freq: found.length,
    positions: positions ? Int32Array.from(found, ({ position }) => position) : undefined,
    starts: offsets ? Int32Array.from(found, ({ item, start }) => item * ITEM_WIDTH + start) : undefined,
    ends: offsets ? Int32Array.from(found, ({ item, end }) => item * ITEM_WIDTH + end) : undefined,
    payloads: payloads ? found.map(({ payload }) => payload ?? new Uint8Array()) : undefined,
  });
  return {
    hasPositions: positions,
    hasOffsets: offsets,
    hasPayloads: payloads,
    occurrences: (term) => (words.of(term).length > 0 ? occurrencesOf(words.of(term)) : undefined),
    terms: (prefix) => [...words.terms].filter((term) => term.startsWith(prefix)).sort(compareValues),
    entries() {
      throw new Error("Finding matches must not decode a whole vector.");
    },
  };
}
