// Which matches the pages before this one have dealt with, although the index may have changed since.
//
// Values of fields stay as they are, so under a sort by fields the last hit marks the place. Scores do not: each commit
// changes the statistics behind them, and hits can change places. So a bookmark also lists the latest hits that were
// shown, and those are scored again. Any other match is still to come, unless it ranks above the middle of a list that
// has overflowed, or has arrived since the first page and ranks above the whole list.

import type { LiveSegment, Snapshot } from "@limn/index";
import type { Plan } from "../plans/plan.ts";
import { borrowDocs, returnDocs, type ScoredDocs } from "../scorers/scorer.ts";
import type { RankedDocument, SortValue } from "./collector.ts";
import { compareRanks, SegmentOrder, type SortSpec } from "./order.ts";

/** A hit takes about four characters of a bookmark, which has to fit into a URL. */
export const MOST_LISTED_HITS = 1000;

/** A place in an order. It names its document by key, which merges do not change. */
export interface Place {
  readonly key: number;
  readonly values: readonly SortValue[];
}

export interface Bookmark {
  readonly last: Place;
  /** The keys of the latest hits, as they were shown. Empty if `last` says it all. */
  readonly listed: readonly number[];
  /** Documents from this key on arrived after the first page. 0 if nothing is listed. */
  readonly firstNewKey: number;
}

/** `documents` is a page that is not empty, with those that its offset passed over. */
export function bookmarkAfter(
  { segments }: Snapshot,
  specs: readonly SortSpec[],
  documents: readonly RankedDocument[],
  previous: Bookmark | undefined,
): Bookmark {
  const keyOf = ({ entry, doc }: RankedDocument): number => entry.segment.keys.keyOf(doc);
  const lastHit = documents[documents.length - 1];
  const last = { key: keyOf(lastHit), values: lastHit.values };
  // The hit that stands for a group can change, so groups are listed in any order.
  const needsList = previous ? previous.listed.length > 0 : usesScore(specs) || lastHit.group !== undefined;
  if (!needsList) return { last, listed: [], firstNewKey: 0 };
  return {
    last,
    listed: [...(previous?.listed ?? []), ...documents.slice(-MOST_LISTED_HITS).map(keyOf)].slice(-MOST_LISTED_HITS),
    firstNewKey: previous?.firstNewKey ?? segments[segments.length - 1].segment.keys.end,
  };
}

const usesScore = (specs: readonly SortSpec[]): boolean => specs.some(({ by }) => by === "score");

/** A match that arrived after the first page is `missed` if its place has gone by, and otherwise `new`. */
export type Standing = "shown" | "missed" | "ahead" | "new";

export class EarlierPages {
  /** By segment: its listed documents, rising. They may have been deleted. */
  readonly listed: ReadonlyMap<LiveSegment, ReadonlySet<number>>;
  readonly #specs: readonly SortSpec[];
  readonly #firstNewKey: number;
  /** Up to where the documents that the first page knew were shown, listed or not. */
  readonly #endOfOld: Place | undefined;
  /** Up to where those that arrived since are missed. */
  readonly #endOfNew: Place;

  // Of the current segment.
  #listedHere: ReadonlySet<number> | undefined;
  #firstNew = 0;
  #isOldPassed: Passed = NEVER;
  #isNewPassed: Passed = NEVER;

  constructor({ segments }: Snapshot, plan: Plan, specs: readonly SortSpec[], bookmark: Bookmark) {
    const { last, listed, firstNewKey } = bookmark;
    const keys = Float64Array.from(listed).sort();
    this.listed = new Map(segments.map((entry) => [entry, docsWithKeys(entry, keys)]));
    this.#specs = specs;
    this.#firstNewKey = firstNewKey;
    const places = usesScore(specs) ? segments.flatMap((entry, index) => this.#placesNow(entry, plan, index)) : [];
    places.sort((left, right) => compareRanks(specs, left.values, right.values));
    this.#endOfNew = places.at(-1) ?? last;
    this.#endOfOld = listed.length < MOST_LISTED_HITS ? undefined : (places.at(places.length >>> 1) ?? last);
  }

  enter(entry: LiveSegment): void {
    const { segment } = entry;
    const order = new SegmentOrder(this.#specs, segment);
    const upTo = ({ key, values }: Place): Passed => {
      const own = order.toOwn(values);
      // An id ties only with itself, as when its document was put again.
      const hasId = this.#specs.some(({ by }) => by === "id");
      const firstAfter = hasId ? segment.docCount : segment.keys.countBelow(key + 1);
      return (doc, score) => (order.compare(doc, score, own) || doc - firstAfter) < 0;
    };
    const listed = this.listed.get(entry);
    this.#listedHere = listed?.size ? listed : undefined;
    this.#firstNew = segment.keys.countBelow(this.#firstNewKey);
    this.#isOldPassed = this.#endOfOld ? upTo(this.#endOfOld) : NEVER;
    this.#isNewPassed = upTo(this.#endOfNew);
  }

  standingOf(doc: number, score: number): Standing {
    if (this.#listedHere?.has(doc)) return "shown";
    if (doc >= this.#firstNew) return this.#isNewPassed(doc, score) ? "missed" : "new";
    return this.#isOldPassed(doc, score) ? "shown" : "ahead";
  }

  isToCome(doc: number, score: number): boolean {
    const standing = this.standingOf(doc, score);
    return standing === "ahead" || standing === "new";
  }

  keepAhead(batch: ScoredDocs): void {
    const { docs, scores, count } = batch;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      if (!this.isToCome(docs[index], scores[index])) continue;
      docs[kept] = docs[index];
      scores[kept++] = scores[index];
    }
    batch.count = kept;
  }

  /** Where the listed hits of a segment rank now. */
  #placesNow(entry: LiveSegment, plan: Plan, index: number): Place[] {
    const docs = this.listed.get(entry) as ReadonlySet<number>;
    const scorer = docs.size > 0 ? plan.scorer(index) : undefined;
    if (!scorer) return [];
    const order = new SegmentOrder(this.#specs, entry.segment);
    const places: Place[] = [];
    const batch = borrowDocs();
    for (const doc of docs) {
      scorer.collect(doc, doc + 1, 0, batch);
      if (batch.count === 0) continue;
      places.push({ key: entry.segment.keys.keyOf(doc), values: order.toShared(order.valuesOf(doc, batch.scores[0])) });
    }
    returnDocs(batch);
    return places;
  }
}

type Passed = (doc: number, score: number) => boolean;
const NEVER: Passed = () => false;

function docsWithKeys({ segment }: LiveSegment, keys: Float64Array): Set<number> {
  const docs = new Set<number>();
  for (const key of keys) {
    const doc = segment.keys.countBelow(key);
    if (doc < segment.docCount && segment.keys.keyOf(doc) === key) docs.add(doc);
  }
  return docs;
}
