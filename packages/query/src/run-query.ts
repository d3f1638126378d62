import { LimnError } from "@limn/base";
import type { DocumentAddress, LiveSegment, Snapshot } from "@limn/index";
import type { Collector, RankedDocument, SearchAfter, SortSpec, TopDocsCollector } from "./collectors/collector.ts";
import { ScoreHeap } from "./collectors/score-heap.ts";
import { TopFieldCollector } from "./collectors/top-fields.ts";
import { TopScoreCollector } from "./collectors/top-scores.ts";
import { describeQuery } from "./inspect.ts";
import { kindOf } from "./kinds/index.ts";
import type { Planner } from "./kinds/kind.ts";
import type { Query } from "./kinds/query.ts";
import { ConstantPlan, type Explanation, type Plan, times } from "./plans/plan.ts";
import { borrowDocs, returnDocs, type Scorer, WINDOW_SIZE } from "./scorers/scorer.ts";
import { COUNT_LIMIT, SearchContext } from "./search-context.ts";

/** Windows start small and double, so that there is a score to skip by early on. */
const FIRST_WINDOW = 256;

export interface QueryRequest {
  /** How many of the best documents to return. */
  readonly size: number;
  readonly sort: readonly SortSpec[] | undefined;
  readonly after: SearchAfter | undefined;
  /** These see every match. */
  readonly facets: readonly Collector[];
  readonly exactTotal: boolean;
  readonly timeout: number | undefined;
}

export interface QueryResult {
  readonly documents: readonly RankedDocument[];
  readonly total: number;
  readonly totalIsExact: boolean;
  /** False if no match can follow `documents`. */
  readonly mayHaveMore: boolean;
  /** Set if the time ran out, so that the rest is partial. */
  readonly timeout: LimnError | undefined;
}

/** Boosts are multiplied down to the leaves. With a `boost` of 0, nothing is read that only scores need. */
function planQuery(search: SearchContext, root: Query, rootBoost: number): Plan {
  const planner: Planner = {
    describe: describeQuery,
    plan(query: Query, outerBoost: number): Plan {
      search.deadline.tick();
      const boost = query.boost === undefined ? outerBoost : times(outerBoost, query.boost);
      return kindOf(query).plan(query, search, boost, planner);
    },
  };
  return planner.plan(root, rootBoost);
}

/** Undefined if the document does not match. */
export function explainQuery(
  snapshot: Snapshot,
  query: Query,
  { entry, doc }: DocumentAddress,
): Explanation | undefined {
  const search = new SearchContext(snapshot);
  try {
    return planQuery(search, query, 1).explain(snapshot.segments.indexOf(entry), doc);
  } finally {
    search.release();
  }
}

export function runQuery(snapshot: Snapshot, query: Query, request: QueryRequest): QueryResult {
  const search = new SearchContext(snapshot, request.timeout);
  const run = new QueryRun(search, request);
  let timeout: LimnError | undefined;
  try {
    run.over(planQuery(search, query, request.size > 0 ? 1 : 0));
  } catch (error) {
    if (!(error instanceof LimnError && error.code === "TIMED_OUT")) throw error;
    timeout = error;
  } finally {
    search.release();
  }
  const { total, countLimit, topDocs } = run;
  const documents = topDocs.results();
  const totalIsExact = total <= countLimit && !timeout;
  const mayHaveMore = !totalIsExact || total - run.passed > documents.length;
  return { documents, total: Math.min(total, countLimit), totalIsExact, mayHaveMore, timeout };
}

class QueryRun {
  readonly topDocs: TopDocsCollector;
  readonly countLimit: number;
  total = 0;
  readonly #search: SearchContext;
  readonly #request: QueryRequest;
  readonly #seesAll: boolean;
  /** A score that enough documents are known to reach, before any is collected. */
  #knownScore = 0;
  #collected = 0;
  #window = FIRST_WINDOW;

  constructor(search: SearchContext, request: QueryRequest) {
    const { size, sort, after, facets, exactTotal } = request;
    this.#search = search;
    this.#request = request;
    this.topDocs =
      sort && size > 0
        ? new TopFieldCollector(size, sort, after)
        : new TopScoreCollector(size, sort ? undefined : after);
    this.#seesAll = sort !== undefined || facets.length > 0;
    this.countLimit = exactTotal || this.#seesAll ? Number.POSITIVE_INFINITY : COUNT_LIMIT;
  }

  /** Matches that were seen to lie before the previous page. */
  get passed(): number {
    return this.#collected - this.topDocs.eligible;
  }

  over(plan: Plan): void {
    const { segments } = this.#search.snapshot;
    if (plan instanceof ConstantPlan) {
      // The earliest matches win, so later segments are often not needed at all.
      for (let index = 0; index < segments.length; index++) {
        if (this.total > this.countLimit && plan.score < this.topDocs.minScore) return;
        this.#searchSegment(segments[index], plan.scorer(index));
        this.#search.release();
      }
      return;
    }
    const scorers = segments.map((_, index) => plan.scorer(index));
    if (!this.#seesAll) this.#lookAhead(scorers);
    for (let index = 0; index < segments.length; index++) this.#searchSegment(segments[index], scorers[index]);
  }

  /** Learns what the scorers know without a search: whether counting can stop, and a first minimum competitive score. */
  #lookAhead(scorers: readonly (Scorer | undefined)[]): void {
    const { segments } = this.#search.snapshot;
    const known = new ScoreHeap(this.#request.size);
    let minTotal = 0;
    for (let index = 0; index < scorers.length; index++) {
      const scorer = scorers[index];
      const { deletions } = segments[index];
      if (!scorer) continue;
      minTotal += Math.max(0, scorer.minCount - (deletions?.count ?? 0));
      // The document with a known score might be deleted, or lie before the previous page.
      if (!deletions && !this.#request.after) scorer.offerKnownScores(known);
    }
    if (minTotal > this.countLimit) this.total = minTotal;
    this.#knownScore = known.threshold;
  }

  #searchSegment(entry: LiveSegment, scorer: Scorer | undefined): void {
    if (!scorer) return;
    const { topDocs, countLimit } = this;
    const { facets } = this.#request;
    const { segment, deletions } = entry;
    const minTotal = this.total + scorer.minCount - (deletions?.count ?? 0);
    const isCounted = !this.#seesAll && (minTotal > countLimit || (scorer.isCountExact && !deletions));
    if (isCounted) this.total = minTotal;
    topDocs.enter(entry);
    for (const facet of facets) facet.enter(entry);

    const batch = borrowDocs();
    for (let from = scorer.next(0), to = 0; from < segment.docCount; from = scorer.next(to)) {
      this.#search.deadline.check();
      const maySkip = isCounted || this.total > countLimit;
      const minScore = maySkip ? Math.max(this.#knownScore, topDocs.minScore) : 0;
      if (scorer.maxScore < minScore) break;
      to = Math.min(from + this.#window, segment.docCount);
      this.#window = Math.min(2 * this.#window, WINDOW_SIZE);
      scorer.collect(from, to, minScore, batch);
      if (deletions) batch.removeAll(deletions);
      if (batch.count === 0) continue;
      if (!isCounted) this.total += batch.count;
      this.#collected += batch.count;
      topDocs.add(batch);
      for (const facet of facets) facet.add(batch);
    }
    returnDocs(batch);
  }
}
