/**
 * Keeps the earliest of some clauses first, as a binary heap in which equals never change places. Which of two equal
 * spans moves on first alters a frequency, and this is the order that gives Lucene's.
 */
export class ClauseOrder {
  readonly #heap: number[] = [];
  readonly #before: (a: number, b: number) => boolean;

  constructor(count: number, before: (a: number, b: number) => boolean) {
    this.#before = before;
    const heap = this.#heap;
    for (let clause = 0; clause < count; clause++) {
      let at = clause;
      for (; at > 0 && before(clause, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
      heap[at] = clause;
    }
  }

  get first(): number {
    return this.#heap[0];
  }

  /** Restores the order after the first clause has moved on. */
  firstMoved(): void {
    const heap = this.#heap;
    const clause = heap[0];
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.#before(heap[child + 1], heap[child])) child++;
      if (!this.#before(heap[child], clause)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = clause;
  }
}
