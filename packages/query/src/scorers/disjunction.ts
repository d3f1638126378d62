import type { Deletions } from "@limn/index";
import type { ScoreHeap } from "../collectors/score-heap.ts";
import {
  borrowDocs,
  firstOfAny,
  padded,
  relaxed,
  returnDocs,
  type ScoredDocs,
  type Scorer,
  sumOf,
  type TermGroups,
  termsOfAny,
  WINDOW_SIZE,
} from "./scorer.ts";

interface ClauseScorer {
  readonly scorer: Scorer;
  readonly isRequired: boolean;
  /** An upper bound on the clause's scores in the current window. */
  bound: number;
}

/**
 * Scores the sum of whichever clauses match, by block-max MaxScore. In each window, the clauses whose upper bounds add
 * up to less than the minimum competitive score are non-essential: they cannot make a hit by themselves. They are only
 * probed, at the documents that the essential clauses found.
 */
export class DisjunctionScorer implements Scorer {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact = false;
  readonly maxScore: number;
  readonly #scorers: readonly Scorer[];
  readonly #clauses: ClauseScorer[];

  /** `required` names some of the scorers, for `sumIfCheaper` alone. */
  constructor(scorers: readonly Scorer[], required: readonly Scorer[] = []) {
    this.cost = sumOf(scorers, ({ cost }) => cost);
    this.minCount = scorers.reduce((most, { minCount }) => Math.max(most, minCount), 0);
    this.maxScore = padded(sumOf(scorers, ({ maxScore }) => maxScore));
    this.#scorers = scorers;
    // The commonest come first, as they save the most by being probed.
    this.#clauses = scorers
      .map((scorer) => ({ scorer, isRequired: required.includes(scorer), bound: 0 }))
      .sort((left, right) => right.scorer.cost - left.scorer.cost);
  }

