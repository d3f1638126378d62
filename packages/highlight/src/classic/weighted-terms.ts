import { checked, checkOptions, invalidArgument, named, STRING } from "@limn/base";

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

/** A term to mark, and what it adds to the score of a fragment. */
export class WeightedTerm {
  /** A 32-bit float, as in Lucene, so that the same fragments tie. */
  readonly weight: number;
  readonly term: string;

  constructor(weight: number, term: string) {
    if (!Number.isFinite(weight)) throw invalidArgument("The weight of a term", "a finite number", weight);
    this.weight = Math.fround(weight);
    this.term = checked("A weighted term", term, STRING);
  }
}

export interface WeightedSpanTermOptions {
  positionSpans?: readonly PositionSpan[];
  /** Whether the term counts only within its spans. Default: true if `positionSpans` is given. */
  positionSensitive?: boolean;
}

/** A weighted term that may count only at some positions. */
export class WeightedSpanTerm extends WeightedTerm {
  readonly positionSpans: readonly PositionSpan[];
  readonly positionSensitive: boolean;
  #spanSet: SpanSet | undefined;

  constructor(weight: number, term: string, options: WeightedSpanTermOptions = {}) {
    super(weight, term);
    const { positionSpans, positionSensitive } = checkOptions(
      "WeightedSpanTerm",
      options,
      named("positionSpans", "positionSensitive"),
    );
    this.positionSpans = positionSpans ?? [];
    this.positionSensitive = positionSensitive ?? positionSpans !== undefined;
  }

  /** @internal */
  get spanSet(): SpanSet {
    this.#spanSet ??= new SpanSet(this.positionSpans);
    return this.#spanSet;
  }

  /** Whether one of the term's spans holds the position. */
  checkPosition(position: number): boolean {
    return this.spanSet.covers(position, position);
  }
}

/** A checked copy with its weight multiplied. A plain `{ weight, term }` will do. */
export function scaled(term: WeightedTerm & WeightedSpanTermOptions, factor: number): WeightedSpanTerm {
  const { positionSpans, positionSensitive } = term ?? {};
  return new WeightedSpanTerm(term?.weight * factor, term?.term, { positionSpans, positionSensitive });
}

export function isTermList(source: object): source is readonly WeightedTerm[] {
  return Array.isArray(source);
}

/** Where a term is given more than once, the heaviest counts. */
export function heaviestByTerm(terms: Iterable<WeightedTerm>): Map<string, WeightedSpanTerm> {
  const heaviest = new Map<string, WeightedSpanTerm>();
  for (const term of Array.from(terms, (given) => scaled(given, 1))) {
    if (term.weight > (heaviest.get(term.term)?.weight ?? -Infinity)) heaviest.set(term.term, term);
  }
  return heaviest;
}

export function maxWeight(terms: Iterable<WeightedTerm>): number {
  let max = 0;
  for (const { weight } of terms) max = Math.max(max, weight);
  return max;
}
