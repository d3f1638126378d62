import type { PositionList } from "@limn/index";
import type { Detail, FieldMatcher, FieldReader } from "../../matching/field-matcher.ts";
import {
  type Label,
  lookUp,
  type Marks,
  type PhraseRange,
  positionsOf,
  type TermOccurrences,
} from "../../matching/marks.ts";
import { phraseStarts, SloppyPhrase } from "./occurrences.ts";
import type { PhraseQuery } from "./query.ts";

/** Each slot as a list of distinct terms, and its position. */
export function slotsOf({ terms, positions }: PhraseQuery): { slotTerms: string[][]; positions: readonly number[] } {
  const slotTerms = terms.map((slot) => (typeof slot === "string" ? [slot] : [...new Set(slot)]));
  return { slotTerms, positions: positions ?? terms.map((_, slot) => slot) };
}

export class PhraseMatcher implements FieldMatcher {
  readonly field: string;
  readonly detail: Detail = { positions: true, payloads: false };
  readonly #slotTerms: readonly (readonly string[])[];
  readonly #slotPositions: readonly number[];
  /** -1 if there is none. */
  readonly #prefixSlot: number;
  readonly #sloppy: SloppyPhrase | undefined;
  readonly #isUnstemmed: boolean;

  /** With `isUnstemmed`, the terms are words before stemming. */
  constructor(query: PhraseQuery, isUnstemmed: boolean = false) {
    const { field, terms, slop = 0, prefix = false } = query;
    this.field = field;
    this.#isUnstemmed = isUnstemmed;
    ({ slotTerms: this.#slotTerms, positions: this.#slotPositions } = slotsOf(query));
    this.#prefixSlot = prefix ? terms.length - 1 : -1;
    this.#sloppy = slop > 0 ? new SloppyPhrase(this.#slotPositions, this.#slotTerms, slop, prefix) : undefined;
  }

  words(reader: FieldReader): TermOccurrences[] {
    return this.#slotTerms.flatMap((_, slot) => this.#wordsOfSlot(reader, slot));
  }

  match(reader: FieldReader, label: Label, marks: Marks | undefined): boolean {
    const slots: SlotWords[] = [];
    for (let slot = 0; slot < this.#slotTerms.length; slot++) {
      slots.push(new SlotWords(this.#wordsOfSlot(reader, slot)));
      if (slots[slot].count === 0) return false;
    }
    if (slots.length === 0) return false;
    if (this.#sloppy) return matchSloppily(this.#sloppy, slots, label, marks);
    return matchExactly(this.#slotPositions, slots, label, marks);
  }

  #wordsOfSlot(reader: FieldReader, slot: number): TermOccurrences[] {
    const terms = this.#slotTerms[slot];
    if (slot !== this.#prefixSlot) return lookUp(reader.vector(this.#isUnstemmed), terms, this.#isUnstemmed);
    const vector = reader.vector(true);
    return lookUp(vector, new Set(terms.flatMap((prefix) => vector?.terms(prefix) ?? [])), true);
  }
}

function matchSloppily(phrase: SloppyPhrase, slots: SlotWords[], label: Label, marks: Marks | undefined): boolean {
  if (!marks) return phrase.frequency(slots) > 0;
  const markWords = (indexes: Int32Array): void => {
    const group = marks.newGroup();
    for (const [slot, words] of slots.entries()) {
      marks.addWord(label, words.word(indexes[slot]), words.occurrence(indexes[slot]), group);
    }
  };
  return phrase.frequency(slots, markWords) > 0;
}

function matchExactly(
  slotPositions: readonly number[],
  slots: readonly SlotWords[],
  label: Label,
  marks: Marks | undefined,
): boolean {
  const starts = phraseStarts(
    slots.map((words) => ({ positions: () => words })),
    slotPositions,
  );
  const cursors = slots.map(() => 0);
  for (let index = 0; marks && index < starts.count; index++) {
    for (let slot = 0; slot < slots.length; slot++) {
      const wanted = starts.positions[index] + slotPositions[slot];
      while (slots[slot].positions[cursors[slot]] < wanted) cursors[slot]++;
    }
    const range = rangeAt(slots, cursors);
    if (range) marks.addPhrase(label, range);
  }
  return starts.count > 0;
}

/** Covers every word at the cursors' positions, since offsets need not rise with them. Undefined without offsets. */
function rangeAt(slots: readonly SlotWords[], cursors: readonly number[]): PhraseRange | undefined {
  const terms: string[] = [];
  let start = Number.MAX_SAFE_INTEGER;
  let end = 0;
  let position = 0;
  for (let slot = 0; slot < slots.length; slot++) {
    const words = slots[slot];
    position = words.positions[cursors[slot]];
    for (let index = cursors[slot]; index < words.count && words.positions[index] === position; index++) {
      const word = words.word(index);
      const { starts, ends } = word.occurrences;
      if (!starts || !ends) return undefined;
      const occurrence = words.occurrence(index);
      start = Math.min(start, starts[occurrence]);
      end = Math.max(end, starts[occurrence], ends[occurrence]);
      terms.push(word.terms[0]);
    }
  }
  const { unstemmed } = slots[0].word(cursors[0]);
  return { start, end, terms, unstemmed, firstPosition: slots[0].positions[cursors[0]], lastPosition: position };
}

/** The occurrences of all the terms that may fill one slot of a phrase, in order of position. */
class SlotWords implements PositionList {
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
