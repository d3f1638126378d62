import { LimnError } from "@limn/base";
import type { DocumentAddress, Field, LiveSegment, Snapshot } from "@limn/index";
import type { RankedDocument, TopDocsCollector } from "./collectors/collector.ts";
import { DrillSideways, type FieldCollector } from "./collectors/drill-sideways.ts";
import { type Bookmark, EarlierPages } from "./collectors/earlier-pages.ts";
import { GroupCollector } from "./collectors/groups.ts";
import { collectLeaders, type SortedPage } from "./collectors/leaders.ts";
import { BY_SCORE, type SortSpec } from "./collectors/order.ts";
import { ScoreHeap } from "./collectors/score-heap.ts";
import { TopFieldCollector } from "./collectors/top-fields.ts";
import { TopScoreCollector } from "./collectors/top-scores.ts";
import { describeQuery } from "./inspect.ts";
import { kindOf } from "./kinds/index.ts";
import type { Planner } from "./kinds/kind.ts";
import type { Query } from "./kinds/query.ts";
import { BoostedPlan, type FieldBoost } from "./plans/boosted-plan.ts";
import { ConstantPlan, type Explanation, type Plan, times } from "./plans/plan.ts";
import { countMatches, forEachBatch, quickCount } from "./scorers/counting.ts";
import { borrowDocs, returnDocs, type Scorer, WINDOW_SIZE } from "./scorers/scorer.ts";
import { COUNT_LIMIT, SearchContext } from "./search-context.ts";

/** Windows start small and double, so that there is a score to skip by early on. */
const FIRST_WINDOW = 256;

export interface QueryRequest {
  /** How many of the best documents to return. */
  readonly size: number;
  /** Default: by score, which is the only order that can skip documents. */
  readonly sort?: readonly SortSpec[];
  readonly after?: Bookmark;
  /** These see every match. */
  readonly facets?: readonly FieldCollector[];
  /** By field: what a hit must match too, but which the facets of that field ignore. Each field must have a facet. */
  readonly conditions?: ReadonlyMap<Field, Query>;
  readonly groupBy?: Field;
  readonly boosts?: readonly FieldBoost[];
  readonly exactTotal?: boolean;
  /** Counts no further than `size`, and starts with a smaller window. */
  readonly skipsAtOnce?: boolean;
  readonly timeout?: number;
}

export interface QueryResult {
  readonly documents: readonly RankedDocument[];
  /** Of groups, if there are any, and otherwise `matches`. */
  readonly total: number;
  readonly matches: number;
  readonly totalIsExact: boolean;
  /** At least so many match, as was known before the search. */
  readonly minTotal?: number;
  /** False if no match can follow `documents`. */
  readonly mayHaveMore: boolean;
  /** Set if the time ran out, so that the rest is partial. */
  readonly timeout?: LimnError;
}

/** Boosts are multiplied down to the leaves. With a `boost` of 0, nothing is read that only scores need. */
function planQuery(search: SearchContext, root: Query, rootBoost: number, boosts: readonly FieldBoost[] = []): Plan {
  let boostable = 0;
  const planner: Planner = {
    describe: describeQuery,
    plan(query: Query, outerBoost: number): Plan {
      search.deadline.tick();
      const boost = query.boost === undefined ? outerBoost : times(outerBoost, query.boost);
      const kind = kindOf(query);
      boostable = Math.max(boostable, boost * (kind.boostableScore ?? 0));
      return kind.plan(query, search, boost, planner);
    },
  };
  const plan = planner.plan(root, rootBoost);
  if (boosts.length === 0 || rootBoost === 0) return plan;
  return new BoostedPlan(search.snapshot, plan, boosts, boostable || Number.MAX_VALUE);
}

/** Undefined if the document does not match. */
export function explainQuery(
  snapshot: Snapshot,
  query: Query,
  { entry, doc }: DocumentAddress,
  boosts?: readonly FieldBoost[],
): Explanation | undefined {
  const search = new SearchContext(snapshot);
  try {
    return planQuery(search, query, 1, boosts).explain(snapshot.segments.indexOf(entry), doc);
  } finally {
    search.release();
  }
}

/** Visits every live match, in order. */
export function forEachMatch(snapshot: Snapshot, query: Query, visit: (segment: number, doc: number) => void): void {
  const search = new SearchContext(snapshot);
  try {
    const plan = planQuery(search, query, 0);
    for (const [index, entry] of snapshot.segments.entries()) {
      const scorer = plan.scorer(index);
      if (!scorer) continue;
      forEachBatch(search, scorer, entry, ({ docs, count }) => {
        for (let at = 0; at < count; at++) visit(index, docs[at]);
      });
    }
  } finally {
    search.release();
  }
}

