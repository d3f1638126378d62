import { anyWordMatcher, type FieldMatcher } from "../../matching/field-matcher.ts";
import { lookUp } from "../../matching/marks.ts";
import { resolveEquality } from "../../parser/query-object.ts";
import { slotsQuery } from "../../parser/text-queries.ts";
import { holdsTerms } from "../../parser/value-queries.ts";
import { FrequencyPlan, maxDocFreq, openGroups } from "../../plans/frequency-plan.ts";
import { type Explanation, explainBy, type Plan } from "../../plans/plan.ts";
import { ScoredField } from "../../plans/scored-field.ts";
import type { FrequencySource } from "../../scorers/frequency-scorer.ts";
import type { Scorer } from "../../scorers/scorer.ts";
import { TermScorer } from "../../scorers/term-scorer.ts";
import type { FoundTerm } from "../../terms/found-terms.ts";
import type { Kind } from "../kind.ts";
import { anyOf } from "../query.ts";
import type { SynonymQuery, TermQuery } from "./query.ts";

export const term: Kind<TermQuery> = {
  properties: ["field", "term"],
  check: (object, { scope }) => scope.counted(resolveEquality(object.get("term"), object.field(scope))),
  describe: ({ field, term }) => `${field}:${term}`,
  terms: ({ term }) => [term],
  match: ({ field, term }) => termsMatcher(field, [term]),
  plan(query, search, boost) {
    const field = ScoredField.named(search, query.field, boost);
    const found = field.find(query.term);
    return new TermPlan(field, found, found.docFreq);
  },
};

export const synonym: Kind<SynonymQuery> = {
  properties: ["field", "terms"],
  check(object, { scope }) {
    const target = object.field(scope);
    const terms = object.get("terms");
    if (!holdsTerms(target)) return scope.counted(anyOf(terms.filledList((value) => resolveEquality(value, target))));
    return scope.counted(slotsQuery(target.name, [{ terms: terms.distinctStrings(), position: 0 }], 0, false));
  },
  describe: describeSynonyms,
  terms: ({ terms }) => terms,
  match: ({ field, terms }) => termsMatcher(field, terms),
  plan(query, search, boost) {
    const field = ScoredField.named(search, query.field, boost);
    const terms = [...new Set(query.terms)].map((term) => field.find(term));
    const sourceIn = (segment: number): FrequencySource | undefined => {
      const cursors = openGroups([() => field.openAll(terms, segment)]);
      return cursors && { cursors, mostPerOccurrence: 1, frequency: () => cursors[0].freq() };
    };
    return new FrequencyPlan(field, field.idf(maxDocFreq(terms)), sourceIn, () => describeSynonyms(query));
  },
};

function describeSynonyms({ field, terms }: SynonymQuery): string {
  return `${field}:synonym(${terms.join(", ")})`;
}

function termsMatcher(field: string, terms: readonly string[]): FieldMatcher {
  return anyWordMatcher(field, (reader) => lookUp(reader.vector(false), terms, false));
}

export class TermPlan implements Plan {
  readonly matchCount: number;
  readonly #field: ScoredField;
  readonly #term: FoundTerm;
  readonly #idf: number;

  constructor(field: ScoredField, term: FoundTerm, docFreq: number) {
    this.matchCount = term.docFreq;
    this.#field = field;
    this.#term = term;
    this.#idf = field.idf(docFreq);
  }

  scorer(segment: number): Scorer | undefined {
    const postings = this.#field.open(this.#term, segment);
    return postings && new TermScorer(postings, this.#field.weighting(segment, this.#idf));
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => {
      const field = this.#field;
      const postings = field.open(this.#term, segment);
      postings?.advance(doc);
      const term = `${field.field.name}:${this.#term.term}`;
      return { description: `${term}: ${field.describe(segment, doc, this.#idf, postings?.freq() ?? 0)}`, details: [] };
    });
  }
}
