import { sortPrefix, withRoom } from "@limn/index";
import { fitOf, linkFactor, type RankedField } from "./ranking.ts";
import type { Tally } from "./tally.ts";
import type { Source } from "./word-reader.ts";

/** Words with up to so many others between them are still linked, at this share of the link's weight. */
const WIDEST_GAP = 2;
const ACROSS_A_GAP = 0.5;

/** Sums of links are rounded. */
const WHOLE_RUN = 0.999;

// For each occurrence read so far in one field: the position after it, and the best run that ends with it.
let ends: Int32Array = new Int32Array(1024);
let runs = new Float64Array(1024);

/**
 * Where the words stand in one document. A *run* is a sequence of them in the typed order, and its value is the share
 * of the text's links that it has: 1 for the whole text, exactly.
 */
export class Placement {
  run = 0;
  /** How often the whole text stands in a row, over all fields. */
  repeats = 0;
  /** From 0 to 1: how well the best short field fits the text. */
  fit = 0;
  /** From 0 to 1: the share of the words' weight that a title has. */
  inTitle = 0;
  fitField: RankedField | undefined;
  startsField = false;
  /** Whether a title starts with several words as typed, though it may go on where the last one stops. */
  beginsTitle = false;

  readonly #sources: readonly Source[];
  readonly #lastPlace: number;
  /** By source: how many of the words before its own are in no document's field, as with an analyzer's stop words. */
  readonly #unindexed: readonly number[];
  /** The numbers of the document's sources, rising. */
  #found: Int32Array = new Int32Array(16);
  #count = 0;
  // By index in `#found`: where its occurrences start, its best run, and the end of its run from the field's start.
  readonly #starts: number[] = [0];
  readonly #best: number[] = [0];
  readonly #anchors: number[] = [0];

  constructor(sources: readonly Source[], lastPlace: number, unindexed: readonly number[]) {
    this.#sources = sources;
    this.#lastPlace = lastPlace;
    this.#unindexed = unindexed;
  }

