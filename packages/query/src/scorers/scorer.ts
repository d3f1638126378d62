import type { ScoreHeap } from "../collectors/score-heap.ts";
import type { ScoredDocs } from "./scored-docs.ts";

/**
 * Matches and scores one query in one segment, a window of documents at a time. Whole windows keep the inner loops
 * tight and free of virtual calls. Windows only move forwards, and each gets at most one `collect` or `probe`.
 *
 * A `minScore` is a promise that no score below it is wanted. With a minimum competitive score of 0 or less, every match is.
 */
export interface Scorer {
  /** About how many documents match. The cheapest clause leads a conjunction. */
  readonly cost: number;
  /** At least this many match, deleted documents included; exactly so many if `isCountExact`. */
  readonly minCount: number;
  readonly isCountExact: boolean;
  /** No score is higher. */
  readonly maxScore: number;

  /** A document at or after `target` before which nothing matches. It need not match itself. */
  next(target: number): number;
  /** No score in [from, to) is higher. */
  maxScoreIn(from: number, to: number): number;
  /** Fills `out` with the matches in [from, to), and may leave out those below `minScore`. */
  collect(from: number, to: number, minScore: number, out: ScoredDocs): void;
  /**
   * Adds its score to each document of `batch` that it matches. Drops the others if `isRequired`, and may drop any
   * whose sum is below `minScore`.
   */
  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void;
  /** Offers scores that distinct documents are known to reach, if it knows any without a search. */
  offerKnownScores(best: ScoreHeap): void;
}

/** A sum is rounded to a float32 at the end, so its parts are held to a minimum competitive score that is lower by a rounding or two. */
export function relaxed(minScore: number): number {
  return minScore * (1 - 2 ** -22);
}

/** The counterpart for a bound on such a sum. */
export function padded(bound: number): number {
  return bound * (1 + 2 ** -22);
}

export function sumOf(scorers: readonly Scorer[], value: (scorer: Scorer) => number): number {
  let sum = 0;
  for (const scorer of scorers) sum += value(scorer);
  return sum;
}

export function firstOfAny(scorers: readonly Scorer[], target: number): number {
  let first = scorers[0].next(target);
  for (let index = 1; index < scorers.length && first > target; index++)
    first = Math.min(first, scorers[index].next(target));
  return first;
}
