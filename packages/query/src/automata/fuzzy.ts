import type { FuzzyQuery } from "../kinds/pattern/query.ts";
import { codePointsOf, type FuzzyAutomaton, MAX_CODE_POINT } from "./automaton.ts";

export const MAX_EDITS = 2;

/*
 * Within two edits, the first `depth` characters of a term can only match the first `depth - 2` to `depth + 2` of
 * the word. So a row of the edit-distance table is five bits, for a word of any length: bit `b` stands for the first
 * `depth + b - 2` characters. A state is five such rows in one integer, from the low bits up:
 *
 *   matched with two edits to spare | with one to spare | at all | half a swap read, with one to spare | at all
 */
const ROW = 0b11111;
const DIAGONAL = 0b00100;
const ONE_SPARE = 5;
const NO_SPARE = 10;
const SWAP_ONE_SPARE = 15;
const SWAP_NO_SPARE = 20;

/** Equals no code point. */
const PAD = -1;

/** The state before any of `length` characters is read. */
export function startState(length: number, maxEdits: number): number {
  const inWord = rowMask(length);
  const twoSpare = maxEdits === 2 ? DIAGONAL : 0;
  const oneSpare = maxEdits >= 1 ? (DIAGONAL | (twoSpare << 1)) & inWord : 0;
  const noSpare = (DIAGONAL | (oneSpare << 1)) & inWord;
  return twoSpare | (oneSpare << ONE_SPARE) | (noSpare << NO_SPARE);
}

/**
 * The state after a character, or 0 if there is none. `equal` is the row of the word's characters that equal it, and
 * `remaining` is the word's length less the new depth.
 */
export function nextState(state: number, equal: number, remaining: number): number {
  const two = state & ROW;
  const one = (state >> ONE_SPARE) & ROW;
  const inWord = rowMask(remaining);
  const endsSwap = (equal << 1) & ROW;

  // In each row: a match, a completed swap, then from the row before a substitution, an insertion and a deletion.
  const nextTwo = two & equal;
  const nextOne = ((one & equal) | ((state >> SWAP_ONE_SPARE) & endsSwap) | two | (two >> 1) | (nextTwo << 1)) & inWord;
  const nextNone =
    (((state >> NO_SPARE) & equal) | ((state >> SWAP_NO_SPARE) & endsSwap) | one | (one >> 1) | (nextOne << 1)) &
    inWord;
  if (nextNone === 0) return 0;

  const startsSwap = equal >> 1;
  return (
    nextTwo |
    (nextOne << ONE_SPARE) |
    (nextNone << NO_SPARE) |
    ((two & startsSwap) << SWAP_ONE_SPARE) |
    ((one & startsSwap) << SWAP_NO_SPARE)
  );
}

/** The row of the word's characters of which the next must be one, or -1 if an edit is left to spend on any other. */
export function expectedIn(state: number): number {
  return ((state >> ONE_SPARE) & ROW) !== 0 ? -1 : ((state >> NO_SPARE) & ROW) | (state >> (SWAP_NO_SPARE + 1));
}

/** The edits that a term which ends in this state has to spare, or -1 if it takes too many. */
export function spareEdits(state: number, remaining: number): number {
  if (remaining > 2) return -1;
  const atEnd = state >> (remaining + 2);
  return (atEnd & 1) + ((atEnd >> ONE_SPARE) & 1) + ((atEnd >> NO_SPARE) & 1) - 1;
}

/** Simulates the Levenshtein automaton with bit operations, so there is no table to build. */
class LevenshteinAutomaton implements FuzzyAutomaton {
  /** Padded, so that bit `b` at `depth` expects `#word[depth + b]` next. */
  readonly #word: number[];
  readonly #length: number;
  readonly #exactLength: number;
  readonly #maxEdits: number;
  readonly #states: number[];

  constructor(word: readonly number[], maxEdits: number, prefixLength: number) {
    this.#word = [PAD, PAD, ...word, PAD, PAD, PAD, PAD, PAD];
    this.#length = word.length;
    this.#exactLength = Math.min(prefixLength, word.length);
    this.#maxEdits = maxEdits;
    // Inside the exact prefix, no edit is allowed.
    this.#states = this.#word.map(() => DIAGONAL << NO_SPARE);
    this.#states[this.#exactLength] = startState(word.length - this.#exactLength, maxEdits);
  }

  step(depth: number, codePoint: number): boolean {
    const word = this.#word;
    if (depth < this.#exactLength) return word[depth + 2] === codePoint;
    const equal =
      (word[depth] === codePoint ? 1 : 0) |
      (word[depth + 1] === codePoint ? 2 : 0) |
      (word[depth + 2] === codePoint ? 4 : 0) |
      (word[depth + 3] === codePoint ? 8 : 0) |
      (word[depth + 4] === codePoint ? 16 : 0);
    const state = this.#states[depth];
    this.#states[depth + 1] = nextState(state, equal, this.#length - depth - 1);
    return this.#states[depth + 1] !== 0;
  }

  accepts(depth: number): boolean {
    return spareEdits(this.#states[depth], this.#length - depth) >= 0;
  }

  edits(depth: number): number {
    return this.#maxEdits - spareEdits(this.#states[depth], this.#length - depth);
  }

  nextLabel(depth: number, after: number): number {
    let expected = expectedIn(this.#states[depth]);
    if (expected < 0) return after < MAX_CODE_POINT ? after + 1 : -1;
    let least = -1;
    for (let index = depth; expected !== 0; expected >>= 1, index++) {
      const label = this.#word[index];
      if ((expected & 1) === 1 && label > after && (least < 0 || label < least)) least = label;
    }
    return least;
  }
}

/** The bits of a row that lie within the word, when `remaining` of its characters follow the diagonal. */
function rowMask(remaining: number): number {
  return remaining >= 2 ? ROW : ROW >> (2 - remaining);
}

export function compileFuzzy({ term, edits = MAX_EDITS, prefixLength = 0 }: FuzzyQuery): FuzzyAutomaton {
  return new LevenshteinAutomaton(codePointsOf(term), edits, prefixLength);
}