  /** Takes the variants that the tally found in a document. */
  load({ heads, links }: Tally, slot: number): void {
    let count = 0;
    for (let at = heads[slot]; at !== 0; at = links[at + 1]) {
      // The stem table tells of accents, and not of places.
      if (this.#sources[links[at]].variant.frequency === 0) continue;
      this.#found = withRoom(this.#found, count + 1);
      this.#found[count++] = links[at];
    }
    sortPrefix(this.#found, count);
    this.#count = count;
  }

  /** Without `readsPositions`, it gives bounds: what the document would have if its words stood as well as they can. */
  measure(doc: number, hasAllWords: boolean, readsPositions: boolean): void {
    const found = this.#found;
    this.run = this.fit = this.inTitle = this.repeats = 0;
    this.beginsTitle = false;
    for (let first = 0, end = 0; first < this.#count; first = end) {
      const source = this.#sources[found[first]];
      while (end < this.#count && this.#sources[found[end]].field === source.field) end++;
      const isShort = hasAllWords && source.norms[doc] <= source.field.shortLength;
      let startsField = this.#boundRuns(first, end);
      let best = this.#bestOf(first, end);
      const mayBeWhole = hasAllWords && startsField && best > 0;
      if (!readsPositions && mayBeWhole) this.repeats = Number.POSITIVE_INFINITY;
      if (readsPositions && (best > this.run || mayBeWhole || (isShort && startsField))) {
        startsField = this.#readRuns(doc, first, end, isShort && startsField);
        best = this.#bestOf(first, end);
      }
      if (best > this.run) this.run = best;
      if (isShort) this.#measureFit(doc, first, end, startsField);
    }
  }

  #at(index: number): Source {
    return this.#sources[this.#found[index]];
  }

  #bestOf(first: number, end: number): number {
    let best = 0;
    for (let index = first; index < end; index++) if (this.#best[index] > best) best = this.#best[index];
    return best;
  }

  /** Returns whether the field has the first word and the last, without which it cannot start with the text. */
  #boundRuns(first: number, end: number): boolean {
    for (let index = first; index < end; index++) {
      const source = this.#at(index);
      let best = 0;
      for (let before = index - 1; before >= first && this.#at(before).word.place >= source.word.follows; before--) {
        const link = linkBetween(this.#at(before), source);
        if (link > 0) best = Math.max(best, this.#best[before] + link);
      }
      this.#best[index] = best;
    }
    return this.#at(first).word.place === 0 && this.#at(end - 1).word.place === this.#lastPlace;
  }

  /** Returns whether the field starts with the whole text. `#boundRuns` must have run. */
  #readRuns(doc: number, first: number, end: number, mayStartField: boolean): boolean {
    const starts = this.#starts;
    let startsField = false;
    starts[first] = 0;
    for (let index = first; index < end; index++) {
      const source = this.#at(index);
      const start = starts[index];
      starts[index + 1] = start;
      this.#anchors[index] = -1;
      if (!mayStartField && this.#best[index] === 0 && !this.#isFollowed(index, end)) continue;

      const { positions, count } = source.positionsIn(doc);
      const { width } = source.variant;
      makeRoom(start + count);
      for (let at = 0; at < count; at++) {
        ends[start + at] = positions[at] + width;
        runs[start + at] = 0;
      }
      starts[index + 1] = start + count;
      this.#best[index] = 0;
      if (source.word.place === 0 && positions[0] === 0) this.#anchors[index] = width;
      for (let before = index - 1; before >= first && this.#at(before).word.place >= source.word.follows; before--) {
        if (this.#at(before).word !== source.word) this.#link(before, index);
      }
      if (source.word.place < this.#lastPlace || source.word.place === 0) {
        startsField ||= this.#lastPlace === 0 && this.#anchors[index] >= 0;
        continue;
      }
      startsField ||= this.#anchors[index] >= 0;
      for (let at = start; at < start + count; at++) if (runs[at] > WHOLE_RUN) this.repeats++;
    }
    return startsField;
  }

  #isFollowed(index: number, end: number): boolean {
    const { word } = this.#at(index);
    for (let after = index + 1; after < end; after++) {
      if (this.#at(after).word !== word) return this.#at(after).word.follows <= word.place;
    }
    return false;
  }

  /** Extends the runs that end with one source's occurrences by those of a later one. */
  #link(before: number, index: number): void {
    const earlier = this.#at(before);
    const later = this.#at(index);
    const link = linkBetween(earlier, later);
    const skipped = later.word.place - earlier.word.place - 1;
    const exactGap = skipped === this.#unindexed[later.number] ? skipped : -1;
    const { width } = later.variant;
    const anchor = this.#anchors[before];
    const last = this.#starts[before + 1] - 1;
    let best = this.#best[index];
    let from = this.#starts[before];
    for (let at = this.#starts[index], end = this.#starts[index + 1]; at < end && from <= last; at++) {
      const position = ends[at] - width;
      while (from < last && ends[from + 1] <= position) from++;
      const gap = position - ends[from];
      if (gap < 0 || gap > WIDEST_GAP + skipped) continue;
      const run = runs[from] + (gap === exactGap ? link : link * ACROSS_A_GAP);
      if (run > runs[at]) runs[at] = run;
      if (run > best) best = run;
      if (gap === exactGap && ends[from] === anchor) this.#anchors[index] = ends[at];
    }
    this.#best[index] = best;
  }

  #measureFit(doc: number, first: number, end: number, startsField: boolean): void {
    let weight = 0;
    let covered = 0;
    let quality = 1;
    let isAsTyped = startsField && this.#lastPlace > 0;
    let length = this.#at(first).norms[doc] || Number.POSITIVE_INFINITY;
    for (let index = first; index < end; ) {
      const { word } = this.#at(index);
      let widest = 0;
      let best = 0;
      let isLonger = false;
      for (; index < end && this.#at(index).word === word; index++) {
        const { variant } = this.#at(index);
        widest = Math.max(widest, variant.width);
        best = Math.max(best, variant.quality);
        isLonger ||= variant.isLonger;
        length = Math.min(length, variant.spelling.within?.length ?? length);
      }
      isAsTyped &&= best === 1 || isLonger;
      weight += word.weight;
      covered += widest;
      quality *= linkFactor(best);
    }
    const { field } = this.#at(first);
    this.beginsTitle ||= isAsTyped && field.isTitle;
    if (field.isTitle) this.inTitle = Math.max(this.inTitle, field.prominence * quality * weight);
    const fit = field.prominence * quality * weight * weight * fitOf(Math.min(1, covered / length), startsField);
    if (fit <= this.fit) return;
    this.fit = fit;
    this.fitField = field;
    this.startsField = startsField;
  }
}

/** 0 between two variants of one word. */
function linkBetween(earlier: Source, later: Source): number {
  const quality = Math.min(earlier.variant.quality, later.variant.quality);
  return (later.word.reach - earlier.word.reach) * linkFactor(quality);
}

function makeRoom(size: number): void {
  if (size <= ends.length) return;
  ends = withRoom(ends, size);
  const larger = new Float64Array(ends.length);
  larger.set(runs);
  runs = larger;
}
