import { checked, checkOptions, named, STRING } from "@limn/base";
import { queryTerms } from "@limn/query";
import type { TermStatistics } from "../sources.ts";
import { checkedPart } from "../tokens/arguments.ts";
import {
  type ClauseSelection,
  clausesOf,
  type HighlightQuery,
  type MarkedClause,
  SELECTION_OPTIONS,
  standsForPattern,
} from "./query-clauses.ts";
import { maxWeight, WeightedTerm } from "./weighted-terms.ts";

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
    return spelledTerms(clausesOf(query, options), () => 1);
  },

  /** The terms of `field`, with each weight multiplied by the term's IDF. */
  getIdfWeightedTerms(query: HighlightQuery, options: ClauseSelection & Required<IdfOptions>): WeightedTerm[] {
    checkOptions("getIdfWeightedTerms", options, named(...SELECTION_OPTIONS, "statistics"));
    checkedPart("statistics", options.statistics, "documentFrequency");
    return spelledTerms(clausesOf(query, options), rarityOf(options));
  },
};

/** The factor by which a term's weight is multiplied. */
export type Rarity = (term: string) => number;

export function rarityOf({ statistics, field }: IdfOptions): Rarity {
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

export function spelledTerms(clauses: readonly MarkedClause[], rarity: Rarity): WeightedTerm[] {
  return clauses.flatMap((clause) =>
    "query" in clause
      ? queryTerms(clause.query).map(({ term }) => new WeightedTerm(clause.boost * rarity(term), term))
      : clause.customTerms.map(({ weight, term }) => new WeightedTerm(clause.boost * weight * rarity(term), term)),
  );
}

/** The greatest weight of a term. A pattern is taken to find one that only one document has. */
export function topWeight(clauses: readonly MarkedClause[], options: IdfOptions): number {
  const rarest = options.statistics ? inverseDocumentFrequency(1, options.statistics) : 1;
  const ofSpelled = maxWeight(spelledTerms(clauses, rarityOf(options)));
  return clauses
    .filter(standsForPattern)
    .reduce((top, { boost }) => Math.max(top, Math.fround(boost * rarest)), ofSpelled);
}
