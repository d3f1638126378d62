/** The first and the last position of one occurrence of a phrase or a span query. */
export interface PositionSpan {
  readonly start: number;
  readonly end: number;
}

/** Answers questions about any number of spans, which may overlap, in logarithmic time. */
export class SpanSet {
  readonly #spans: readonly PositionSpan[];
  /** The furthest end among the spans up to each index. */
  readonly #reach: number[] = [];

  constructor(spans: readonly PositionSpan[]) {
    this.#spans = spans.toSorted((a, b) => a.start - b.start);
    for (const { end } of this.#spans) this.#reach.push(Math.max(end, this.#reach.at(-1) ?? end));
  }

  /** Whether one span holds every position from `first` to `last`. */
  covers(first: number, last: number): boolean {
    const count = this.#countBefore(first + 1);
    return count > 0 && this.#reach[count - 1] >= last;
  }

  /** Of the spans that start at the position, the one that was given first. */
  startingAt(position: number): PositionSpan | undefined {
    const span = this.#spans.at(this.#countBefore(position));
    return span?.start === position ? span : undefined;
  }

  #countBefore(position: number): number {
    let low = 0;
    let high = this.#spans.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#spans[middle].start < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
