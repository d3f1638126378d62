import { BLOCK_SIZE } from "@limn/codec";
import type { PositionList, Postings } from "@limn/index";
import { type ScoredDocs, WINDOW_SIZE } from "../../scorers/scorer.ts";
import type { SearchContext } from "../../search-context.ts";
import { openSpelling, PhraseCursor, type SpellingCursor } from "./occurrences.ts";
import type { RankedField, RankedWord } from "./ranking.ts";
import type { Tally } from "./tally.ts";
import type { Variant } from "./variant.ts";

/** A variant in one segment. */
export class Source {
  readonly variant: Variant;
  readonly word: RankedWord;
  readonly field: RankedField;
  readonly norms: Uint8Array;
  /** Its place among the query's, which are in order of field and then of word. */
  readonly number: number;
  /** How many words just before its own have no variant in its field. */
  readonly unindexed: number;
  /** False for the stem table, which tells of accents and not of places. */
  readonly hasPositions: boolean;
  readonly #weight: number;
  readonly #search: SearchContext;
  readonly #segment: number;
  /** A cursor of its own, since positions are read when the other has gone on to the window's end. */
  #positions: SpellingCursor | undefined;

  constructor(search: SearchContext, segment: number, number: number, part: SourcePart, norms: Uint8Array) {
    this.variant = part.variant;
    this.word = part.word;
    this.field = part.field;
    this.unindexed = part.unindexed;
    this.hasPositions = !part.variant.spelling.dictionary.isStemTable;
    this.norms = norms;
    this.number = number;
    this.#weight = part.field.boost * part.variant.frequency;
    this.#search = search;
    this.#segment = segment;
  }

