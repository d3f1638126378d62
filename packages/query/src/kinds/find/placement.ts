import type { PositionList } from "@limn/index";
import { ACROSS_A_GAP, fitOf, linkFactor, type RankedField } from "./ranking.ts";
import type { Tally } from "./tally.ts";
import type { Source } from "./word-reader.ts";

/** Words with up to so many others between them are still linked. */
const WIDEST_GAP = 2;

/** Sums of links are rounded. */
const ROUNDING = 1e-6;
const WHOLE_RUN = 1 - ROUNDING;

/** A long list of positions is passed so many at a time. */
const STRIDE = 8;

const NO_POSITIONS: PositionList = { positions: new Int32Array(0), count: 0 };

/** For each occurrence read so far in one field: the best run that ends with it. */
let runs = new Float64Array(1024);

/** A source, with what is known of it in the current document. Its figures are copied, to be one step away. */
class Found {
  readonly source: Source;
  readonly number: number;
  readonly field: RankedField;
  readonly place: number;
  readonly follows: number;
  readonly reach: number;
  readonly linkFactor: number;
  readonly width: number;
  /** How many of the words just before its own are in no document's field, as with an analyzer's stop words. */
  readonly unindexed: number;

  list: PositionList = NO_POSITIONS;
  /** Where its occurrences start in `runs`, and the best of those. */
  start = 0;
  best = 0;
  /** The position after it, if it ends a run of all the words so far that begins with the field; else -1. */
  anchor = -1;

  constructor(source: Source) {
    const { word, variant } = source;
    this.source = source;
    this.number = source.number;
    this.field = source.field;
    this.place = word.place;
    this.follows = word.follows;
    this.reach = word.reach;
    this.linkFactor = linkFactor(variant.quality);
    this.width = variant.width;
    this.unindexed = source.unindexed;
  }

  /** What the link from an earlier word adds to a run, at most. It is 0 between two variants of one word. */
  linkFrom(earlier: Found): number {
    const link = (this.reach - earlier.reach) * Math.min(earlier.linkFactor, this.linkFactor);
    return this.place - earlier.place - 1 === this.unindexed ? link : link * ACROSS_A_GAP;
  }
}

export interface PlacementRules {
  /** Set where positions in longer fields are not worth their cost. */
  readonly onlyShortFields: boolean;
  /** Whether a title that starts with the text counts as exact, though it goes on where the last word stops. */
  readonly mayBeginTitle: boolean;
}

/**
 * Where the words stand in one document. A *run* is a sequence of them in the typed order, and its value is the share
 * of the text's links that it has: 1 for the whole text, exactly.
 */
export class Placement {
  run = 0;
  /** How often the whole text stands in a row, over all fields. */
  repeats = 0;
  /** From 0 to 1: how well the best short field fits the text, and whether that field starts with it. */
  fit = 0;
  fitField: RankedField | undefined;
  startsField = false;
  /** From 0 to 1: the share of the words' weight that a title has. */
  inTitle = 0;
  /** Whether a title starts with the words as typed, though it may go on where the last one stops. */
  beginsTitle = false;

  readonly rules: PlacementRules;
  readonly #sources: readonly Source[];
  readonly #bySource: (Found | undefined)[];
  readonly #lastPlace: number;
  /** The document's first `#count` sources, in order of field and then of word. */
  readonly #found: Found[] = [];
  #count = 0;
  #leastFreq = 0;

  constructor(sources: readonly Source[], lastPlace: number, rules: PlacementRules) {
    this.rules = rules;
    this.#sources = sources;
    this.#bySource = sources.map(() => undefined);
    this.#lastPlace = lastPlace;
  }

