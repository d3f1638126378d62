import type { BooleanQuery, DisMaxQuery, FuzzyQuery, MultiTermQuery, PhraseQuery, Query, SpanQuery } from "@limn/query";
import { Bm25 } from "./bm25.ts";
import type { AnalysedDocument, Field } from "./documents.ts";
import { accepts, closestVariants, inRange } from "./patterns.ts";
import { type Found, findPhrase, termsOfSlots } from "./phrases.ts";
import { findSpans, soughtBy } from "./spans.ts";
import type { Mark } from "./words.ts";

export interface Verdict {
  score: number;
  /** The text that made the document match, in no order and maybe repeated. */
  marks: readonly Mark[];
}

/** Undefined if the document does not match. */
export type Judge = (document: AnalysedDocument) => Verdict | undefined;

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
const scoresOf = (verdicts: readonly Verdict[]) => verdicts.map(({ score }) => score);
const marksOf = (verdicts: readonly Verdict[]) => verdicts.flatMap(({ marks }) => marks);
const held = (judges: readonly Judge[], document: AnalysedDocument) => judges.flatMap((judge) => judge(document) ?? []);

/** The meaning of every kind of query, stated for one document at a time. */
export class Judges {
  readonly #fields: ReadonlyMap<string, Field>;
  readonly #documents: readonly AnalysedDocument[];
  readonly #similarities = new Map<string, Bm25>();

  /** @param documents All that the statistics count, so also those deleted and not yet merged away. */
  constructor(fields: ReadonlyMap<string, Field>, documents: readonly AnalysedDocument[]) {
    this.#fields = fields;
    this.#documents = documents;
  }

  of(query: Query, outerBoost = 1): Judge {
    const fieldBoost = "field" in query && query.type !== "spanTerm" ? this.#boostOf(query.field) : 1;
    const boost = outerBoost * (query.boost ?? 1) * fieldBoost;
    const where =
      (holds: (document: AnalysedDocument) => boolean): Judge =>
      (document) =>
        holds(document) ? { score: boost, marks: [] } : undefined;
    switch (query.type) {
      case "boolean":
        return this.#boolean(query, boost);
      case "disMax":
        return this.#disMax(query, boost);
      case "constantScore": {
        const inner = this.of(query.query);
        return (document) => held([inner], document).map(({ marks }) => ({ score: boost, marks }))[0];
      }
      case "matchAll":
      case "matchNone":
        return where(() => query.type === "matchAll");
      case "ids":
        return where(({ source }) => query.ids.includes(source.id));
      case "exists":
        return where((document) => document.words(query.field).length + document.values(query.field).length > 0);
      case "term":
      case "synonym": {
        const terms = query.type === "term" ? [query.term] : query.terms;
        return this.#anyOf(query.field, terms, boost * this.#bm25(query.field).blendedIdf(terms), false);
      }
      case "phrase":
        return this.#phrase(query, boost);
      case "fuzzy":
        return this.#fuzzy(query, boost);
      case "range":
      case "prefix":
      case "wildcard":
      case "regexp":
        if (query.type !== "range" || this.#hasTerms(query.field)) return this.#pattern(query, boost);
        return where((document) => document.values(query.field).some((value) => inRange(value, query)));
      default:
        return this.#span(query, boost);
    }
  }

  /** The words before stemming that a pattern stands for. */
  expand(query: MultiTermQuery): string[] {
    const vocabulary = this.#bm25(query.field).vocabulary();
    if (query.type === "fuzzy") return closestVariants(query, vocabulary).map(({ term }) => term);
    return vocabulary.filter((term) => accepts(query, term));
  }

  #boolean(query: BooleanQuery, boost: number): Judge {
    const [must, should, filter, mustNot] = [query.must, query.should, query.filter, query.mustNot].map(
      (clauses = []) => clauses.map((clause) => this.of(clause, boost)),
    );
    return (document) => {
      if (!filter.every((judge) => judge(document)) || mustNot.some((judge) => judge(document))) return undefined;
      const [required, optional] = [held(must, document), held(should, document)];
      if (required.length < must.length || optional.length < (query.minimumShouldMatch ?? 0)) return undefined;
      const verdicts = [...required, ...optional];
      if (verdicts.length + filter.length === 0) return undefined;
      return { score: sum(scoresOf(verdicts)), marks: marksOf(verdicts) };
    };
  }

