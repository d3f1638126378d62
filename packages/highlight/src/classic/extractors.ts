import type { TokenStream } from "@limn/analysis";
import { checked, checkOptions, named, STRING } from "@limn/base";
import { queryTerms } from "@limn/query";
import type { TermStatistics } from "../sources.ts";
import { checkedPart } from "../tokens/token-list.ts";
import { ClauseTerms, type StreamExtent, StreamedField, type StreamedFieldOptions } from "./clause-terms.ts";
import {
  type ClauseSelection,
  clausesOf,
  type HighlightQuery,
  type MarkedClause,
  SELECTION_OPTIONS,
  standsForPattern,
} from "./query-clauses.ts";
import { maxWeight, scaled, WeightedSpanTerm, WeightedTerm } from "./weighted-terms.ts";

export interface IdfOptions {
  /** From `index.statistics`: rare terms then weigh more. It needs `field`. */
  statistics?: TermStatistics;
  field?: string;
}

/** Lists the terms that a query spells out. A pattern has none until it meets a text. */
export const QueryTermExtractor = {
  /** One entry for each mention of a term, weighted by the boosts around it. */
  getTerms(query: HighlightQuery, options: ClauseSelection = {}): WeightedTerm[] {
    checkOptions("getTerms", options, named(...SELECTION_OPTIONS));
    return literalTerms(clausesOf(query, options), () => 1);
  },

  /** The terms of `field`, with each weight multiplied by the term's IDF. */
  getIdfWeightedTerms(query: HighlightQuery, options: ClauseSelection & Required<IdfOptions>): WeightedTerm[] {
    checkOptions("getIdfWeightedTerms", options, named(...SELECTION_OPTIONS, "statistics"));
    checkedPart("statistics", options.statistics, "documentFrequency");
    return literalTerms(clausesOf(query, options), idfFactorOf(options));
  },
};

/** The factor by which a term's weight is multiplied. */
export type IdfFactor = (term: string) => number;

export function idfFactorOf({ statistics, field }: IdfOptions): IdfFactor {
  if (statistics === undefined) return () => 1;
  checkedPart("statistics", statistics, "documentFrequency");
  const name = checked("With statistics, field", field as string, STRING);
  return (term) => inverseDocumentFrequency(statistics.documentFrequency(name, term), statistics);
}

/** The measure of rarity that Lucene's highlighter uses. It is not BM25's. */
function inverseDocumentFrequency(frequency: number, { documentCount }: TermStatistics): number {
  const documents = Math.max(documentCount, 1);
  // A frequency may still count deleted documents, and a weight below 0 would hide the term.
  return Math.fround(Math.log(documents / (Math.min(frequency, documents) + 1)) + 1);
}

export function literalTerms(clauses: readonly MarkedClause[], idf: IdfFactor): WeightedTerm[] {
  return clauses.flatMap((clause) =>
    "query" in clause
      ? queryTerms(clause.query).map(({ term }) => new WeightedTerm(clause.boost * idf(term), term))
      : clause.customTerms.map(({ weight, term }) => new WeightedTerm(clause.boost * weight * idf(term), term)),
  );
}

/** The greatest weight of a term. A pattern is taken to find one that only one document has. */
export function topWeight(clauses: readonly MarkedClause[], options: IdfOptions): number {
  const rarest = options.statistics ? inverseDocumentFrequency(1, options.statistics) : 1;
  const ofLiterals = maxWeight(literalTerms(clauses, idfFactorOf(options)));
  return clauses
    .filter(standsForPattern)
    .reduce((top, { boost }) => Math.max(top, Math.fround(boost * rarest)), ofLiterals);
}

/** Which parts of a query are marked, and how their terms are weighed. */
export interface ExtractorOptions extends ClauseSelection, StreamedFieldOptions, IdfOptions {}

/** All that a scorer takes, less `usePayloads`. */
export function termOptionNames(): (keyof Omit<ExtractorOptions, "usePayloads">)[] {
  return [...SELECTION_OPTIONS, "statistics", "expandMultiTermQuery", "analyzer"];
}

export interface ExtractionOptions extends StreamExtent {
  /** Multiplies every weight. Default 1. */
  readonly boost?: number;
}

/** Finds the terms of a query that are to be marked in a token stream, and the positions at which they count. */
export class WeightedSpanTermExtractor {
  readonly #options: ExtractorOptions;
  readonly #idf: IdfFactor;
  readonly #finder = new ClauseTerms();

  constructor(options: ExtractorOptions = {}) {
    checkOptions("WeightedSpanTermExtractor", options, named(...termOptionNames(), "usePayloads"));
    this.#options = { ...options };
    this.#idf = idfFactorOf(options);
  }

  /** By term. The stream is read only if the query has a phrase, a span or a pattern, and is reset afterwards. */
  getWeightedSpanTerms(
    query: HighlightQuery,
    tokens: TokenStream,
    options: ExtractionOptions = {},
  ): Map<string, WeightedSpanTerm> {
    checkOptions("getWeightedSpanTerms", options, named("boost", "text", "analyzer", "maxDocCharsToAnalyze"));
    const field = new StreamedField(checkedPart("The token stream", tokens, "next", "reset"), options, this.#options);
    const terms = new Map<string, WeightedSpanTerm>();
    for (const clause of clausesOf({ type: "constantScore", query, boost: options.boost }, this.#options)) {
      const found =
        "query" in clause
          ? this.#finder.termsOf(clause.query, clause.boost, field)
          : clause.customTerms.map((term) => scaled(term, clause.boost));
      for (const term of found) terms.set(term.term, combined(terms.get(term.term), term));
    }
    for (const [text, term] of terms) terms.set(text, scaled(term, this.#idf(text)));
    return terms;
  }
}

/**
 * A term that any clause wants everywhere is marked everywhere. As in Lucene, it has the weight of the last such clause
 * or else of the first phrase; but a clause of weight 0 does not hide what another has found.
 */
function combined(known: WeightedSpanTerm | undefined, added: WeightedSpanTerm): WeightedSpanTerm {
  if (known === undefined || known.weight <= 0) return added;
  if (added.weight <= 0) return known;
  return new WeightedSpanTerm(added.positionSensitive ? known.weight : added.weight, known.term, {
    positionSpans: known.positionSpans.concat(added.positionSpans),
    positionSensitive: known.positionSensitive && added.positionSensitive,
  });
}
