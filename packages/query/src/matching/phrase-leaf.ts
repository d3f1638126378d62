import { SloppyPhrase } from "../positions/index.ts";
import type { PhraseQuery } from "../tree/query.ts";
import type { Detail, FieldReader } from "./field-reader.ts";
import type { Leaf } from "./leaf.ts";
import type { Label, Marks, Stretch } from "./marks.ts";
import { lookUp, SlotWords, type TermOccurrences } from "./words.ts";

export class PhraseLeaf implements Leaf {
  readonly field: string;
  readonly detail: Detail = { positions: true, payloads: false };
  readonly #slotTerms: readonly (readonly string[])[];
  readonly #slotPositions: readonly number[];
  /** -1 if there is none. */
  readonly #prefixSlot: number;
  readonly #sloppy: SloppyPhrase | undefined;

  constructor({ field, terms, positions, slop = 0, prefix = false }: PhraseQuery) {
    this.field = field;
    this.#slotTerms = terms.map((slot) => (typeof slot === "string" ? [slot] : [...new Set(slot)]));
    this.#slotPositions = positions ?? terms.map((_, slot) => slot);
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
    if (slot !== this.#prefixSlot) return lookUp(reader.vector(false), terms, false);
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
  const cursors = slots.map(() => 0);
  let matched = false;
  // Where the phrase may next begin. A slot that cannot stand there moves it on, and all are asked again.
  let origin = slots[0].positions[0] - slotPositions[0];
  for (let slot = 0; ; ) {
    const { positions, count } = slots[slot];
    const wanted = origin + slotPositions[slot];
    while (cursors[slot] < count && positions[cursors[slot]] < wanted) cursors[slot]++;
    if (cursors[slot] === count) return matched;

    if (positions[cursors[slot]] > wanted) {
      origin = positions[cursors[slot]] - slotPositions[slot];
      slot = 0;
    } else if (++slot === slots.length) {
      const stretch = marks && stretchAt(slots, cursors);
      if (!stretch) return true;
      marks.addStretch(label, stretch);
      matched = true;
      origin++;
      slot = 0;
    }
  }
}

/** Covers every word at the cursors' positions, since offsets need not rise with them. Undefined without offsets. */
function stretchAt(slots: readonly SlotWords[], cursors: readonly number[]): Stretch | undefined {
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
