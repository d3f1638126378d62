/** The best `size` scores, as a heap with the worst on top. Documents must come in order, so a tie keeps the earlier. */
export class ScoreHeap {
  /** A score must be above this to get in. */
  threshold = -1;
  readonly size: number;
  readonly #scores: number[] = [];
  readonly #docs: number[] = [];

  constructor(size: number) {
    this.size = size;
    if (size === 0) this.threshold = Number.POSITIVE_INFINITY;
  }

  offer(score: number, doc: number): void {
    if (score <= this.threshold) return;
    if (this.#scores.length < this.size) this.#siftUp(score, doc);
    else this.#siftDown(score, doc, this.size);
    if (this.#scores.length === this.size) this.threshold = this.#scores[0];
  }

  /** Best first. The heap is of no use afterwards. */
  drain(): { readonly scores: readonly number[]; readonly docs: readonly number[] } {
    const scores = this.#scores;
    const docs = this.#docs;
    for (let last = scores.length - 1; last > 0; last--) {
      const score = scores[last];
      const doc = docs[last];
      scores[last] = scores[0];
      docs[last] = docs[0];
      this.#siftDown(score, doc, last);
    }
    return { scores, docs };
  }

  #isWorse(at: number, score: number, doc: number): boolean {
    return this.#scores[at] < score || (this.#scores[at] === score && this.#docs[at] > doc);
  }

  #siftUp(score: number, doc: number): void {
    const scores = this.#scores;
    const docs = this.#docs;
    let at = scores.length;
    for (; at > 0 && !this.#isWorse((at - 1) >>> 1, score, doc); at = (at - 1) >>> 1) {
      scores[at] = scores[(at - 1) >>> 1];
      docs[at] = docs[(at - 1) >>> 1];
    }
    scores[at] = score;
    docs[at] = doc;
  }

  #siftDown(score: number, doc: number, size: number): void {
    const scores = this.#scores;
    const docs = this.#docs;
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && this.#isWorse(child + 1, scores[child], docs[child])) child++;
      if (!this.#isWorse(child, score, doc)) break;
      scores[at] = scores[child];
      docs[at] = docs[child];
    }
    scores[at] = score;
    docs[at] = doc;
  }
}
