import { type InvertedField, NO_MORE_DOCS, type PositionList, type Postings, withRoom } from "@limn/index";
import { phraseStarts } from "../phrase/occurrences.ts";
import type { Spelling } from "./dictionary.ts";

/** Moves forwards through the documents that hold a spelling. */
export interface SpellingCursor {
  /** Moves to the first document at or after `target`, and returns it or `NO_MORE_DOCS`. */
  advance(target: number): number;
  freq(): number;
  positions(): PositionList;
}

/** Undefined if the segment lacks one of the spelling's terms. `borrow` gives a cursor for each. */
export function openSpelling(
  { dictionary, found, offsets }: Spelling,
  segment: number,
  borrow: () => Postings,
): Postings | PhraseCursor | undefined {
  const files = (dictionary.snapshot.segments[segment].segment.field(dictionary.number) as InvertedField)?.files;
  const terms: { postings: Postings; offset: number }[] = [];
  for (let index = 0; index < found.length; index++) {
    const info = found[index].infos[segment];
    if (!info) return undefined;
    if (found.length === 1) return borrow().open(files, info);
    terms.push({ postings: borrow().open(files, info), offset: offsets[index] });
  }
  terms.sort((left, right) => left.postings.docFreq - right.postings.docFreq);
  return new PhraseCursor(
    terms.map(({ postings }) => postings),
    terms.map(({ offset }) => offset),
  );
}

export class PhraseCursor implements SpellingCursor {
  /** Rarest first. */
  readonly #terms: readonly Postings[];
  readonly #offsets: readonly number[];
  readonly #starts = { positions: new Int32Array(4) as Int32Array, count: 0 };
  #doc = -1;

  constructor(terms: readonly Postings[], offsets: readonly number[]) {
    this.#terms = terms;
    this.#offsets = offsets;
  }

  advance(target: number): number {
    if (this.#doc >= target) return this.#doc;
    let doc = this.#terms[0].advance(target);
    while (doc !== NO_MORE_DOCS && !this.holds(doc)) doc = this.#terms[0].advance(doc + 1);
    this.#doc = doc;
    return doc;
  }

  /** The first document at or after `target` that has the rarest term, and so may hold the phrase. */
  candidate(target: number): number {
    return this.#terms[0].advance(target);
  }

  /** As `advance`, but it reads the positions of no other document. */
  holds(doc: number): boolean {
    if (this.#doc >= doc) return this.#doc === doc;
    for (const term of this.#terms) if (term.advance(doc) !== doc) return false;
    const { positions, count } = phraseStarts(this.#terms, this.#offsets);
    if (count === 0) return false;
    const starts = this.#starts;
    starts.positions = withRoom(starts.positions, count);
    for (let index = 0; index < count; index++) starts.positions[index] = positions[index];
    starts.count = count;
    this.#doc = doc;
    return true;
  }

  freq(): number {
    return this.#starts.count;
  }

  positions(): PositionList {
    return this.#starts;
  }
}
