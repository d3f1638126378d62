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
      if (score >= minScore) kept++;
    }
    this.count = kept;
  }

  /** Implements `Scorer.probe` for a scorer that has found its `matches` among these documents. */
  absorb(matches: ScoredDocs, minScore: number, isRequired: boolean): void {
    const { docs, scores, count } = this;
    let kept = 0;
    for (let index = 0, match = 0; index < count; index++) {
      let score = scores[index];
      if (match < matches.count && matches.docs[match] === docs[index]) score += matches.scores[match++];
      else if (isRequired) continue;
      docs[kept] = docs[index];
      scores[kept] = score;
      if (score >= minScore) kept++;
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
      if (!set.has(docs[index])) kept++;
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
