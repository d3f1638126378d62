import type { TokenStream } from "@limn/analysis";
import { checkOptions, named } from "@limn/base";
import { checkedPart } from "../tokens/arguments.ts";
import { ClauseTerms } from "./clause-terms.ts";
import { type ClauseSelection, clausesOf, type HighlightQuery, SELECTION_OPTIONS } from "./query-clauses.ts";
import { type IdfOptions, type Rarity, rarityOf } from "./query-term-extractor.ts";
import { type StreamExtent, StreamedField, type StreamedFieldOptions } from "./streamed-field.ts";
import { scaled, WeightedSpanTerm } from "./weighted-terms.ts";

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
  readonly #rarity: Rarity;
  readonly #finder = new ClauseTerms();

  constructor(options: ExtractorOptions = {}) {
    checkOptions("WeightedSpanTermExtractor", options, named(...termOptionNames(), "usePayloads"));
    this.#options = { ...options };
    this.#rarity = rarityOf(options);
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
    for (const [text, term] of terms) terms.set(text, scaled(term, this.#rarity(text)));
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
