/** Keeps track of the highest of a list of scores while they change. The earlier of equals wins. */
export class Tournament {
  /** Call `replay` after changing any. */
  readonly scores: number[];
  /** A binary tree with its root at 1. Each node holds the index of the best score below it; leaves come last. */
  readonly #winners: number[];

  /** There must be at least one score. */
  constructor(scores: number[]) {
    const count = scores.length;
    this.scores = scores;
    this.#winners = new Array(2 * count);
    for (let index = 0; index < count; index++) this.#winners[count + index] = index;
    this.#play(1, count - 1);
  }

  get best(): number {
    return this.#winners[1];
  }

  get bestScore(): number {
    return this.scores[this.#winners[1]];
  }

  /** Takes note of changes to the scores in [from, to). */
  replay(from: number, to: number): void {
    const count = this.scores.length;
    for (let low = (count + from) >> 1, high = (count + to - 1) >> 1; high > 0; low >>= 1, high >>= 1) {
      this.#play(Math.max(low, 1), high);
    }
  }

  #play(lowNode: number, highNode: number): void {
    const scores = this.scores;
    const winners = this.#winners;
    for (let node = highNode; node >= lowNode; node--) {
      const left = winners[2 * node];
      const right = winners[2 * node + 1];
      winners[node] = scores[left] > scores[right] || (scores[left] === scores[right] && left < right) ? left : right;
    }
  }
}