  next(target: number): number {
    return firstOfAny(this.#scorers, target);
  }

  maxScoreIn(from: number, to: number): number {
    return padded(this.#findBounds(from, to));
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    this.sumIfCheaper(from, to, minScore, Number.POSITIVE_INFINITY, out);
    out.round(minScore);
  }

  /**
   * As `collect`, but it leaves the sums unrounded. It does nothing, and returns false, unless the essential clauses
   * cost less than `cost`, which must be at most that of any required one.
   */
  sumIfCheaper(from: number, to: number, minScore: number, cost: number, out: ScoredDocs): boolean {
    const clauses = this.#clauses;
    const needed = relaxed(minScore);
    const total = minScore > 0 ? this.#findBounds(from, to) : 0;
    out.count = 0;
    if (total < needed) return true;
    let probed = 0;
    let probedBound = 0;
    for (; minScore > 0 && probed < clauses.length - 1 && probedBound + clauses[probed].bound < needed; probed++) {
      probedBound += clauses[probed].bound;
    }
    let essentialCost = 0;
    for (let index = probed; index < clauses.length; index++) essentialCost += clauses[index].scorer.cost;
    if (essentialCost >= cost) return false;

    if (probed === clauses.length - 1) clauses[probed].scorer.collect(from, to, needed - probedBound, out);
    else this.#collectSeveral(probed, from, to, minScore > 0 ? needed - total : Number.NEGATIVE_INFINITY, out);
    while (--probed >= 0 && out.count > 0) {
      const { scorer, bound, isRequired } = clauses[probed];
      probedBound -= bound;
      if (bound > 0 || isRequired) scorer.probe(out, needed - probedBound, isRequired);
    }
    return true;
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const from = batch.docs[0];
    const to = batch.docs[batch.count - 1] + 1;
    const matches = borrowDocs();
    const accumulator = borrowAccumulator();
    for (const scorer of this.#scorers) {
      // A rare clause lists its own matches, or a list of a thousand values would cost a thousand passes over the batch.
      if (scorer.cost < batch.count) scorer.collect(from, to, 0, matches);
      else scorer.probe(matches.copyDocs(batch), 0, true);
      accumulator.add(matches, from);
    }
    accumulator.drain(from, matches);
    matches.round(0);
    batch.absorb(matches, minScore, isRequired);
    returnAccumulator(accumulator);
    returnDocs(matches);
  }

  /** A document scores at least what one clause gives it. */
  offerKnownScores(best: ScoreHeap, deletions: Deletions | undefined): void {
    this.#clauses[this.#clauses.length - 1].scorer.offerKnownScores(best, deletions);
  }

  asTerms(): TermGroups | undefined {
    const terms = termsOfAny(this.#scorers);
    return terms && { required: [terms], excluded: [] };
  }

  #findBounds(from: number, to: number): number {
    let total = 0;
    for (const clause of this.#clauses) {
      clause.bound = clause.scorer.maxScoreIn(from, to);
      total += clause.bound;
    }
    return total;
  }

  /** A hit needs `minScore` in all, so each clause must give at least that less the bounds of the others. */
  #collectSeveral(first: number, from: number, to: number, slack: number, out: ScoredDocs): void {
    const accumulator = borrowAccumulator();
    for (let index = first; index < this.#clauses.length; index++) {
      const { scorer, bound } = this.#clauses[index];
      // Of thousands of rare clauses, few have anything to add to one window.
      if (bound === 0 && slack > Number.NEGATIVE_INFINITY) continue;
      scorer.collect(from, to, bound + slack, out);
      accumulator.add(out, from);
    }
    accumulator.drain(from, out);
    returnAccumulator(accumulator);
  }
}

/**
 * Finds the documents that match at least `minShouldMatch` clauses, and scores each by its best clause plus a `share`
 * of the others. With a share of 1 that is minimum-should-match, and with a minimum of 1 it is dis-max.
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
    this.#accumulate(from, out, (scorer) => scorer.collect(from, to, isBestOnly ? minScore : 0, out));
    out.round(minScore);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    const matches = borrowDocs();
    this.#accumulate(batch.docs[0], matches, (scorer) => scorer.probe(matches.copyDocs(batch), 0, true));
    matches.round(0);
    batch.absorb(matches, minScore, isRequired);
    returnDocs(matches);
  }

  offerKnownScores(): void {}

  /** `fill` puts one clause's matches in `out`. */
  #accumulate(from: number, out: ScoredDocs, fill: (scorer: Scorer) => void): void {
    const accumulator = borrowAccumulator();
    for (const scorer of this.#scorers) {
      fill(scorer);
      accumulator.addClause(out, from);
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

/** Gathers the matches of several clauses in one window. It is all zeros between uses. */
class Accumulator {
  readonly #seen = new Int32Array(WINDOW_SIZE / 32);
  readonly #sums = new Float64Array(WINDOW_SIZE);
  readonly #greatest = new Float32Array(WINDOW_SIZE);
  readonly #counts = new Uint16Array(WINDOW_SIZE);

  /** `from` is the first document of the window. */
  add({ docs, scores, count }: ScoredDocs, from: number): void {
    const seen = this.#seen;
    const sums = this.#sums;
    for (let index = 0; index < count; index++) {
      const slot = docs[index] - from;
      seen[slot >>> 5] |= 1 << slot;
      sums[slot] += scores[index];
    }
  }

  drain(from: number, out: ScoredDocs): void {
    const seen = this.#seen;
    const sums = this.#sums;
    const { docs, scores } = out;
    let count = 0;
    for (let word = 0; word < seen.length; word++) {
      for (let bits = seen[word]; bits !== 0; bits &= bits - 1) {
        const slot = word * 32 + 31 - Math.clz32(bits & -bits);
        docs[count] = from + slot;
        scores[count++] = sums[slot];
        sums[slot] = 0;
      }
      seen[word] = 0;
    }
    out.count = count;
  }

  /** As `add`, keeping each document's best score and number of clauses too. End with `drainTallied`. */
  addClause(batch: ScoredDocs, from: number): void {
    this.add(batch, from);
    for (let index = 0; index < batch.count; index++) {
      const slot = batch.docs[index] - from;
      this.#greatest[slot] = Math.max(this.#greatest[slot], batch.scores[index]);
      this.#counts[slot]++;
    }
  }

  /** Gives the documents that `minShouldMatch` matched, scoring the best clause and `share` of the others. */
  drainTallied(from: number, minShouldMatch: number, share: number, out: ScoredDocs): void {
    this.drain(from, out);
    const { docs, scores, count } = out;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const slot = docs[index] - from;
      const best = this.#greatest[slot];
      docs[kept] = docs[index];
      scores[kept] = best + (scores[index] - best) * share;
      if (this.#counts[slot] >= minShouldMatch) kept++;
      this.#greatest[slot] = this.#counts[slot] = 0;
    }
    out.count = kept;
  }
}

const spare: Accumulator[] = [];

function borrowAccumulator(): Accumulator {
  return spare.pop() ?? new Accumulator();
}

/**
 * Returns an accumulator to the pool. It must have been drained, so one that met an error is left to the garbage
 * collector.
 */
function returnAccumulator(accumulator: Accumulator): void {
  spare.push(accumulator);
}
