import type { Field, GatheredValues, InvertedField, LiveSegment, TermCursor } from "@limn/index";
import type { Deadline } from "../search-context.ts";
import { compareWritten } from "../terms/automaton-walk.ts";
import { Commonest, Facet, type FacetBucket } from "./facets.ts";

/** Sorting the ordinals that were counted beats a scan of all of them while they are fewer than one in this many. */
const SPARSE_RATIO = 32;

/** The counts of one segment's keywords, by ordinal. */
class OrdinalCounts {
  readonly keywords: InvertedField;
  readonly counts: Int32Array;
  /** The ordinals that have a count, for as long as they are few. */
  readonly #seen: number[] = [];
  readonly #mostSeen: number;

  constructor(keywords: InvertedField) {
    this.keywords = keywords;
    this.counts = new Int32Array(keywords.info.termCount);
    this.#mostSeen = Math.floor(this.counts.length / SPARSE_RATIO);
  }

  add({ values, count }: GatheredValues): void {
    const { counts } = this;
    const seen = this.#seen;
    let at = 0;
    for (; at < count && seen.length < this.#mostSeen; at++) if (counts[values[at]]++ === 0) seen.push(values[at]);
    for (; at < count; at++) counts[values[at]]++;
  }

  /** Returns a function that gives each counted ordinal in turn, rising, and then -1. */
  ordinals(): () => number {
    const { counts } = this;
    let at = 0;
    if (this.#seen.length < this.#mostSeen) {
      const seen = new Int32Array(this.#seen).sort();
      return () => seen[at++] ?? -1;
    }
    return () => {
      while (at < counts.length && counts[at] === 0) at++;
      return at < counts.length ? at++ : -1;
    };
  }

  commonest(limit: number): string[] {
    const best = new Commonest<number>(limit);
    for (let next = this.ordinals(), ordinal = next(); ordinal >= 0; ordinal = next()) {
      if (this.counts[ordinal] > best.least) best.offer(ordinal, this.counts[ordinal]);
    }
    return best.buckets().map(({ value }) => this.keywords.termAt(value));
  }

  countOf(keyword: string): number {
    const cursor = this.keywords.sharedTerms();
    return cursor.seekExact(keyword) ? this.counts[cursor.ordinal] : 0;
  }
}

/** One segment's counted keywords, being walked in order. */
interface Walk {
  readonly counts: Int32Array;
  readonly cursor: TermCursor;
  readonly next: () => number;
}

function step({ cursor, next }: Walk): boolean {
  const ordinal = next();
  if (ordinal >= 0) cursor.seekOrdinal(ordinal);
  return ordinal >= 0;
}

/** The commonest keywords of a field. They are counted by ordinal, and only those that may be shown become strings. */
export class KeywordFacet extends Facet {
  readonly #limit: number;
  readonly #segments: OrdinalCounts[] = [];
  #keywords: InvertedField | undefined;
  #joined: FacetBucket[] | undefined;

  constructor(field: Field, limit: number) {
    super(field);
    this.#limit = limit;
  }

  override enter(entry: LiveSegment): void {
    super.enter(entry);
    this.#keywords = entry.segment.field(this.field.number);
  }

  /** Adds up the segments' counts in one walk through their dictionaries. */
  override finish(deadline: Deadline): void {
    if (this.#segments.length < 2) return;
    const best = new Commonest<string>(this.#limit);
    const walks = this.#segments
      .map((part): Walk => ({ counts: part.counts, cursor: part.keywords.sharedTerms(), next: part.ordinals() }))
      .filter(step);
    // The walks are kept sorted, with the least keyword last.
    walks.sort((left, right) => compareWritten(right.cursor.term, left.cursor.term));
    while (walks.length > 0) {
      deadline.tick();
      const { cursor } = walks[walks.length - 1];
      let first = walks.length - 1;
      while (first > 0 && compareWritten(walks[first - 1].cursor.term, cursor.term) === 0) first--;
      let count = 0;
      for (let at = first; at < walks.length; at++) count += walks[at].counts[walks[at].cursor.ordinal];
      if (count > best.least) best.offer(cursor.text(), count);
      stepFrom(walks, first);
    }
    this.#joined = best.buckets();
  }

  /**
   * Unless `finish` has joined the segments, only the commonest of each are considered. That is exact for one segment,
   * and is all that a search has time for once it has timed out.
   */
  buckets(): FacetBucket[] {
    if (this.#joined) return this.#joined;
    const segments = this.#segments;
    const best = new Commonest<string>(this.#limit);
    for (const keyword of new Set(segments.flatMap((part) => part.commonest(this.#limit)))) {
      const count = segments.reduce((sum, part) => sum + part.countOf(keyword), 0);
      best.offer(keyword, count);
    }
    return best.buckets();
  }

  protected count(gathered: GatheredValues): void {
    const keywords = this.#keywords;
    if (!keywords || this.#limit === 0) return;
    if (this.#segments.at(-1)?.keywords !== keywords) this.#segments.push(new OrdinalCounts(keywords));
    this.#segments[this.#segments.length - 1].add(gathered);
  }
}

/** Steps the walks from `first` on, sorts them back in, and drops those that have ended. */
function stepFrom(walks: Walk[], first: number): void {
  let sorted = first;
  for (let index = first; index < walks.length; index++) {
    const walk = walks[index];
    if (!step(walk)) continue;
    let at = sorted++;
    for (; at > 0 && compareWritten(walks[at - 1].cursor.term, walk.cursor.term) < 0; at--) walks[at] = walks[at - 1];
    walks[at] = walk;
  }
  if (sorted < walks.length) walks.length = sorted;
}
