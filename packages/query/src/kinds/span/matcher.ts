import type { Detail, FieldMatcher, FieldReader } from "../../matching/field-matcher.ts";
import type { Label, Marks } from "../../matching/marks.ts";
import { lookUp, positionsOf, type TermOccurrences } from "../../matching/marks.ts";
import type { MatcherOptions } from "../../matching/types.ts";
import { type Expander, expanderOf } from "../pattern/pattern.ts";
import type { MultiTermQuery } from "../pattern/query.ts";
import { SpanEvaluator, type SpanTerm } from "./evaluator.ts";
import type { SpanQuery } from "./query.ts";
import { wordsOf } from "./spans.ts";

export class SpanMatcher implements FieldMatcher {
  readonly field: string;
  readonly detail: Detail;
  readonly #query: SpanQuery;
  readonly #expanders = new Map<MultiTermQuery, Expander>();
  /** The query with every pattern standing for nothing. */
  readonly #withoutPatterns: SpanEvaluator;

  constructor(query: SpanQuery, options: MatcherOptions) {
    this.#query = query;
    this.#withoutPatterns = new SpanEvaluator(query, (pattern) => {
      this.#expanders.set(pattern, expanderOf(pattern, options));
      return [];
    });
    this.field = this.#withoutPatterns.field;
    this.detail = { positions: true, payloads: this.#withoutPatterns.needsPayloads };
  }

  words(reader: FieldReader): TermOccurrences[] {
    return this.#evaluatorFor(reader).terms.flatMap((term) => (term.scored ? occurrencesOf(term, reader) : []));
  }

  match(reader: FieldReader, label: Label, marks: Marks | undefined): boolean {
    const evaluator = this.#evaluatorFor(reader);
    const words = evaluator.terms.map((term) => occurrencesOf(term, reader)[0]);
    const spans = evaluator.spans({
      positions: (termIndex) => positionsOf(words[termIndex]),
      payloads: (termIndex) => words[termIndex]?.occurrences.payloads,
    });
    if (marks) {
      for (const span of spans) {
        const group = marks.newGroup();
        for (const { termIndex, occurrence } of wordsOf(span)) {
          marks.addWord(label, words[termIndex], occurrence, group);
        }
      }
    }
    return spans.length > 0;
  }

  /** Patterns are expanded against the document's own terms, which are far fewer than the index's. */
  #evaluatorFor(reader: FieldReader): SpanEvaluator {
    if (this.#expanders.size === 0) return this.#withoutPatterns;
    return new SpanEvaluator(this.#query, (pattern) => this.#expanders.get(pattern)?.(reader.vector(true)) ?? []);
  }
}

/** One entry, or none if the document lacks the term. */
function occurrencesOf({ term, unstemmed }: SpanTerm, reader: FieldReader): TermOccurrences[] {
  return lookUp(reader.vector(unstemmed), [term], unstemmed);
}
