import type { MultiTermQuery, SpanQuery } from "@limn/query";
import type { Found } from "./phrases.ts";
import type { Word, Words } from "./words.ts";

interface Span {
  start: number;
  end: number;
  width: number;
  words: Word[];
}

export interface SpanSubject {
  indexed: Words;
  unstemmed: Words;
  expand(pattern: MultiTermQuery): readonly string[];
}

export function findSpans(query: SpanQuery, subject: SpanSubject): Found {
  const spans = spansOf(query, subject);
  const frequency = spans.reduce((sum, { width }) => Math.fround(sum + 1 / (1 + width)), 0);
  return { frequency, marks: spans.flatMap(({ words }) => words) };
}

/** The terms and patterns of a span query, less those that only exclude. */
export function soughtBy(query: SpanQuery): Extract<SpanQuery, { type: "spanTerm" | "spanMultiTerm" }>[] {
  if (query.type === "spanTerm" || query.type === "spanMultiTerm") return [query];
  if ("clauses" in query) return query.clauses.flatMap(soughtBy);
  return soughtBy(query.type === "spanNot" ? query.include : query.match);
}

const byExtent = (a: Span, b: Span) => a.start - b.start || a.end - b.end;
const spanOfWord = (word: Word): Span => ({ start: word.position, end: word.position + 1, width: 0, words: [word] });
const wordsOf = (spans: Span[]) => spans.flatMap(({ words }) => words);

function spansOf(query: SpanQuery, subject: SpanSubject): Span[] {
  switch (query.type) {
    case "spanTerm":
      return subject.indexed.of(query.term).map(spanOfWord);
    case "spanMultiTerm":
      return subject.unstemmed.ofAny(subject.expand(query.match)).map(spanOfWord);
    case "spanOr":
      return merged(query.clauses.map((clause) => spansOf(clause, subject)));
    case "spanNear": {
      const queues = query.clauses.map((clause) => spansOf(clause, subject));
      if (queues.length < 2) return queues.flat();
      return (query.ordered === false ? unordered : ordered)(queues, query.slop ?? 0);
    }
    case "spanNot": {
      const { pre = 0, post = 0 } = query;
      const excluded = spansOf(query.exclude, subject);
      const clear = (span: Span) =>
        excluded.every(({ start, end }) => end <= span.start - pre || start >= span.end + post);
      return spansOf(query.include, subject).filter(clear);
    }
    case "spanFirst":
      return spansOf(query.match, subject).filter(({ end }) => end <= query.end);
    case "spanPayloadCheck": {
      const hex = (payloads: (string | number[] | Uint8Array)[]) =>
        JSON.stringify(payloads.map((payload) => Buffer.from(payload).toString("hex")));
      const carries = ({ words }: Span) => hex(words.map(({ payload }) => payload ?? [])) === hex(query.payloads);
      return spansOf(query.match, subject).filter(carries);
    }
  }
}

function takeEarliest(queues: Span[][]): Span {
  const waiting = queues.filter((queue) => queue.length > 0);
  return waiting.reduce((a, b) => (byExtent(b[0], a[0]) < 0 ? b : a)).splice(0, 1)[0];
}

function merged(queues: Span[][]): Span[] {
  return queues.flat().map(() => takeEarliest(queues));
}

function ordered([firsts, ...queues]: Span[][], slop: number): Span[] {
  const found: Span[] = [];
  for (const first of firsts) {
    const chain = [first];
    for (const queue of queues) {
      while (queue.length > 0 && queue[0].start < chain[chain.length - 1].end) queue.shift();
      if (queue.length === 0) return found;
      chain.push(queue[0]);
    }
    const width = chain.slice(1).reduce((sum, span, index) => sum + span.start - chain[index].end, 0);
    if (width <= slop) found.push({ start: first.start, end: chain[queues.length].end, width, words: wordsOf(chain) });
  }
  return found;
}

function unordered(queues: Span[][], slop: number): Span[] {
  if (queues.some((queue) => queue.length === 0)) return [];
  // Which of two equal spans moves on first changes the frequency. In Lucene, their places in a binary heap decide.
  const heap = [...queues];
  const before = (a: number, b: number) => a < heap.length && byExtent(heap[a][0], heap[b][0]) < 0;
  const swap = (a: number, b: number) => heap.splice(a, 1, ...heap.splice(b, 1, heap[a]));
  const rise = (at: number, parent = (at - 1) >> 1): unknown =>
    at > 0 && before(at, parent) && swap(at, parent) && rise(parent);
  const sink = (at: number, child = 2 * at + (before(2 * at + 2, 2 * at + 1) ? 2 : 1)): unknown =>
    before(child, at) && swap(child, at) && sink(child);
  for (const at of heap.keys()) rise(at);

  const found: Span[] = [];
  for (let end = 0; ; sink(0)) {
    const window = queues.map((queue) => queue[0]);
    end = Math.max(end, ...window.map((span) => span.end));
    const [{ start }] = heap[0].splice(0, 1);
    const gaps = window.reduce((rest, span) => rest - (span.end - span.start), end - start);
    if (gaps <= slop) found.push({ start, end, width: end - start, words: wordsOf(window) });
    if (heap[0].length === 0) return found;
  }
}
