import { withRoom } from "@limn/index";
import type { Pattern } from "./frequency-scorer.ts";
import type { DocumentCursor } from "./term-union.ts";

/** Where the phrase may still start in the current document. */
let starts: Int32Array = new Int32Array(0);

export function rarestFirst<Cursor extends { readonly docFreq: number }>(cursors: readonly Cursor[]): Cursor[] {
  return cursors.toSorted((left, right) => left.docFreq - right.docFreq);
}

/** Takes the positions of the rarest word, and narrows them by each other word until none is left. */
export class ExactPhrase implements Pattern {
  readonly cursors: readonly DocumentCursor[];
  readonly isBoundedByTerms = true;
  /** By cursor: its place in the phrase. */
  readonly #offsets: readonly number[];

  constructor(slots: readonly DocumentCursor[], slotPositions: readonly number[]) {
    this.cursors = rarestFirst(slots);
    this.#offsets = this.cursors.map((cursor) => slotPositions[slots.indexOf(cursor)]);
  }

  frequency(): number {
    const { cursors } = this;
    const offsets = this.#offsets;
    const lead = cursors[0].positions();
    starts = withRoom(starts, lead.count);
    const candidates = starts;
    let remaining = 0;
    for (let index = 0, previous = -1; index < lead.count; index++) {
      if (lead.positions[index] !== previous) candidates[remaining++] = lead.positions[index] - offsets[0];
      previous = lead.positions[index];
    }
    for (let slot = 1; slot < cursors.length && remaining > 0; slot++) {
      const { positions, count } = cursors[slot].positions();
      const offset = offsets[slot];
      let kept = 0;
      for (let index = 0, at = 0; index < remaining; index++) {
        const wanted = candidates[index] + offset;
        while (at < count && positions[at] < wanted) at++;
        if (at === count) break;
        if (positions[at] === wanted) candidates[kept++] = candidates[index];
      }
      remaining = kept;
    }
    return remaining;
  }
}
