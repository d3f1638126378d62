import type { PositionList } from "@limn/index";
import type { MultiTermQuery } from "../pattern/query.ts";
import type { SpanNearQuery, SpanPayloadCheckQuery, SpanQuery } from "./query.ts";
import { apartFrom, nearInAnyOrder, nearInOrder, type Span, spanUnion, wordsOf } from "./spans.ts";

export interface SpanTerm {
  readonly term: string;
  /** True for what a pattern stands for, which is a word before stemming. */
  readonly unstemmed: boolean;
  /** False for a term that only excludes. */
  readonly scored: boolean;
}

/** One document, by index into `SpanEvaluator.terms`. A term may be asked for more than once, or never. */
export interface SpanSource {
  /** Empty if the document lacks the term. */
  positions(termIndex: number): PositionList;
  payloads(termIndex: number): readonly Uint8Array[] | undefined;
}

/** A part of the query, made ready. */
interface SpanClause {
  spans(source: SpanSource): Span[];
  /** Never empty. */
  readonly required: readonly (readonly number[])[];
}

const NO_PAYLOAD = new Uint8Array(0);

/** Finds the spans of a span query in one document at a time. */
export class SpanEvaluator {
  readonly #expand: (query: MultiTermQuery) => readonly string[];
  readonly #terms: SpanTerm[] = [];
  readonly #indexOfTerm = new Map<string, number>();
  readonly #indexOfUnstemmed = new Map<string, number>();
  readonly #root: SpanClause;
  #field = "";
  #needsPayloads = false;

  constructor(query: SpanQuery, expand: (query: MultiTermQuery) => readonly string[]) {
    this.#expand = expand;
    this.#root = this.#clauseOf(query, true);
  }

  get field(): string {
    return this.#field;
  }

  /** Each term of the query, once. */
  get terms(): readonly SpanTerm[] {
    return this.#terms;
  }

  get needsPayloads(): boolean {
    return this.#needsPayloads;
  }

  /**
   * Groups of terms, such that a matching document holds a term of each. There is at least one group, and an empty
   * group means that nothing matches.
   */
  get required(): readonly (readonly number[])[] {
    return this.#root.required;
  }

  /** In order of start. */
  spans(source: SpanSource): Span[] {
    return this.#root.spans(source);
  }

  /** The float32 sum of 1 / (1 + width) over the spans; 0 if there is none. */
  frequency(source: SpanSource): number {
    let frequency = 0;
    for (const { width } of this.spans(source)) frequency = Math.fround(frequency + 1 / (1 + width));
    return frequency;
  }

  #clauseOf(query: SpanQuery, scored: boolean): SpanClause {
    switch (query.type) {
      case "spanTerm":
        this.#field = query.field;
        return wordClause(this.#indexOf({ term: query.term, unstemmed: false, scored }));
      case "spanMultiTerm": {
        this.#field = query.match.field;
        const terms = this.#expand(query.match);
        return orClause(terms.map((term) => wordClause(this.#indexOf({ term, unstemmed: true, scored }))));
      }
      case "spanOr":
        return orClause(query.clauses.map((clause) => this.#clauseOf(clause, scored)));
      case "spanNear": {
        const clauses = query.clauses.map((clause) => this.#clauseOf(clause, scored));
        return clauses.length < 2 ? orClause(clauses) : nearClause(clauses, query);
      }
      case "spanNot": {
        const include = this.#clauseOf(query.include, scored);
        const exclude = this.#clauseOf(query.exclude, false);
        const { pre = 0, post = 0 } = query;
        return narrowed(include, (spans, source) => apartFrom(spans, exclude.spans(source), pre, post));
      }
      case "spanFirst":
        return narrowed(this.#clauseOf(query.match, scored), (spans) => spans.filter(({ end }) => end <= query.end));
      case "spanPayloadCheck":
        this.#needsPayloads = true;
        return payloadClause(this.#clauseOf(query.match, scored), query);
    }
  }

  #indexOf(term: SpanTerm): number {
    const indexes = term.unstemmed ? this.#indexOfUnstemmed : this.#indexOfTerm;
    const index = indexes.get(term.term) ?? this.#terms.length;
    indexes.set(term.term, index);
    if (term.scored || index === this.#terms.length) this.#terms[index] = term;
    return index;
  }
}

function wordClause(termIndex: number): SpanClause {
  return {
    required: [[termIndex]],
    spans(source: SpanSource): Span[] {
      const { positions, count } = source.positions(termIndex);
      const spans: Span[] = [];
      for (let occurrence = 0; occurrence < count; occurrence++) {
        const start = positions[occurrence];
        spans.push({ start, end: start + 1, width: 0, termIndex, occurrence });
      }
      return spans;
    },
  };
}

function orClause(clauses: readonly SpanClause[]): SpanClause {
  // Any one required group of each clause would be correct. The shortest is likely to let the fewest documents through.
  const shortest = clauses.map(({ required }) => required.reduce((a, b) => (b.length < a.length ? b : a)));
  return {
    required: [[...new Set(shortest.flat())]],
    spans: (source: SpanSource): Span[] => spanUnion(clauses.map((clause) => clause.spans(source))),
  };
}

function nearClause(clauses: readonly SpanClause[], { slop = 0, ordered = true }: SpanNearQuery): SpanClause {
  return {
    required: clauses.flatMap(({ required }) => required),
    spans(source: SpanSource): Span[] {
      const lists: Span[][] = [];
      for (const clause of clauses) {
        const spans = clause.spans(source);
        if (spans.length === 0) return spans;
        lists.push(spans);
      }
      return ordered ? nearInOrder(lists, slop) : nearInAnyOrder(lists, slop);
    },
  };
}

function payloadClause(match: SpanClause, query: SpanPayloadCheckQuery): SpanClause {
  const expected = query.payloads.map((payload) => Buffer.from(payload));
  const carriesThem = (span: Span, source: SpanSource): boolean => {
    const words = wordsOf(span);
    return (
      words.length === expected.length &&
      words.every(({ termIndex, occurrence }, index) =>
        expected[index].equals(source.payloads(termIndex)?.[occurrence] ?? NO_PAYLOAD),
      )
    );
  };
  return narrowed(match, (spans, source) => spans.filter((span) => carriesThem(span, source)));
}

/** A clause that keeps some of another's spans. */
function narrowed(root: SpanClause, keep: (spans: Span[], source: SpanSource) => Span[]): SpanClause {
  return {
    required: root.required,
    spans(source: SpanSource): Span[] {
      const spans = root.spans(source);
      return spans.length === 0 ? spans : keep(spans, source);
    },
  };
}
