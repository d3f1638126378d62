import type { WeightedTerm } from "./weighted-terms.ts";

/** The score of a fragment: the sum of the weights of its distinct terms, so that variety beats repetition. */
export class FragmentTally {
  readonly #seen = new Set<string>();
  #score = 0;

  get score(): number {
    return this.#score;
  }

  clear(): void {
    this.#seen.clear();
    this.#score = 0;
  }

  /** Gives the score of the token, which is its term's weight however often that has been seen. */
  add({ term, weight }: WeightedTerm): number {
    if (!this.#seen.has(term)) this.#score = Math.fround(this.#score + weight);
    this.#seen.add(term);
    return weight;
  }
}