  /** Takes the variants that the tally found in a document. */
  load({ heads, links, leastFreqs }: Tally, slot: number): void {
    const found = this.#found;
    let count = 0;
    for (let link = heads[slot]; link !== 0; link = links[link + 1]) {
      const number = links[link];
      if (!this.#sources[number].hasPositions) continue;
      this.#bySource[number] ??= new Found(this.#sources[number]);
      let at = count++;
      for (; at > 0 && found[at - 1].number > number; at--) found[at] = found[at - 1];
      found[at] = this.#bySource[number];
    }
    this.#count = count;
    this.#leastFreq = leastFreqs[slot];
  }

  /** Sets bounds without reading a position: what the document would have if its words stood as well as they can. */
  bound(doc: number, hasAllWords: boolean): void {
    this.#measure(doc, hasAllWords, false, 0);
    this.repeats = this.run >= WHOLE_RUN ? this.#leastFreq : 0;
  }

  /** If the true run is shorter than `leastRun`, it may give a shorter one still. */
  read(doc: number, hasAllWords: boolean, leastRun: number): void {
    this.#measure(doc, hasAllWords, true, Math.min(leastRun, WHOLE_RUN) - ROUNDING);
    // Two variants of the last word may end the same run.
    this.repeats = Math.min(this.repeats, this.#leastFreq);
  }

  #measure(doc: number, hasAllWords: boolean, readsPositions: boolean, leastRun: number): void {
    const found = this.#found;
    this.run = this.fit = this.inTitle = this.repeats = 0;
    this.beginsTitle = false;
    for (let first = 0, end = 0; first < this.#count; first = end) {
      const { field, source } = found[first];
      while (end < this.#count && found[end].field === field) end++;
      if (this.rules.onlyShortFields && source.norms[doc] > field.shortLength) continue;
      const isShort = hasAllWords && source.norms[doc] <= field.shortLength;
      let startsField = isShort && found[first].place === 0 && found[end - 1].place === this.#lastPlace;
      let best = this.#boundRuns(first, end);
      if (readsPositions) {
        const mayMatter = startsField || (best >= leastRun && (best > this.run || best >= WHOLE_RUN));
        best = mayMatter ? this.#readRuns(doc, first, end, startsField ? -1 : leastRun) : 0;
        startsField &&= this.#isAnchored(first, end);
      }
      if (best > this.run) this.run = best;
      if (isShort) this.#measureFit(doc, first, end, startsField);
    }
  }

  /** The longest run that one field's sources could make. */
  #boundRuns(first: number, end: number): number {
    const found = this.#found;
    let longest = 0;
    for (let index = first; index < end; index++) {
      const later = found[index];
      let best = 0;
      for (let before = index - 1; before >= first && found[before].place >= later.follows; before--) {
        if (found[before].place < later.place)
          best = Math.max(best, found[before].best + later.linkFrom(found[before]));
      }
      later.best = best;
      if (best > longest) longest = best;
    }
    return longest;
  }

  /** The longest run that they do make. It leaves unread those that cannot be in one of `leastRun`; with -1, none. */
  #readRuns(doc: number, first: number, end: number, leastRun: number): number {
    const found = this.#found;
    let longest = 0;
    let used = 0;
    for (let index = first; index < end; index++) {
      const later = found[index];
      const isWanted = leastRun < 0 || this.#mayReach(first, index, end, leastRun);
      later.list = isWanted ? later.source.positionsIn(doc) : NO_POSITIONS;
      later.start = used;
      later.best = 0;
      later.anchor = isWanted && later.place === 0 && later.list.positions[0] === 0 ? later.width : -1;
      if (!isWanted) continue;

      if (used + later.list.count > runs.length) runs = grown(runs, used + later.list.count);
      for (const last = used + later.list.count; used < last; used++) runs[used] = 0;
      for (let before = index - 1; before >= first && found[before].place >= later.follows; before--) {
        if (found[before].place < later.place) link(found[before], later);
      }
      if (later.best > longest) longest = later.best;
      for (let at = later.start; later.best >= WHOLE_RUN && at < used; at++) if (runs[at] >= WHOLE_RUN) this.repeats++;
    }
    return longest;
  }

