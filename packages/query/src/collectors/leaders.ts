// A sorted search looks at every match. But where matches are dense, the page lies among the few documents that come
// first in the order of the field, its *leaders*, and the index lists those without a look at any other.

import { isLive, type LiveSegment, NO_MORE_DOCS, Postings, ranksBetween, type Segment } from "@limn/index";
import type { Plan } from "../plans/plan.ts";
import { borrowDocs, returnDocs, type Scorer } from "../scorers/scorer.ts";
import type { Collector } from "./collector.ts";
import type { Bookmark, EarlierPages } from "./earlier-pages.ts";
import { SegmentOrder, type SortSpec } from "./order.ts";

/** Finding a leader and testing it costs about as much as collecting this many matches in turn. */
const LEADER_COST = 64;
/** How many times more leaders are tried than the density of matches calls for, so that there are seldom too few. */
const MARGIN = 3;

export interface SortedPage {
  readonly specs: readonly SortSpec[];
  readonly size: number;
  readonly after: Bookmark | undefined;
  /** It must have entered the segment. */
  readonly earlier: EarlierPages | undefined;
}

/**
 * Gives `collector` matches of one segment that are sure to include its part of the page, and at least one more.
 * Returns how many, or 0 if it cannot, and then every match has to be collected. Of `scorer` it reads only the counts.
 */
export function collectLeaders(
  page: SortedPage,
  { entry, index, plan, scorer }: { entry: LiveSegment; index: number; plan: Plan; scorer: Scorer },
  collector: Collector,
): number {
  const { docCount } = entry.segment;
  const matchCount = Math.min(scorer.cost, docCount);
  const wanted = (page.size + 1) * (scorer.minCount === docCount ? 1 : (MARGIN * docCount) / matchCount);
  const leaders = leadersOf(entry, page, wanted, matchCount / LEADER_COST);
  const tester = leaders && plan.scorer(index);
  if (!leaders || !tester) return 0;
  const batch = borrowDocs();
  const matches = leaders.flatMap((doc) => {
    tester.collect(doc, doc + 1, 0, batch);
    return batch.count > 0 ? { doc, score: batch.scores[0] } : [];
  });
  const taken = matches.length > page.size ? matches : [];
  for (const { doc, score } of taken) {
    batch.docs[0] = doc;
    batch.scores[0] = score;
    batch.count = 1;
    collector.add(batch);
  }
  returnDocs(batch);
  return taken.length;
}

/**
 * At least `wanted` live documents, rising, that no other still to be shown comes before. Undefined if finding them
 * takes a look at more than `most`.
 */
function leadersOf(entry: LiveSegment, page: SortedPage, wanted: number, most: number): number[] | undefined {
  const { specs, after, earlier } = page;
  // A bookmark lists hits only if the order involves scores, and then it marks no one place to start from.
  if (wanted > most || after?.listed.length) return undefined;
  const start = after && new SegmentOrder(specs, entry.segment).toOwn(after.last.values)[0];
  if (start === null) return undefined;
  const leaders = new Set<number>();
  let looks = 0;
  for (const tied of inOrder(entry.segment, specs[0], start)) {
    for (const doc of tied) {
      if (++looks > most) return undefined;
      if (isLive(entry, doc) && (!earlier || earlier.isToCome(doc, 0))) leaders.add(doc);
      // With one key, ties go to the earlier document. With more, any of the tied may win.
      if (specs.length === 1 && leaders.size >= wanted) break;
    }
    if (leaders.size >= wanted) return [...leaders].sort((left, right) => left - right);
  }
  return undefined;
}

/** For each value from the own value `start` on, its documents. Nothing, if the segment does not keep that order. */
function* inOrder(segment: Segment, spec: SortSpec, start: number | string | undefined): Generator<Iterable<number>> {
  const { by, isDescending, collation } = spec;
  if (typeof by === "string" || collation) return;
  const from = Number(start ?? (isDescending ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY));
  const keywords = segment.field(by.number);
  const order = segment.column(by.number)?.order;
  if (keywords) {
    const cursor = keywords.terms();
    const postings = new Postings();
    const { termCount } = cursor;
    const first = isDescending ? Math.min(Math.floor(from), termCount - 1) : Math.max(Math.ceil(from), 0);
    for (let ordinal = first; ordinal >= 0 && ordinal < termCount; ordinal += isDescending ? -1 : 1) {
      cursor.seekOrdinal(ordinal);
      yield docsOf(postings.open(keywords.files, cursor.info()));
    }
  } else if (order) {
    const [low, high] = ranksBetween(order, from, from);
    for (let rank = isDescending ? high - 1 : low; rank >= 0 && rank < order.count; ) {
      const value = order.valueAt(rank);
      const [first, end] = ranksBetween(order, value, value);
      yield (function* (): Generator<number> {
        for (let at = first; at < end; at++) yield order.docAt(at);
      })();
      rank = isDescending ? first - 1 : end;
    }
  }
}

function* docsOf(postings: Postings): Generator<number> {
  for (let doc = postings.advance(0); doc !== NO_MORE_DOCS; doc = postings.advance(doc + 1)) yield doc;
}