export function runQuery(snapshot: Snapshot, query: Query, request: QueryRequest): QueryResult {
  const search = new SearchContext(snapshot, request.timeout);
  const { size, sort, groupBy, after, boosts, facets = [], conditions } = request;
  if (size === 0 || sort || groupBy || !isDearToScore(query)) return runOnce(search, query, request);

  // One pass would score every match that it has to count. Two let the first skip from the start, except that a later
  // page counts too, to know whether it is the last.
  const narrowed: Query = conditions?.size
    ? { type: "boolean", must: [query], filter: [...conditions.values()] }
    : query;
  const ranked = runOnce(search, narrowed, { size, after, boosts, skipsAtOnce: after === undefined });
  if (ranked.timeout || (ranked.totalIsExact && facets.length === 0)) return ranked;
  if ((ranked.minTotal ?? 0) > COUNT_LIMIT && !request.exactTotal && facets.length === 0) {
    return { ...ranked, total: COUNT_LIMIT, matches: COUNT_LIMIT };
  }
  const counted = runOnce(search, query, { ...request, size: 0, after: undefined });
  const mayHaveMore = ranked.mayHaveMore && !(counted.totalIsExact && counted.total === ranked.documents.length);
  return { ...counted, documents: ranked.documents, mayHaveMore };
}

/** Whether its score takes positions that matching does not. */
function isDearToScore(query: Query): boolean {
  return query.type === "find" || (query.type === "boolean" && (query.must ?? query.should ?? []).some(isDearToScore));
}

function runOnce(search: SearchContext, query: Query, request: QueryRequest): QueryResult {
  let run: QueryRun | undefined;
  let timeout: LimnError | undefined;
  try {
    run = new QueryRun(search, planQuery(search, query, request.size > 0 ? 1 : 0, request.boosts), request);
    run.searchAll();
    for (const facet of request.facets ?? []) facet.finish?.(search.deadline);
  } catch (error) {
    if (!(error instanceof LimnError && error.code === "TIMED_OUT")) throw error;
    timeout = error;
  } finally {
    search.release();
  }
  const found = run?.result() ?? { documents: [], total: 0, matches: 0, totalIsExact: false, mayHaveMore: true };
  return timeout ? { ...found, totalIsExact: false, mayHaveMore: true, timeout } : found;
}

class QueryRun {
  readonly #search: SearchContext;
  readonly #plan: Plan;
  readonly #size: number;
  readonly #topDocs: TopDocsCollector;
  readonly #earlier: EarlierPages | undefined;
  readonly #facets: DrillSideways | undefined;
  /** Set if only the page and the total need the matches of a sorted search. */
  readonly #sorted: SortedPage | undefined;
  readonly #seesAll: boolean;
  readonly #countLimit: number;
  #total = 0;
  #minTotal = 0;
  /** Matches that were seen to belong to earlier pages. */
  #passed = 0;
  /** A score that enough documents are known to reach, before any is collected. */
  #knownScore = 0;
  #window = FIRST_WINDOW;

