import type { Deletions } from "@limn/index";
import type { ScoreHeap } from "../collectors/score-heap.ts";
import { DisjunctionScorer } from "./disjunction.ts";
import {
  borrowDocs,
  padded,
  relaxed,
  returnDocs,
  type ScoredDocs,
  type Scorer,
  sumOf,
  type TermGroups,
  termsOfAny,
} from "./scorer.ts";

/**
 * Documents that match all the required clauses and none of the excluded; optional ones add to the score. The
 * rarest clause leads, and each other one is probed only where the sum can still reach the minimum competitive score.
 */
export class ConjunctionScorer implements Scorer {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact: boolean;
  readonly maxScore: number;
  /** The required ones, rarest first, then the optional. */
  readonly #clauses: readonly Scorer[];
  readonly #requiredCount: number;
  readonly #excluded: readonly Scorer[];
  /** By clause: the most that those after it can add in the current window. */
  readonly #rest: number[];
  /** All the clauses, if an optional one is rarer than the lead. It leads once a hit cannot do without such clauses. */
  readonly #byRarest: DisjunctionScorer | undefined;

  /** `required` must not be empty. */
  constructor(required: readonly Scorer[], optional: readonly Scorer[], excluded: readonly Scorer[]) {
    this.#clauses = [...required.toSorted((left, right) => left.cost - right.cost), ...optional];
    this.#requiredCount = required.length;
    this.#excluded = excluded;
    this.#rest = this.#clauses.map(() => 0);
    this.cost = this.#clauses[0].cost;
    this.maxScore = padded(sumOf(this.#clauses, ({ maxScore }) => maxScore));
    const deciding = required.filter(({ matchesAll }) => !matchesAll);
    const [first = required[0]] = deciding;
    const isOne = deciding.length <= 1 && excluded.every(({ isCountExact }) => isCountExact);
    this.minCount = isOne ? Math.max(0, first.minCount - sumOf(excluded, ({ minCount }) => minCount)) : 0;
    this.isCountExact = isOne && first.isCountExact && excluded.length === 0;
    const hasRarer = optional.some(({ cost }) => cost < this.cost);
    this.#byRarest = hasRarer ? new DisjunctionScorer(this.#clauses, required) : undefined;
  }

  next(target: number): number {
    let next = target;
    for (let index = 0; index < this.#requiredCount; index++) next = this.#clauses[index].next(next);
    return next;
  }

  maxScoreIn(from: number, to: number): number {
    return padded(sumOf(this.#clauses, (clause) => clause.maxScoreIn(from, to)));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    const clauses = this.#clauses;
    if (minScore > 0 && this.#byRarest?.sumIfCheaper(from, to, minScore, this.cost, out)) {
      this.#narrow(out, clauses.length, minScore);
      return;
    }
    const rest = this.#rest;
    rest[clauses.length - 1] = 0;
    for (let index = clauses.length - 1; index > 0; index--) {
      rest[index - 1] = minScore > 0 ? rest[index] + clauses[index].maxScoreIn(from, to) : 0;
    }
    clauses[0].collect(from, to, relaxed(minScore) - rest[0], out);
    this.#narrow(out, 1, minScore);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const matches = borrowDocs().copyDocs(batch);
    this.#narrow(matches, 0, 0);
    batch.absorb(matches, minScore, isRequired);
    returnDocs(matches);
  }

  /** Where one clause decides what matches, a document scores at least what that gives it. */
  offerKnownScores(best: ScoreHeap, deletions: Deletions | undefined): void {
    if (this.#requiredCount === 1 && this.#excluded.length === 0) this.#clauses[0].offerKnownScores(best, deletions);
  }

  asTerms(): TermGroups | undefined {
    const deciding = this.#clauses.slice(0, this.#requiredCount).filter(({ matchesAll }) => !matchesAll);
    if (deciding.length === 0) return undefined;
    const required = deciding.map((clause) => termsOfAny([clause]));
    const excluded = termsOfAny(this.#excluded);
    return excluded && required.every((terms) => terms !== undefined) ? { required, excluded } : undefined;
  }

  #narrow(batch: ScoredDocs, first: number, minScore: number): void {
    const clauses = this.#clauses;
    for (let index = first; index < clauses.length && batch.count > 0; index++) {
      clauses[index].probe(batch, relaxed(minScore) - this.#rest[index], index < this.#requiredCount);
    }
    batch.round(minScore);
    for (const excluded of this.#excluded) {
      if (batch.count === 0) return;
      const matches = borrowDocs().copyDocs(batch);
      excluded.probe(matches, 0, true);
      batch.remove(matches);
      returnDocs(matches);
    }
  }
}