  /** That of its rarest term. */
  get docFreq(): number {
    let least = Number.POSITIVE_INFINITY;
    for (const { infos } of this.variant.spelling.found) least = Math.min(least, infos[this.#segment]?.docFreq ?? 0);
    return least;
  }

  open(borrow: () => Postings = () => this.#search.postings()): Postings | PhraseCursor {
    return openSpelling(this.variant.spelling, this.#segment, borrow) as Postings | PhraseCursor;
  }

  note(tally: Tally, doc: number, freq: number): void {
    const { scales, shortLength } = this.field;
    const norm = this.norms[doc];
    tally.add(doc, this.number, freq, this.#weight * freq * scales[norm], this.variant.quality, norm <= shortLength);
  }

  /** As `note`, for each of a term's documents in [from, to) that the tally wants. */
  noteAll(tally: Tally, postings: Postings, from: number, to: number): void {
    const { norms, number } = this;
    const { scales, shortLength } = this.field;
    const { quality } = this.variant;
    const weight = this.#weight;
    for (let next = postings.advance(from); next < to; ) {
      const { docs, count } = postings.block;
      const freqs = postings.block.freqs();
      let { index } = postings;
      for (; index < count && docs[index] < to; index++) {
        const doc = docs[index];
        if (!tally.wants(doc)) continue;
        const norm = norms[doc];
        tally.add(doc, number, freqs[index], weight * freqs[index] * scales[norm], quality, norm <= shortLength);
      }
      next = postings.advance(docs[index - 1] + 1);
    }
  }

  /** The document must hold the variant, and not lie before the last one asked for. */
  positionsIn(doc: number): PositionList {
    const { within } = this.variant.spelling;
    if (within) return { positions: Int32Array.of(within.position), count: 1 };
    this.#positions ??= this.open();
    this.#positions.advance(doc);
    return this.#positions.positions();
  }
}

export type SourcePart = Pick<Source, "variant" | "word" | "field" | "unindexed">;

/** A variant of no more quality than this is a guess, unless it stands in a title, which it may begin, or a keyword. */
export const BEST_GUESS = 0.6;

const isGuess = ({ variant, field, word }: Source): boolean =>
  variant.quality <= BEST_GUESS && word.isContent && !field.isTitle && field.field.text !== undefined;

/** Seeking a document among a term's costs about as much as stepping over so many of them. */
const STEPS_PER_SEEK = 3;

/** Up to so many variants have a cursor each. */
const FEW_VARIANTS = 12;

// A listed posting is one double: the document, then 12 bits for the variant and 10 for the frequency.
const VARIANTS = 2 ** 12;
const FREQUENCIES = 2 ** 10;
const PER_DOC = VARIANTS * FREQUENCIES;

const NO_POSTINGS = new Float64Array(0);

/**
 * Reads one word's variants in one segment into a tally. An unfinished word can have hundreds, nearly all of them
 * rare, and visiting a cursor for each in every window would cost more than their postings. So those are read at once
 * into one sorted list.
 */
export class WordReader {
  readonly word: RankedWord;
  readonly sources: readonly Source[];
  readonly #search: SearchContext;
  #cursors: { readonly source: Source; readonly cursor: Postings | PhraseCursor }[] | undefined;
  #listed: readonly Source[] = [];
  #list = NO_POSTINGS;
  #listIndex = 0;

  constructor(search: SearchContext, word: RankedWord, sources: readonly Source[]) {
    this.word = word;
    this.sources = sources;
    this.#search = search;
  }

  /** About how many postings it has. */
  get cost(): number {
    return this.sources.reduce((sum, { docFreq }) => sum + docFreq, 0);
  }

  /** Whether reading the word twice, first without its guesses, may cost less than reading it once. */
  get hasDearGuesses(): boolean {
    return this.sources.reduce((sum, source) => sum + (isGuess(source) ? source.docFreq : 0), 0) > WINDOW_SIZE;
  }

  /** One of its guesses for each field that has any. */
  get guessedFields(): Source[] {
    return [...new Map(this.sources.filter(isGuess).map((source) => [source.field, source])).values()];
  }

  /** A reader with cursors of its own. */
  copy({ withGuesses }: { withGuesses: boolean }): WordReader {
    const sources = this.sources.filter((source) => withGuesses || !isGuess(source));
    return new WordReader(this.#search, this.word, sources);
  }

  /** Reads every document in [from, to). */
  gather(from: number, to: number, tally: Tally): void {
    for (const { source, cursor } of this.#open()) {
      if (cursor instanceof PhraseCursor) {
        for (let doc = cursor.advance(from); doc < to; doc = cursor.advance(doc + 1)) {
          source.note(tally, doc, cursor.freq());
        }
        continue;
      }
      source.noteAll(tally, cursor, from, to);
    }
    this.#readList(from, to, tally);
    tally.endWord(this.word);
  }

  /** As `gather`, where only the documents are wanted: it looks for a phrase only in those that are not yet known. */
  list(from: number, to: number, tally: Tally): void {
    const cursors = this.#open();
    for (const { source, cursor } of cursors)
      if (!(cursor instanceof PhraseCursor)) source.noteAll(tally, cursor, from, to);
    this.#readList(from, to, tally);
    for (const { source, cursor } of cursors) {
      if (!(cursor instanceof PhraseCursor)) continue;
      for (let doc = cursor.candidate(from); doc < to; doc = cursor.candidate(doc + 1)) {
        if (!tally.has(doc) && cursor.holds(doc)) source.note(tally, doc, 1);
      }
    }
    tally.endWord(this.word);
  }

  /** Reads only these documents. */
  probe(batch: ScoredDocs, tally: Tally): void {
    const { docs, count } = batch;
    const [from, to] = [docs[0], docs[count - 1] + 1];
    tally.wantOnly(batch);
    for (const { source, cursor } of this.#open()) {
      if (cursor instanceof PhraseCursor) {
        for (let index = 0; index < count; index++) {
          if (cursor.holds(docs[index])) source.note(tally, docs[index], cursor.freq());
        }
      } else if (cursor.docFreq * (to - from) < STEPS_PER_SEEK * count * source.norms.length) {
        source.noteAll(tally, cursor, from, to);
      } else {
        for (let index = 0; index < count; index++) {
          if (cursor.advance(docs[index]) === docs[index]) source.note(tally, docs[index], cursor.freq());
        }
      }
    }
    this.#readList(from, to, tally);
    tally.endWord(this.word);
  }

  #readList(from: number, to: number, tally: Tally): void {
    const list = this.#list;
    let index = this.#listIndex;
    while (index < list.length && list[index] < from * PER_DOC) index++;
    for (; index < list.length && list[index] < to * PER_DOC; index++) {
      const doc = Math.floor(list[index] / PER_DOC);
      const rest = list[index] - doc * PER_DOC;
      if (tally.wants(doc)) this.#listed[(rest / FREQUENCIES) | 0].note(tally, doc, rest & (FREQUENCIES - 1));
    }
    this.#listIndex = index;
  }

  #open(): readonly { readonly source: Source; readonly cursor: Postings | PhraseCursor }[] {
    if (this.#cursors) return this.#cursors;
    const { sources } = this;
    const isListed = (source: Source): boolean =>
      sources.length > FEW_VARIANTS && source.variant.terms.length === 1 && source.docFreq <= BLOCK_SIZE;
    this.#cursors = sources.filter((source) => !isListed(source)).map((source) => ({ source, cursor: source.open() }));
    this.#listed = sources.filter(isListed);
    if (this.#listed.length > 0) this.#list = this.#readListed();
    return this.#cursors;
  }

  #readListed(): Float64Array<ArrayBuffer> {
    const list = new Float64Array(this.#listed.reduce((sum, { docFreq }) => sum + docFreq, 0));
    const postings = this.#search.postings();
    const borrow = (): Postings => postings;
    let length = 0;
    for (const [number, source] of this.#listed.entries()) {
      source.open(borrow);
      const { docs, count } = postings.block;
      const freqs = postings.block.freqs();
      for (let index = 0; index < count; index++) {
        list[length++] = docs[index] * PER_DOC + number * FREQUENCIES + Math.min(freqs[index], FREQUENCIES - 1);
      }
    }
    return list.sort();
  }
}