  constructor(search: SearchContext, plan: Plan, request: QueryRequest) {
    const { size, sort, after, facets = [], groupBy, exactTotal } = request;
    this.#search = search;
    this.#plan = plan;
    this.#size = size;
    this.#earlier = after && size > 0 ? new EarlierPages(search.snapshot, plan, sort ?? BY_SCORE, after) : undefined;
    if (groupBy) this.#topDocs = new GroupCollector(groupBy, size, sort, this.#earlier);
    else this.#topDocs = sort && size > 0 ? new TopFieldCollector(size, sort) : new TopScoreCollector(size);
    if (facets.length > 0) {
      const conditions = Array.from(request.conditions ?? [], ([field, query]) => ({
        field,
        plan: planQuery(search, query, 0),
      }));
      this.#facets = new DrillSideways(facets, conditions);
    }
    if (sort && size > 0 && !groupBy && !this.#facets)
      this.#sorted = { specs: sort, size, after, earlier: this.#earlier };
    this.#seesAll = sort !== undefined || groupBy !== undefined || facets.length > 0;
    this.#countLimit = exactTotal || this.#seesAll ? Number.POSITIVE_INFINITY : COUNT_LIMIT;
    if (!request.skipsAtOnce) return;
    this.#countLimit = size;
    this.#window = FIRST_WINDOW / 8;
  }

  searchAll(): void {
    const plan = this.#plan;
    const { segments } = this.#search.snapshot;
    const onlyCounts = this.#size === 0 && !this.#seesAll;
    if (onlyCounts && plan.matchCount !== undefined && segments.every(({ deletions }) => !deletions)) {
      this.#search.deadline.check();
      this.#total = plan.matchCount;
      return;
    }
    if (plan instanceof ConstantPlan) {
      // The earliest matches win, so later segments are often not needed at all.
      for (let index = 0; index < segments.length; index++) {
        if (this.#total > this.#countLimit && plan.score < this.#topDocs.minScore) return;
        this.#searchSegment(index, plan.scorer(index));
        this.#search.release();
      }
      return;
    }
    const scorers = segments.map((_, index) => plan.scorer(index));
    if (!this.#seesAll) this.#lookAhead(scorers);
    for (let index = 0; index < segments.length; index++) this.#searchSegment(index, scorers[index]);
  }

  result(): QueryResult {
    const topDocs = this.#topDocs;
    const documents = topDocs.results();
    const totalIsExact = this.#total <= this.#countLimit;
    const matches = Math.min(this.#total, this.#countLimit);
    const { total, ahead } =
      topDocs instanceof GroupCollector ? topDocs.count() : { total: matches, ahead: matches - this.#passed };
    const mayHaveMore = !totalIsExact || ahead > documents.length;
    return { documents, total, matches, totalIsExact, mayHaveMore, minTotal: this.#minTotal };
  }

  /** Learns what the scorers know without a search: whether counting can stop, and a first minimum competitive score. */
  #lookAhead(scorers: readonly (Scorer | undefined)[]): void {
    const { segments } = this.#search.snapshot;
    const known = new ScoreHeap(this.#size);
    let minTotal = 0;
    for (let index = 0; index < scorers.length; index++) {
      const scorer = scorers[index];
      const { deletions } = segments[index];
      if (!scorer) continue;
      minTotal += Math.max(0, scorer.minCount - (deletions?.count ?? 0));
      // The document with a known score might belong to an earlier page.
      if (!this.#earlier) scorer.offerKnownScores(known, deletions);
    }
    if (minTotal > this.#countLimit) this.#total = minTotal;
    this.#minTotal = minTotal;
    this.#knownScore = known.threshold;
  }

  /** Returns false if the segment has to be searched in full. */
  #searchLeaders(entry: LiveSegment, index: number, scorer: Scorer): boolean {
    if (!this.#sorted) return false;
    const collected = collectLeaders(this.#sorted, { entry, index, plan: this.#plan, scorer }, this.#topDocs);
    if (collected === 0) return false;
    const count = countMatches(this.#search, scorer, entry);
    this.#total += count;
    // The others need not be told apart, since more than a page of matches are known to lie ahead.
    this.#passed += count - collected;
    return true;
  }

  #searchSegment(index: number, scorer: Scorer | undefined): void {
    const entry = this.#search.snapshot.segments[index];
    const topDocs = this.#topDocs;
    const countLimit = this.#countLimit;
    // Groups deal with earlier pages themselves, since a group's size counts every match.
    const isGrouped = topDocs instanceof GroupCollector;
    if (scorer || isGrouped) topDocs.enter(entry);
    if (!scorer) return;
    this.#earlier?.enter(entry);
    if (this.#searchLeaders(entry, index, scorer)) return;
    this.#facets?.enter(entry, index);
    const { segment, deletions } = entry;
    const minTotal = this.#total + scorer.minCount - (deletions?.count ?? 0);
    const isCounted = !this.#seesAll && (minTotal > countLimit || (scorer.isCountExact && !deletions));
    if (isCounted) this.#total = minTotal;
    if (this.#size === 0 && !this.#seesAll) {
      this.#search.deadline.check();
      const count = isCounted ? 0 : quickCount(this.#search, scorer, entry);
      this.#total += count ?? 0;
      if (count !== undefined) return;
    }

    const batch = borrowDocs();
    for (let from = scorer.next(0), to = 0; from < segment.docCount; from = scorer.next(to)) {
      this.#search.deadline.check();
      const maySkip = isCounted || this.#total > countLimit;
      const minScore = maySkip ? Math.max(this.#knownScore, topDocs.minScore) : 0;
      if (scorer.maxScore < minScore) break;
      to = Math.min(from + this.#window, segment.docCount);
      this.#window = Math.min(2 * this.#window, WINDOW_SIZE);
      scorer.collect(from, to, minScore, batch);
      if (deletions) batch.removeAll(deletions);
      if (batch.count === 0) continue;
      this.#facets?.narrow(batch);
      const { count } = batch;
      if (!isCounted) this.#total += count;
      if (!isGrouped) this.#earlier?.keepAhead(batch);
      this.#passed += count - batch.count;
      topDocs.add(batch);
    }
    returnDocs(batch);
  }
}
