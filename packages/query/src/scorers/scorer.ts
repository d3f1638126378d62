import type { Deletions, Postings } from "@limn/index";
import type { ScoreHeap } from "../collectors/score-heap.ts";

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
  /** Set if it is known to match every document, so that as a required clause it decides nothing. */
  readonly matchesAll?: boolean | undefined;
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
   * Adds to `best` scores that distinct live documents are known to reach without a search, such as the greatest of each
   * block. They give a search its first minimum competitive score.
   */
  offerKnownScores(best: ScoreHeap, deletions: Deletions | undefined): void;
  /** What it matches, if terms alone can say that. The caller may move their cursors, and the scorer is then spent. */
  asTerms?(): TermGroups | undefined;
}

/** A match holds a term of each required group, and no excluded term. */
export interface TermGroups {
  readonly required: readonly (readonly Postings[])[];
  readonly excluded: readonly Postings[];
}

/** The terms of scorers that each match any of some terms, or undefined if one of them does not. */
export function termsOfAny(scorers: readonly Scorer[]): Postings[] | undefined {
  const terms: Postings[] = [];
  for (const scorer of scorers) {
    const groups = scorer.asTerms?.();
    if (groups?.required.length !== 1 || groups.excluded.length > 0) return undefined;
    for (const postings of groups.required[0]) terms.push(postings);
  }
  return terms;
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

/** The most documents in a window. Its scores then stay in the processor's nearest caches. */
export const WINDOW_SIZE = 4096;

/** Documents of one window, rising, with their scores. */
export class ScoredDocs {
  readonly docs: Int32Array = new Int32Array(WINDOW_SIZE);
  /** Doubles, since Lucene sums the float scores of clauses as doubles. */
  readonly scores: Float64Array = new Float64Array(WINDOW_SIZE);
  count = 0;

  /** Takes the documents of `other`, with scores of 0. */
  copyDocs(other: ScoredDocs): this {
    const { docs, scores } = this;
    for (let index = 0; index < other.count; index++) {
      docs[index] = other.docs[index];
      scores[index] = 0;
    }
    this.count = other.count;
    return this;
  }

  /** Ends a sum: rounds the scores to float32, and drops those below `minScore`. */
  round(minScore: number): void {
    const { docs, scores, count } = this;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const score = Math.fround(scores[index]);
      docs[kept] = docs[index];
      scores[kept] = score;
      kept += +(score >= minScore);
    }
    this.count = kept;
  }

  /** Implements `Scorer.probe` for a scorer that has found its `matches`, which may include other documents. */
  absorb(matches: ScoredDocs, minScore: number, isRequired: boolean): void {
    const { docs, scores, count } = this;
    let kept = 0;
    for (let index = 0, match = 0; index < count; index++) {
      let score = scores[index];
      while (match < matches.count && matches.docs[match] < docs[index]) match++;
      if (match < matches.count && matches.docs[match] === docs[index]) score += matches.scores[match++];
      else if (isRequired) continue;
      docs[kept] = docs[index];
      scores[kept] = score;
      kept += +(score >= minScore);
    }
    this.count = kept;
  }

  /** `matches` must be among these documents. */
  remove(matches: ScoredDocs): void {
    const { docs, scores, count } = this;
    let kept = 0;
    for (let index = 0, match = 0; index < count; index++) {
      if (match < matches.count && matches.docs[match] === docs[index]) {
        match++;
        continue;
      }
      docs[kept] = docs[index];
      scores[kept++] = scores[index];
    }
    this.count = kept;
  }

  removeAll(set: { has(doc: number): boolean }): void {
    const { docs, scores, count } = this;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      docs[kept] = docs[index];
      scores[kept] = scores[index];
      kept += +!set.has(docs[index]);
    }
    this.count = kept;
  }
}

const spare: ScoredDocs[] = [];

/**
 * A pool of batches. A scorer holds one only during a call, so a query needs one for each level of nesting, however
 * many clauses it has.
 */
export function borrowDocs(): ScoredDocs {
  return spare.pop() ?? new ScoredDocs();
}

export function returnDocs(batch: ScoredDocs): void {
  spare.push(batch);
}