  /** Whether a run through this source could be long enough, given the sources before it, which have been read. */
  #mayReach(first: number, index: number, end: number, leastRun: number): boolean {
    const found = this.#found;
    const own = found[index];
    let run = 0;
    for (let before = index - 1; before >= first && found[before].place >= own.follows; before--) {
      const earlier = found[before];
      if (earlier.list.count > 0 && earlier.place < own.place)
        run = Math.max(run, earlier.best + own.linkFrom(earlier));
    }
    let after = index + 1;
    while (after < end && found[after].place === own.place) after++;
    const isFollowed = after < end && found[after].follows <= own.place;
    return isFollowed ? run + 1 - own.reach >= leastRun : run > 0 && run >= leastRun;
  }

  #isAnchored(first: number, end: number): boolean {
    for (let index = end - 1; index >= first && this.#found[index].place === this.#lastPlace; index--) {
      if (this.#found[index].anchor >= 0) return true;
    }
    return false;
  }

  #measureFit(doc: number, first: number, end: number, startsField: boolean): void {
    const found = this.#found;
    let weight = 0;
    let covered = 0;
    let quality = 1;
    let isAsTyped = startsField && this.rules.mayBeginTitle;
    let length = found[first].source.norms[doc] || Number.POSITIVE_INFINITY;
    for (let index = first; index < end; ) {
      const { word } = found[index].source;
      let widest = 0;
      let best = 0;
      let isLonger = false;
      for (; index < end && found[index].place === word.place; index++) {
        const { variant } = found[index].source;
        // Half of a completed word was not typed.
        widest = Math.max(widest, variant.width - (variant.relation === "completion" ? 0.5 : 0));
        best = Math.max(best, variant.quality);
        isLonger ||= variant.isLonger;
        length = Math.min(length, variant.spelling.within?.length ?? length);
      }
      isAsTyped &&= best === 1 || isLonger;
      weight += word.weight;
      covered += widest;
      quality *= linkFactor(best);
    }
    const { field } = found[first];
    this.beginsTitle ||= isAsTyped && field.isTitle;
    if (field.isTitle) this.inTitle = Math.max(this.inTitle, field.prominence * quality * weight);
    const fit = field.prominence * quality * weight * weight * fitOf(Math.min(1, covered / length), startsField);
    if (fit <= this.fit) return;
    this.fit = fit;
    this.fitField = field;
    this.startsField = startsField;
  }
}

/** Extends the runs that end with one source's occurrences by those of a later one. */
function link(earlier: Found, later: Found): void {
  const skipped = later.place - earlier.place - 1;
  const exactGap = skipped === later.unindexed ? skipped : -1;
  const whole = (later.reach - earlier.reach) * Math.min(earlier.linkFactor, later.linkFactor);
  const { positions: left, count: leftCount } = earlier.list;
  const { positions: right, count: rightCount } = later.list;
  const { width } = earlier;
  // One list is often a hundred times the other, so each has a tight loop to pass what is out of reach.
  for (let from = 0, at = 0; from < leftCount; at++) {
    const end = left[from] + width;
    while (at + STRIDE < rightCount && right[at + STRIDE] < end) at += STRIDE;
    while (at < rightCount && right[at] < end) at++;
    if (at === rightCount) break;
    const latest = right[at] - width;
    while (from + STRIDE < leftCount && left[from + STRIDE] <= latest) from += STRIDE;
    while (from + 1 < leftCount && left[from + 1] <= latest) from++;
    const gap = latest - left[from];
    if (gap > WIDEST_GAP + skipped) {
      from++;
      continue;
    }
    const run = runs[earlier.start + from] + (gap === exactGap ? whole : whole * ACROSS_A_GAP);
    if (run > runs[later.start + at]) runs[later.start + at] = run;
    if (run > later.best) later.best = run;
    if (gap === exactGap && left[from] + width === earlier.anchor) later.anchor = right[at] + later.width;
  }
}

function grown(values: Float64Array, size: number): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * size);
  larger.set(values);
  return larger;
}
