import { borrowAccumulator, returnAccumulator } from "./accumulator.ts";
import { borrowDocs, returnDocs, type ScoredDocs } from "./scored-docs.ts";
import { firstOfAny, padded, type Scorer, sumOf } from "./scorer.ts";

/**
 * Documents that at least `minShouldMatch` match, scoring their best clause and a `share` of the others. That covers
 * both minimum-should-match (a share of 1) and dis-max (one clause).
 */
export class DisMaxScorer implements Scorer {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact = false;
  readonly maxScore: number;
  readonly #scorers: readonly Scorer[];
  readonly #minShouldMatch: number;
  readonly #share: number;

  constructor(scorers: readonly Scorer[], minShouldMatch: number, share: number) {
    this.#scorers = scorers;
    this.#minShouldMatch = minShouldMatch;
    this.#share = share;
    this.cost = sumOf(scorers, ({ cost }) => cost) / minShouldMatch;
    this.minCount = minShouldMatch > 1 ? 0 : scorers.reduce((most, { minCount }) => Math.max(most, minCount), 0);
    this.maxScore = this.#combine(({ maxScore }) => maxScore);
  }

  next(target: number): number {
    return firstOfAny(this.#scorers, target);
  }

  maxScoreIn(from: number, to: number): number {
    return this.#combine((scorer) => scorer.maxScoreIn(from, to));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    out.count = 0;
    // Where only the best clause counts, each must reach the minimum competitive score by itself.
    const isBestOnly = this.#share === 0 && this.#minShouldMatch === 1;
    if (minScore > 0 && !isBestOnly && this.maxScoreIn(from, to) < minScore) return;
    this.#tally(from, out, (scorer) => scorer.collect(from, to, isBestOnly ? minScore : 0, out));
    out.round(minScore);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const matches = borrowDocs();
    this.#tally(batch.docs[0], matches, (scorer) => scorer.probe(matches.copyDocs(batch), 0, true));
    matches.round(0);
    batch.absorb(matches, minScore, isRequired);
    returnDocs(matches);
  }

  offerKnownScores(): void {}

  /** `fill` puts one clause's matches in `out`. */
  #tally(from: number, out: ScoredDocs, fill: (scorer: Scorer) => void): void {
    const accumulator = borrowAccumulator();
    for (const scorer of this.#scorers) {
      fill(scorer);
      accumulator.tally(out, from);
    }
    accumulator.drainTallied(from, this.#minShouldMatch, this.#share, out);
    returnAccumulator(accumulator);
  }

  #combine(boundOf: (scorer: Scorer) => number): number {
    let best = 0;
    const sum = sumOf(this.#scorers, (scorer) => {
      const bound = boundOf(scorer);
      best = Math.max(best, bound);
      return bound;
    });
    return padded(best + (sum - best) * this.#share);
  }
}
