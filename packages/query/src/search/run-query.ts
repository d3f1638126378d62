import { LimnError } from "@limn/base";
import type { LiveSegment, Snapshot } from "@limn/index";
import type { Query } from "../tree/query.ts";
import { BestScores } from "./collectors/best-scores.ts";
import type { Bookmark, Collector, RankedDocument, Ranking } from "./collectors/collector.ts";
import { FieldRanking } from "./collectors/field-ranking.ts";
import { ScoreRanking } from "./collectors/score-ranking.ts";
import type { SortSpec } from "./collectors/sort-keys.ts";
import { ConstantPlan } from "./plans/constant-plans.ts";
import type { Plan } from "./plans/plan.ts";
import { planQuery } from "./plans/plan-query.ts";
import { borrowBatch, returnBatch, WINDOW_SIZE } from "./scorers/batch.ts";
import type { Scorer } from "./scorers/scorer.ts";
import { COUNT_LIMIT, Search } from "./search.ts";

/** Windows start small and double, so that there is a floor to skip by early on. */
const FIRST_WINDOW = 256;

export interface QueryRequest {
  /** How many of the best documents to return. */
  readonly size: number;
  readonly sort: readonly SortSpec[] | undefined;
  readonly after: Bookmark | undefined;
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

export function runQuery(snapshot: Snapshot, query: Query, request: QueryRequest): QueryResult {
  const search = new Search(snapshot, request.timeout);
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
  const { total, countLimit, ranking } = run;
  const documents = ranking.results();
  const totalIsExact = total <= countLimit && !timeout;
  const mayHaveMore = !totalIsExact || total - run.passed > documents.length;
  return { documents, total: Math.min(total, countLimit), totalIsExact, mayHaveMore, timeout };
}

class QueryRun {
  readonly ranking: Ranking;
  readonly countLimit: number;
  total = 0;
  readonly #search: Search;
  readonly #request: QueryRequest;
  readonly #seesAll: boolean;
  /** A score that enough documents are known to reach, before any is collected. */
  #assured = 0;
  #collected = 0;
  #window = FIRST_WINDOW;

  constructor(search: Search, request: QueryRequest) {
    const { size, sort, after, facets, exactTotal } = request;
    this.#search = search;
    this.#request = request;
    this.ranking =
      sort && size > 0 ? new FieldRanking(size, sort, after) : new ScoreRanking(size, sort ? undefined : after);
    this.#seesAll = sort !== undefined || facets.length > 0;
    this.countLimit = exactTotal || this.#seesAll ? Number.POSITIVE_INFINITY : COUNT_LIMIT;
  }

  /** Matches that were seen to lie before the bookmark. */
  get passed(): number {
    return this.#collected - this.ranking.eligible;
  }

  over(plan: Plan): void {
    const { segments } = this.#search.snapshot;
    if (plan instanceof ConstantPlan) {
      // The earliest matches win, so later segments are often not needed at all.
      for (let index = 0; index < segments.length; index++) {
        if (this.total > this.countLimit && plan.score < this.ranking.floor) return;
        this.#searchSegment(segments[index], plan.scorer(index));
        this.#search.release();
      }
      return;
    }
    const scorers = segments.map((_, index) => plan.scorer(index));
    if (!this.#seesAll) this.#lookAhead(scorers);
    for (let index = 0; index < segments.length; index++) this.#searchSegment(segments[index], scorers[index]);
  }

  /** Learns what the scorers know without a search: whether counting can stop, and a first floor. */
  #lookAhead(scorers: readonly (Scorer | undefined)[]): void {
    const { segments } = this.#search.snapshot;
    const witnesses = new BestScores(this.#request.size);
    let leastTotal = 0;
    for (let index = 0; index < scorers.length; index++) {
      const scorer = scorers[index];
      const { deletions } = segments[index];
      if (!scorer) continue;
      leastTotal += Math.max(0, scorer.leastCount - (deletions?.count ?? 0));
      // A witness might be deleted, or lie before the bookmark.
      if (!deletions && !this.#request.after) scorer.offerWitnesses(witnesses);
    }
    if (leastTotal > this.countLimit) this.total = leastTotal;
    this.#assured = witnesses.threshold;
  }

  #searchSegment(entry: LiveSegment, scorer: Scorer | undefined): void {
    if (!scorer) return;
    const { ranking, countLimit } = this;
    const { facets } = this.#request;
    const { segment, deletions } = entry;
    const leastTotal = this.total + scorer.leastCount - (deletions?.count ?? 0);
    const isCounted = !this.#seesAll && (leastTotal > countLimit || (scorer.isCountExact && !deletions));
    if (isCounted) this.total = leastTotal;
    ranking.enter(entry);
    for (const facet of facets) facet.enter(entry);

    const batch = borrowBatch();
    for (let from = scorer.next(0), to = 0; from < segment.docCount; from = scorer.next(to)) {
      this.#search.deadline.check();
      const maySkip = isCounted || this.total > countLimit;
      const floor = maySkip ? Math.max(this.#assured, ranking.floor) : 0;
      if (scorer.ceiling < floor) break;
      to = Math.min(from + this.#window, segment.docCount);
      this.#window = Math.min(2 * this.#window, WINDOW_SIZE);
      scorer.collect(from, to, floor, batch);
      if (deletions) batch.removeAll(deletions);
      if (batch.count === 0) continue;
      if (!isCounted) this.total += batch.count;
      this.#collected += batch.count;
      ranking.add(batch);
      for (const facet of facets) facet.add(batch);
    }
    returnBatch(batch);
  }
}
