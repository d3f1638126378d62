import { type PositionList, sortPrefix, withRoom } from "@limn/index";
import { fitOf, linkFactor, type RankedField } from "./ranking.ts";
import type { Tally } from "./tally.ts";
import type { Source } from "./word-reader.ts";

/** Words with up to so many others between them are still linked, at this share of the link's weight. */
const WIDEST_GAP = 2;
const ACROSS_A_GAP = 0.5;

/** Sums of links are rounded. */
const ROUNDING = 1e-6;
const WHOLE_RUN = 1 - ROUNDING;

const NO_POSITIONS: PositionList = { positions: new Int32Array(0), count: 0 };

/** For each occurrence read so far in one field: the best run that ends with it. */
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
  #leastFreq = 0;
  // By index in `#found`: its positions, where their runs start, the best of those, and the position after the run
  // that begins with the field, or -1.
  readonly #lists: PositionList[] = [];
  readonly #starts: number[] = [0];
  readonly #best: number[] = [0];
  readonly #anchors: number[] = [0];

  constructor(sources: readonly Source[], lastPlace: number, unindexed: readonly number[]) {
    this.#sources = sources;
    this.#lastPlace = lastPlace;
    this.#unindexed = unindexed;
  }

  /** Takes the variants that the tally found in a document. */
  load({ heads, links, leastFreqs }: Tally, slot: number): void {
    this.#leastFreq = leastFreqs[slot];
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

  /** Sets bounds without reading a position: what the document would have if its words stood as well as they can. */
  bound(doc: number, hasAllWords: boolean): void {
    this.#measure(doc, hasAllWords, undefined);
    this.repeats = this.run >= WHOLE_RUN ? this.#leastFreq : 0;
  }

  /** If the true run is shorter than `leastRun`, it may give a shorter one still. */
  read(doc: number, hasAllWords: boolean, leastRun: number): void {
    this.#measure(doc, hasAllWords, Math.min(leastRun, WHOLE_RUN) - ROUNDING);
    // Two variants of the last word may end the same run.
    this.repeats = Math.min(this.repeats, this.#leastFreq);
  }

  #measure(doc: number, hasAllWords: boolean, leastRun: number | undefined): void {
    const found = this.#found;
    this.run = this.fit = this.inTitle = this.repeats = 0;
    this.beginsTitle = false;
    for (let first = 0, end = 0; first < this.#count; first = end) {
      const source = this.#sources[found[first]];
      while (end < this.#count && this.#sources[found[end]].field === source.field) end++;
      const isShort = hasAllWords && source.norms[doc] <= source.field.shortLength;
      let startsField = this.#boundRuns(first, end);
      let best = this.#bestOf(first, end);
      if (leastRun !== undefined) {
        const mayMatter = (isShort && startsField) || (best >= leastRun && (best > this.run || best >= WHOLE_RUN));
        startsField = mayMatter && this.#readRuns(doc, first, end, isShort && startsField, leastRun);
        best = mayMatter ? this.#bestOf(first, end) : 0;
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
        const link = linkBetween(this.#at(before), source) * (this.#exactGap(before, index) < 0 ? ACROSS_A_GAP : 1);
        if (link > 0) best = Math.max(best, this.#best[before] + link);
      }
      this.#best[index] = best;
    }
    return this.#at(first).word.place === 0 && this.#at(end - 1).word.place === this.#lastPlace;
  }

  /**
   * Returns whether the field starts with the whole text. `#boundRuns` must have run. It gives up, with runs that are
   * too short, once none can reach `leastRun`.
   */
  #readRuns(doc: number, first: number, end: number, mayStartField: boolean, leastRun: number): boolean {
    const best = this.#best;
    let startsField = false;
    let used = 0;
    for (let index = first; index < end; index++) {
      const source = this.#at(index);
      const { word } = source;
      const isLinked = best[index] > 0 || this.#isFollowed(index, end);
      this.#lists[index] = NO_POSITIONS;
      this.#starts[index] = used;
      this.#anchors[index] = -1;
      best[index] = 0;
      if (!mayStartField && !(isLinked && this.#mayReach(first, index, leastRun))) continue;

      const list = source.positionsIn(doc);
      this.#lists[index] = list;
      if (used + list.count > runs.length) runs = grown(runs, used + list.count);
      for (const last = used + list.count; used < last; used++) runs[used] = 0;
      if (word.place === 0 && list.positions[0] === 0) this.#anchors[index] = source.variant.width;
      for (let before = index - 1; before >= first && this.#at(before).word.place >= word.follows; before--) {
        if (this.#at(before).word !== word) this.#link(before, index);
      }
      if (word.place < this.#lastPlace) continue;
      startsField ||= this.#anchors[index] >= 0;
      if (best[index] < WHOLE_RUN) continue;
      for (let at = this.#starts[index]; at < used; at++) if (runs[at] >= WHOLE_RUN) this.repeats++;
    }
    return startsField;
  }

  /** Whether a run through this source could be long enough, were all the words after it to follow. */
  #mayReach(first: number, index: number, leastRun: number): boolean {
    const source = this.#at(index);
    let run = 0;
    for (let before = index - 1; before >= first && this.#at(before).word.place >= source.word.follows; before--) {
      if (this.#lists[before].count > 0)
        run = Math.max(run, this.#best[before] + linkBetween(this.#at(before), source));
    }
    return run + 1 - source.word.reach >= leastRun;
  }

  #isFollowed(index: number, end: number): boolean {
    const { word } = this.#at(index);
    for (let after = index + 1; after < end; after++) {
      if (this.#at(after).word !== word) return this.#at(after).word.follows <= word.place;
    }
    return false;
  }

  /** The gap at which two sources stand as typed, or -1 if that takes a word between them. */
  #exactGap(before: number, index: number): number {
    const later = this.#at(index);
    const skipped = later.word.place - this.#at(before).word.place - 1;
    return skipped === this.#unindexed[later.number] ? skipped : -1;
  }

  /** Extends the runs that end with one source's occurrences by those of a later one. */
  #link(before: number, index: number): void {
    const earlier = this.#at(before);
    const later = this.#at(index);
    const link = linkBetween(earlier, later);
    const skipped = later.word.place - earlier.word.place - 1;
    const exactGap = this.#exactGap(before, index);
    const widestGap = WIDEST_GAP + skipped;
    const { positions: left, count: leftCount } = this.#lists[before];
    const { positions: right, count: rightCount } = this.#lists[index];
    const [leftRuns, rightRuns] = [this.#starts[before], this.#starts[index]];
    const { width } = earlier.variant;
    let best = this.#best[index];
    // One list is often a hundred times the other, so each has a tight loop to pass what is out of reach.
    for (let from = 0, at = 0; from < leftCount; at++) {
      const end = left[from] + width;
      while (at < rightCount && right[at] < end) at++;
      if (at === rightCount) break;
      const latest = right[at] - width;
      while (from + 1 < leftCount && left[from + 1] <= latest) from++;
      const gap = latest - left[from];
      if (gap > widestGap) {
        from++;
        continue;
      }
      const run = runs[leftRuns + from] + (gap === exactGap ? link : link * ACROSS_A_GAP);
      if (run > runs[rightRuns + at]) runs[rightRuns + at] = run;
      if (run > best) best = run;
      const isAnchored = gap === exactGap && left[from] + width === this.#anchors[before];
      if (isAnchored) this.#anchors[index] = right[at] + later.variant.width;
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

function grown(values: Float64Array, size: number): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * size);
  larger.set(values);
  return larger;
}