  #disMax({ queries, tieBreaker = 0 }: DisMaxQuery, boost: number): Judge {
    const judges = queries.map((query) => this.of(query, boost));
    return (document) => {
      const verdicts = held(judges, document);
      const [best, ...others] = scoresOf(verdicts).sort((a, b) => b - a);
      return verdicts.length > 0 ? { score: best + tieBreaker * sum(others), marks: marksOf(verdicts) } : undefined;
    };
  }

  #anyOf(field: string, terms: readonly string[], weight: number, unstemmed: boolean): Judge {
    const isKeyword = this.#fields.get(field)?.type === "keyword";
    return this.#byFrequency(field, weight, (document) => {
      const marks = document.words(field, unstemmed).ofAny(terms);
      // A keyword that an array repeats counts once.
      return { frequency: isKeyword ? new Set(marks.map(({ term }) => term)).size : marks.length, marks };
    });
  }

  #pattern(query: MultiTermQuery, boost: number): Judge {
    const terms = new Set(this.expand(query));
    return (document) => {
      const marks = document.words(query.field, true).all.filter(({ term }) => terms.has(term));
      return marks.length > 0 ? { score: boost, marks } : undefined;
    };
  }

  #fuzzy(query: FuzzyQuery, boost: number): Judge {
    const bm25 = this.#bm25(query.field);
    const variants = closestVariants(query, bm25.vocabulary());
    const idf = bm25.blendedIdf(
      variants.map(({ term }) => term),
      true,
    );
    const weights = variants.map(({ similarity }) => boost * similarity * idf);
    const judges = variants.map(({ term }, index) => this.#anyOf(query.field, [term], weights[index], true));
    const exact = variants.findIndex(({ term }) => term === query.term);
    // No variant scores as much as its weight, so this much more puts the exact word first.
    const lead = Math.max(0, ...weights.toSpliced(exact, 1));
    return (document) => {
      const verdicts = held(judges, document);
      if (verdicts.length === 0) return undefined;
      const marks = marksOf(verdicts);
      if (exact < 0) return { score: sum(scoresOf(verdicts)), marks };
      const itself = judges[exact](document);
      return { score: itself ? itself.score + lead : Math.max(...scoresOf(verdicts)), marks };
    };
  }

  #phrase(query: PhraseQuery, boost: number): Judge {
    const { field } = query;
    const bm25 = this.#bm25(field);
    const idfs = termsOfSlots(query).map((terms, slot) => {
      if (!query.prefix || slot < query.terms.length - 1) {
        return sum([...new Set(terms)].map((term) => bm25.blendedIdf([term])));
      }
      return bm25.blendedIdf(
        terms.flatMap((prefix) => this.expand({ type: "prefix", field, prefix })),
        true,
      );
    });
    const find = (document: AnalysedDocument) => findPhrase(query, document.words(field), document.words(field, true));
    return this.#byFrequency(field, boost * sum(idfs), find);
  }

  #span(query: SpanQuery, boost: number): Judge {
    const sought = soughtBy(query);
    if (sought.length === 0) return () => undefined;
    const { field } = sought[0].type === "spanTerm" ? sought[0] : sought[0].match;
    const expansions = new Map<MultiTermQuery, string[]>();
    const expand = (pattern: MultiTermQuery) =>
      expansions.get(pattern) ?? expansions.set(pattern, this.expand(pattern)).get(pattern) ?? [];
    const terms = new Set(sought.flatMap((part) => (part.type === "spanTerm" ? part.term : [])));
    const expanded = new Set(sought.flatMap((part) => (part.type === "spanTerm" ? [] : expand(part.match))));
    const definition = this.#fields.get(field);
    // Without a stemmer, a word that a pattern stands for is the same term as that word named outright.
    if (definition?.type === "text" && !definition.analysis.unstemmed) for (const term of terms) expanded.delete(term);
    const bm25 = this.#bm25(field);
    const idfOf = (set: Set<string>, unstemmed: boolean) =>
      sum([...set].map((term) => bm25.blendedIdf([term], unstemmed)));
    const weight = boost * this.#boostOf(field) * (idfOf(terms, false) + idfOf(expanded, true));
    return this.#byFrequency(field, weight, (document) =>
      findSpans(query, { indexed: document.words(field), unstemmed: document.words(field, true), expand }),
    );
  }

  #byFrequency(field: string, weight: number, find: (document: AnalysedDocument) => Found): Judge {
    const bm25 = this.#bm25(field);
    return (document) => {
      const { frequency, marks } = find(document);
      return frequency > 0 ? { score: bm25.score(weight, frequency, document), marks } : undefined;
    };
  }

  #bm25(field: string): Bm25 {
    const bm25 = this.#similarities.get(field) ?? new Bm25(field, this.#fields.get(field), this.#documents);
    this.#similarities.set(field, bm25);
    return bm25;
  }

  #boostOf(field: string): number {
    return this.#fields.get(field)?.boost ?? 1;
  }

  #hasTerms(field: string): boolean {
    return ["text", "keyword"].includes(this.#fields.get(field)?.type ?? "");
  }
}
