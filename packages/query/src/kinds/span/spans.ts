// The algebra of spans. Every function takes and gives lists in order of start, and passes over each list once.

interface Extent {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  /** How loose the span is: it adds 1 / (1 + width) to the frequency. */
  readonly width: number;
}

/** One occurrence of one term. */
export interface WordSpan extends Extent {
  readonly termIndex: number;
  /** An index into the term's positions. */
  readonly occurrence: number;
}

interface CompoundSpan extends Extent {
  /** One for each clause, in the order of the clauses. */
  readonly parts: readonly Span[];
}

export type Span = WordSpan | CompoundSpan;

/** The words that a span is made of, in the order of its clauses. */
export function wordsOf(span: Span, words: WordSpan[] = []): WordSpan[] {
  if ("parts" in span) for (const part of span.parts) wordsOf(part, words);
  else words.push(span);
  return words;
}

function byExtent(a: Span, b: Span): number {
  return a.start - b.start || a.end - b.end;
}

export function spanUnion(clauses: readonly Span[][]): Span[] {
  const present = clauses.filter((spans) => spans.length > 0);
  return present.length === 1 ? present[0] : present.flat().sort(byExtent);
}

/**
 * Follows each span of the first clause with the nearest span of each further clause. The width is the sum of the gaps.
 * As in Lucene, no choice is taken back: where a clause has spans of several lengths, one that would fit can be missed.
 */
export function nearInOrder(clauses: readonly Span[][], slop: number): Span[] {
  const found: Span[] = [];
  const cursors = clauses.map(() => 0);
  for (; cursors[0] < clauses[0].length; cursors[0]++) {
    const first = clauses[0][cursors[0]];
    let end = first.end;
    let width = 0;
    for (let clause = 1; clause < clauses.length; clause++) {
      const spans = clauses[clause];
      while (cursors[clause] < spans.length && spans[cursors[clause]].start < end) cursors[clause]++;
      if (cursors[clause] === spans.length) return found;
      width += spans[cursors[clause]].start - end;
      end = spans[cursors[clause]].end;
    }
    if (width > slop) continue;
    found.push({ start: first.start, end, width, parts: cursors.map((cursor, clause) => clauses[clause][cursor]) });
  }
  return found;
}

/**
 * Slides a window that holds one span of each clause, always moving the earliest on. No clause may be empty.
 * As in Lucene, the spans may overlap, the window's end never moves back, and the width is its whole length.
 */
export function nearInAnyOrder(clauses: readonly Span[][], slop: number): Span[] {
  const found: Span[] = [];
  const window = clauses.map((spans) => spans[0]);
  const cursors = clauses.map(() => 0);
  const order = new ClauseOrder(clauses.length, (a, b) => byExtent(window[a], window[b]) < 0);
  let end = window.reduce((greatest, span) => Math.max(greatest, span.end), 0);
  let covered = window.reduce((sum, span) => sum + span.end - span.start, 0);
  for (;;) {
    const clause = order.first;
    const leaving = window[clause];
    const width = end - leaving.start;
    if (width - covered <= slop) found.push({ start: leaving.start, end, width, parts: [...window] });
    if (++cursors[clause] === clauses[clause].length) return found;

    const entering = clauses[clause][cursors[clause]];
    window[clause] = entering;
    covered += entering.end - entering.start - (leaving.end - leaving.start);
    end = Math.max(end, entering.end);
    order.firstMoved();
  }
}

/** The spans of `include` that, widened by `pre` and `post`, overlap none of `exclude`. */
export function apartFrom(include: readonly Span[], exclude: readonly Span[], pre: number, post: number): Span[] {
  let next = 0;
  return include.filter(({ start, end }) => {
    while (next < exclude.length && exclude[next].end <= start - pre) next++;
    return next === exclude.length || exclude[next].start >= end + post;
  });
}

/**
 * Keeps the earliest of some clauses first, as a binary heap in which equals never change places. Which of two equal
 * spans moves on first alters a frequency, and this is the order that gives Lucene's.
 */
class ClauseOrder {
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
