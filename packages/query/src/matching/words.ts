import type { FieldVector, Occurrences } from "@limn/codec";
import type { PositionList } from "../positions/index.ts";

/** The occurrences of one term in a vector. */
export interface TermOccurrences {
  /** The term alone, in the form that its matches share. */
  readonly terms: readonly [string];
  readonly unstemmed: boolean;
  readonly occurrences: Occurrences;
}

/** Those of `terms` that the vector holds. */
export function lookUp(
  vector: FieldVector | undefined,
  terms: Iterable<string>,
  unstemmed: boolean,
): TermOccurrences[] {
  const found: TermOccurrences[] = [];
  for (const term of terms) {
    const occurrences = vector?.occurrences(term);
    if (occurrences) found.push({ terms: [term], unstemmed, occurrences });
  }
  return found;
}

const NO_POSITIONS = new Int32Array(0);

export function positionsOf(word: TermOccurrences | undefined): PositionList {
  const positions = word?.occurrences.positions ?? NO_POSITIONS;
  return { positions, count: positions.length };
}

/** The occurrences of all the terms that may fill one slot of a phrase, in order of position. */
export class SlotWords implements PositionList {
  readonly positions: Int32Array;
  readonly count: number;
  readonly #words: readonly TermOccurrences[];
  /** Undefined for a single term, whose own list serves. */
  readonly #merged: readonly MergedEntry[] | undefined;

  constructor(words: readonly TermOccurrences[]) {
    this.#words = words;
    this.#merged = words.length > 1 ? merge(words) : undefined;
    this.positions = this.#merged
      ? new Int32Array(this.#merged.map(({ position }) => position))
      : positionsOf(words[0]).positions;
    this.count = this.positions.length;
  }

  word(index: number): TermOccurrences {
    return this.#merged ? this.#merged[index].word : this.#words[0];
  }

  /** Which occurrence of `word(index)` this is. */
  occurrence(index: number): number {
    return this.#merged ? this.#merged[index].occurrence : index;
  }
}

interface MergedEntry {
  readonly word: TermOccurrences;
  readonly occurrence: number;
  readonly position: number;
}

function merge(words: readonly TermOccurrences[]): MergedEntry[] {
  const entries: MergedEntry[] = [];
  for (const word of words) {
    const { positions, count } = positionsOf(word);
    for (let occurrence = 0; occurrence < count; occurrence++) {
      entries.push({ word, occurrence, position: positions[occurrence] });
    }
  }
  return entries.sort((a, b) => a.position - b.position);
}
