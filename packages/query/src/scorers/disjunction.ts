import type { ScoreHeap } from "../collectors/score-heap.ts";
import { borrowAccumulator, returnAccumulator } from "./accumulator.ts";
import { borrowDocs, returnDocs, type ScoredDocs } from "./scored-docs.ts";
import { firstOfAny, padded, relaxed, type Scorer, sumOf } from "./scorer.ts";

interface Clause {
  readonly scorer: Scorer;
  /** In the current window. */
  bound: number;
}

/**
 * The sum of whichever clauses match, by block-max MaxScore. In each window, clauses whose bounds together stay
 * below the minimum competitive score cannot make a hit by themselves. They are only probed, at the documents that the others found.
 */
export class DisjunctionScorer implements Scorer {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact = false;
  readonly maxScore: number;
  readonly #scorers: readonly Scorer[];
  readonly #clauses: Clause[];

  constructor(scorers: readonly Scorer[]) {
    this.cost = sumOf(scorers, ({ cost }) => cost);
    this.minCount = scorers.reduce((most, { minCount }) => Math.max(most, minCount), 0);
    this.maxScore = padded(sumOf(scorers, ({ maxScore }) => maxScore));
    this.#scorers = scorers;
    // The commonest come first, as they save the most by being probed.
    this.#clauses = scorers
      .map((scorer) => ({ scorer, bound: 0 }))
      .sort((left, right) => right.scorer.cost - left.scorer.cost);
  }

  next(target: number): number {
    return firstOfAny(this.#scorers, target);
  }

  maxScoreIn(from: number, to: number): number {
    return padded(this.#findBounds(from, to));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    const clauses = this.#clauses;
    const needed = relaxed(minScore);
    const total = minScore > 0 ? this.#findBounds(from, to) : 0;
    out.count = 0;
    if (total < needed) return;
    let probed = 0;
    let probedBound = 0;
    for (; minScore > 0 && probed < clauses.length - 1 && probedBound + clauses[probed].bound < needed; probed++) {
      probedBound += clauses[probed].bound;
    }

    if (probed === clauses.length - 1) clauses[probed].scorer.collect(from, to, needed - probedBound, out);
    else this.#collectSeveral(probed, from, to, minScore > 0 ? needed - total : Number.NEGATIVE_INFINITY, out);
    while (--probed >= 0 && out.count > 0) {
      const { scorer, bound } = clauses[probed];
      probedBound -= bound;
      if (bound > 0) scorer.probe(out, needed - probedBound, false);
    }
    out.round(minScore);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const from = batch.docs[0];
    const matches = borrowDocs();
    const accumulator = borrowAccumulator();
    for (const scorer of this.#scorers) {
      scorer.probe(matches.copyDocs(batch), 0, true);
      accumulator.add(matches, from);
    }
    accumulator.drain(from, matches);
    matches.round(0);
    batch.absorb(matches, minScore, isRequired);
    returnAccumulator(accumulator);
    returnDocs(matches);
  }

  /** A document scores at least what one clause gives it. */
  offerKnownScores(best: ScoreHeap): void {
    this.#clauses[this.#clauses.length - 1].scorer.offerKnownScores(best);
  }

  #findBounds(from: number, to: number): number {
    let total = 0;
    for (const clause of this.#clauses) {
      clause.bound = clause.scorer.maxScoreIn(from, to);
      total += clause.bound;
    }
    return total;
  }

  /** A clause may fall short of its bound by no more than the sum of all bounds exceeds the minimum competitive score. */
  #collectSeveral(first: number, from: number, to: number, slack: number, out: ScoredDocs): void {
    const accumulator = borrowAccumulator();
    for (let index = first; index < this.#clauses.length; index++) {
      const { scorer, bound } = this.#clauses[index];
      scorer.collect(from, to, bound + slack, out);
      accumulator.add(out, from);
    }
    accumulator.drain(from, out);
    returnAccumulator(accumulator);
  }
}
