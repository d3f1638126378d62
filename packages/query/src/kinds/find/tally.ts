import { withRoom } from "@limn/index";
import { type ScoredDocs, WINDOW_SIZE } from "../../scorers/scorer.ts";
import { linkFactor, type RankedWord } from "./ranking.ts";

/**
 * What is known of the documents of one window, as the words are read one after another. A document's *slot* is its
 * distance from the window's first.
 */
export class Tally {
  from = 0;
  /** The sums over the words so far: of their BM25F, and of their weights. */
  readonly relevance: Float64Array = new Float64Array(WINDOW_SIZE);
  readonly coverage: Float64Array = new Float64Array(WINDOW_SIZE);
  /** The product of the qualities of the words' best variants. */
  readonly exactness: Float64Array = new Float64Array(WINDOW_SIZE);
  /** The longest run that those qualities allow. */
  readonly longestRuns: Float64Array = new Float64Array(WINDOW_SIZE);
  readonly wordCounts: Uint8Array = new Uint8Array(WINDOW_SIZE);
  readonly contentCounts: Uint8Array = new Uint8Array(WINDOW_SIZE);
  /** How often the least frequent word occurs, and so how often the whole text can. */
  readonly leastFreqs: Int32Array = new Int32Array(WINDOW_SIZE);
  /** 1 if some word stands in a short field. */
  readonly inShortField: Uint8Array = new Uint8Array(WINDOW_SIZE);
  /** The variants found in each document, as a list: `links[at]` is one's number and `links[at + 1]` the next `at`. */
  readonly heads: Int32Array = new Int32Array(WINDOW_SIZE);
  links: Int32Array = new Int32Array(4 * WINDOW_SIZE);
  #linkCount = 0;

  readonly #seen = new Int32Array(WINDOW_SIZE / 32);
  /** A bit for each slot that the word being read is to be noted in. */
  readonly #wanted = new Int32Array(WINDOW_SIZE / 32);
  // Of the word being read: its weighted frequency, that of its best variants, its best quality, and the slots that have it.
  readonly #impacts = new Float64Array(WINDOW_SIZE);
  readonly #freqs = new Int32Array(WINDOW_SIZE);
  readonly #qualities = new Float64Array(WINDOW_SIZE);
  readonly #touched = new Int32Array(WINDOW_SIZE);
  #touchedCount = 0;

  start(from: number): void {
    this.from = from;
    this.#seen.fill(0);
    this.#wanted.fill(-1);
    // A list ends at 0.
    this.#linkCount = 2;
    // Only an error leaves a word half read.
    while (this.#touchedCount > 0) this.#qualities[this.#touched[--this.#touchedCount]] = 0;
  }

  has(doc: number): boolean {
    const slot = doc - this.from;
    return (this.#seen[slot >>> 5] & (1 << slot)) !== 0;
  }

  /** Until the next call, or the next window, no other documents are wanted. */
  wantOnly({ docs, count }: ScoredDocs): void {
    const wanted = this.#wanted.fill(0);
    for (let index = 0, { from } = this; index < count; index++) {
      wanted[(docs[index] - from) >>> 5] |= 1 << (docs[index] - from);
    }
  }

  wants(doc: number): boolean {
    const slot = doc - this.from;
    return (this.#wanted[slot >>> 5] & (1 << slot)) !== 0;
  }

  /** Makes a document known, with no words yet. */
  enter(slot: number): void {
    this.#seen[slot >>> 5] |= 1 << slot;
    this.relevance[slot] = this.coverage[slot] = 0;
    this.wordCounts[slot] = this.contentCounts[slot] = this.inShortField[slot] = this.heads[slot] = 0;
    this.exactness[slot] = this.longestRuns[slot] = 1;
    this.leastFreqs[slot] = 2 ** 30;
  }

  /** Notes a variant of the word being read. `quality` must be above 0. */
  add(doc: number, variant: number, freq: number, impact: number, quality: number, isShort: boolean): void {
    const slot = doc - this.from;
    if (this.#qualities[slot] === 0) {
      if ((this.#seen[slot >>> 5] & (1 << slot)) === 0) this.enter(slot);
      this.#touched[this.#touchedCount++] = slot;
      this.#impacts[slot] = this.#freqs[slot] = 0;
    }
    this.#impacts[slot] += impact;
    if (quality === 1) this.#freqs[slot] += freq;
    if (quality > this.#qualities[slot]) this.#qualities[slot] = quality;
    if (isShort) this.inShortField[slot] = 1;
    const at = this.#linkCount;
    if (at === this.links.length) this.links = withRoom(this.links, at + 2);
    this.links[at] = variant;
    this.links[at + 1] = this.heads[slot];
    this.heads[slot] = at;
    this.#linkCount += 2;
  }

  /** Ends a word. Its frequency saturates once, over all its fields and variants, as BM25F has it. */
  endWord({ weight, isContent, linkShare }: RankedWord): void {
    const qualities = this.#qualities;
    for (let index = 0; index < this.#touchedCount; index++) {
      const slot = this.#touched[index];
      this.relevance[slot] += weight - weight / (1 + this.#impacts[slot]);
      this.coverage[slot] += weight;
      this.wordCounts[slot]++;
      if (this.#freqs[slot] < this.leastFreqs[slot]) this.leastFreqs[slot] = this.#freqs[slot];
      if (isContent) {
        this.contentCounts[slot]++;
        this.exactness[slot] *= qualities[slot];
        const run = 1 - linkShare * (1 - linkFactor(qualities[slot]));
        if (run < this.longestRuns[slot]) this.longestRuns[slot] = run;
      }
      qualities[slot] = 0;
    }
    this.#touchedCount = 0;
  }

  /** Lists the known documents. */
  drain(out: ScoredDocs): void {
    const seen = this.#seen;
    let count = 0;
    for (let word = 0; word < seen.length; word++) {
      for (let bits = seen[word]; bits !== 0; bits &= bits - 1) {
        out.docs[count++] = this.from + word * 32 + 31 - Math.clz32(bits & -bits);
      }
    }
    out.count = count;
  }
}
