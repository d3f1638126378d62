import { borrowAccumulator, returnAccumulator } from "./accumulator.ts";
import { type Batch, borrowBatch, returnBatch } from "./batch.ts";
import { firstOfAny, padded, type Scorer, sumOf } from "./scorer.ts";

/**
 * Documents that at least `leastClauses` match, scoring their best clause and a `share` of the others. That covers
 * both minimum-should-match (a share of 1) and dis-max (one clause).
 */
export class TallyScorer implements Scorer {
  readonly cost: number;
  readonly leastCount: number;
  readonly isCountExact = false;
  readonly ceiling: number;
  readonly #scorers: readonly Scorer[];
  readonly #leastClauses: number;
  readonly #share: number;

  constructor(scorers: readonly Scorer[], leastClauses: number, share: number) {
    this.#scorers = scorers;
    this.#leastClauses = leastClauses;
    this.#share = share;
    this.cost = sumOf(scorers, ({ cost }) => cost) / leastClauses;
    this.leastCount = leastClauses > 1 ? 0 : scorers.reduce((most, { leastCount }) => Math.max(most, leastCount), 0);
    this.ceiling = this.#combine(({ ceiling }) => ceiling);
  }

  next(target: number): number {
    return firstOfAny(this.#scorers, target);
  }

  bound(from: number, to: number): number {
    return this.#combine((scorer) => scorer.bound(from, to));
  }

  collect(from: number, to: number, floor: number, out: Batch): void {
    out.count = 0;
    // Where only the best clause counts, each must reach the floor by itself.
    const isBestOnly = this.#share === 0 && this.#leastClauses === 1;
    if (floor > 0 && !isBestOnly && this.bound(from, to) < floor) return;
    this.#tally(from, out, (scorer) => scorer.collect(from, to, isBestOnly ? floor : 0, out));
    out.round(floor);
  }

  probe(batch: Batch, floor: number, isRequired: boolean): void {
    const matches = borrowBatch();
    this.#tally(batch.docs[0], matches, (scorer) => scorer.probe(matches.copyDocs(batch), 0, true));
    matches.round(0);
    batch.absorb(matches, floor, isRequired);
    returnBatch(matches);
  }

  offerWitnesses(): void {}

  /** `fill` puts one clause's matches in `out`. */
  #tally(from: number, out: Batch, fill: (scorer: Scorer) => void): void {
    const accumulator = borrowAccumulator();
    for (const scorer of this.#scorers) {
      fill(scorer);
      accumulator.tally(out, from);
    }
    accumulator.drainTallied(from, this.#leastClauses, this.#share, out);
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
