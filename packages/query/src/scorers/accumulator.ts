import { type ScoredDocs, WINDOW_SIZE } from "./scored-docs.ts";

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
  tally(batch: ScoredDocs, from: number): void {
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

export function borrowAccumulator(): Accumulator {
  return spare.pop() ?? new Accumulator();
}

/** Only one that was drained; after an error, it is left to the garbage collector. */
export function returnAccumulator(accumulator: Accumulator): void {
  spare.push(accumulator);
}
