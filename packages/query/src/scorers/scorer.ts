import type { ScoreHeap } from "../collectors/score-heap.ts";
import type { ScoredDocs } from "./scored-docs.ts";

/**
 * Matches and scores one query in one segment, a window of documents at a time. Whole windows keep the inner loops
 * tight and free of virtual calls. Windows only move forwards, and each gets at most one `collect` or `probe`.
 *
 * The caller passes as `minScore` the minimum competitive score, which is the least that can still enter the results.
 * If it is 0 or less, every match is wanted.
 */
export interface Scorer {
  /** About how many documents match. The cheapest clause leads a conjunction. */
  readonly cost: number;
  /** At least this many match, deleted documents included; exactly so many if `isCountExact`. */
  readonly minCount: number;
  readonly isCountExact: boolean;
  /** An upper bound on the score of any document in the segment. */
  readonly maxScore: number;

  /** A document at or after `target` before which nothing matches. It need not match itself. */
  next(target: number): number;
  /** An upper bound on the scores of the documents in [from, to). */
  maxScoreIn(from: number, to: number): number;
  /** Fills `out` with the matches in [from, to), and may leave out those below `minScore`. */
  collect(from: number, to: number, minScore: number, out: ScoredDocs): void;
  /**
   * Adds its score to each document of `batch` that it matches. Drops the others if `isRequired`, and may drop any
   * whose sum is below `minScore`.
   */
  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void;
  /**
   * Adds to `best` scores that distinct documents are known to reach without a search, such as the greatest of each
   * block. They give a search its first minimum competitive score.
   */
  offerKnownScores(best: ScoreHeap): void;
}

/**
 * Lowers the minimum competitive score by a rounding error or two, for comparing with a partial sum. The whole sum is
 * rounded to a float32 at the end, which may raise it.
 */
export function relaxed(minScore: number): number {
  return minScore * (1 - 2 ** -22);
}

/** Raises an upper bound on a sum by a rounding error or two, so that rounding the sum to a float32 cannot pass it. */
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
