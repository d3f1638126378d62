import type { Token, TokenStream } from "@limn/analysis";
import { checkOptions, named } from "@limn/base";
import { FragmentTally } from "./fragment-tally.ts";
import type { Scorer, ScoringContext } from "./parts.ts";
import { clausesOf, type HighlightQuery } from "./query-clauses.ts";
import { topWeight } from "./query-term-extractor.ts";
import { type ExtractorOptions, termOptionNames, WeightedSpanTermExtractor } from "./weighted-span-term-extractor.ts";
import {
  heaviestByTerm,
  isTermList,
  maxWeight,
  type PositionSpan,
  type WeightedSpanTerm,
  type WeightedTerm,
} from "./weighted-terms.ts";

/** Marks the words of a phrase or a span only where they match. A fragment scores the weights of its distinct terms. */
export class QueryScorer implements Scorer {
  /** The most that a term can weigh, for a gradient's `maxScore`. */
  readonly maxTermWeight: number;
  readonly #extract: (tokens: TokenStream, context?: ScoringContext) => ReadonlyMap<string, WeightedSpanTerm>;
  readonly #tally = new FragmentTally();
  #terms: ReadonlyMap<string, WeightedSpanTerm> = new Map();

  /** Takes a parsed query, or the terms themselves. */
  constructor(source: HighlightQuery | readonly WeightedTerm[], options: ExtractorOptions = {}) {
    checkOptions("QueryScorer", options, named(...termOptionNames(), "usePayloads"));
    if (isTermList(source)) {
      this.#terms = heaviestByTerm(source);
      this.#extract = () => this.#terms;
      this.maxTermWeight = maxWeight(source);
    } else {
      this.maxTermWeight = topWeight(clausesOf(source, options), options);
      const extractor = new WeightedSpanTermExtractor(options);
      this.#extract = (tokens, context) => extractor.getWeightedSpanTerms(source, tokens, context);
    }
  }

  init(tokens: TokenStream, context?: ScoringContext): undefined {
    this.#terms = this.#extract(tokens, context);
  }

  startFragment(): void {
    this.#tally.clear();
  }

  getTokenScore({ term, position }: Token): number {
    const weighted = this.#terms.get(term);
    if (!weighted || (weighted.positionSensitive && !weighted.checkPosition(position))) return 0;
    return this.#tally.add(weighted);
  }

  getFragmentScore(): number {
    return this.#tally.score;
  }

  /** The term's weight and spans in the current text; undefined if it is not marked there. */
  getWeightedSpanTerm(term: string): WeightedSpanTerm | undefined {
    return this.#terms.get(term);
  }

  /** @internal The spans of all terms in the current text. */
  get positionSpans(): PositionSpan[] {
    return [...this.#terms.values()].flatMap((term) => term.positionSpans);
  }
}
