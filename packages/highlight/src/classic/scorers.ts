import type { Token, TokenStream } from "@limn/analysis";
import { checkOptions, named } from "@limn/base";
import { ClauseTerms, StreamedField } from "./clause-terms.ts";
import {
  type ExtractorOptions,
  idfFactorOf,
  literalTerms,
  termOptionNames,
  topWeight,
  WeightedSpanTermExtractor,
} from "./extractors.ts";
import type { Scorer, ScoringContext } from "./parts.ts";
import { clausesOf, type HighlightQuery, type MarkedClause, standsForPattern } from "./query-clauses.ts";
import {
  heaviestByTerm,
  isTermList,
  maxWeight,
  type PositionSpan,
  scaled,
  type WeightedSpanTerm,
  type WeightedTerm,
} from "./weighted-terms.ts";

/** Marks the words of a phrase or a span only where they match. A fragment scores the weights of its distinct terms. */
export class QueryScorer implements Scorer {
  /** The most that a term can weigh, for a gradient's `maxScore`. */
  readonly maxTermWeight: number;
  readonly #extract: (tokens: TokenStream, context?: ScoringContext) => ReadonlyMap<string, WeightedSpanTerm>;
  readonly #fragment = new FragmentScore();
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
    this.#fragment.clear();
  }

  getTokenScore({ term, position }: Token): number {
    const weighted = this.#terms.get(term);
    if (!weighted || (weighted.positionSensitive && !weighted.checkPosition(position))) return 0;
    return this.#fragment.add(weighted);
  }

  getFragmentScore(): number {
    return this.#fragment.score;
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

/** The options of a `QueryScorer`, without `usePayloads`. */
export type QueryTermScorerOptions = Omit<ExtractorOptions, "usePayloads">;

/** Marks the words of a query wherever they stand. A fragment scores the weights of its distinct terms. */
export class QueryTermScorer implements Scorer {
  /** The most that a term can weigh, for a gradient's `maxScore`. */
  readonly maxTermWeight: number;
  readonly #options: QueryTermScorerOptions;
  readonly #clauses: readonly MarkedClause[];
  readonly #spelled: readonly WeightedTerm[];
  readonly #finder = new ClauseTerms({ phrases: false });
  readonly #fragment = new FragmentScore();
  #terms: ReadonlyMap<string, WeightedTerm>;

  /** Takes a parsed query, or the terms themselves. */
  constructor(source: HighlightQuery | readonly WeightedTerm[], options: QueryTermScorerOptions = {}) {
    checkOptions("QueryTermScorer", options, named(...termOptionNames()));
    this.#options = { ...options };
    this.#clauses = isTermList(source) ? [] : clausesOf(source, options);
    this.#spelled = isTermList(source) ? source : literalTerms(this.#clauses, idfFactorOf(options));
    this.#terms = heaviestByTerm(this.#spelled);
    this.maxTermWeight = isTermList(source) ? maxWeight(source) : topWeight(this.#clauses, options);
  }

  /** Reads the stream only to learn which of its terms the query's patterns stand for. */
  init(tokens: TokenStream, context?: ScoringContext): undefined {
    const field = new StreamedField(tokens, context ?? {}, this.#options);
    const idf = idfFactorOf(this.#options);
    const expanded = this.#clauses
      .flatMap((clause) => (standsForPattern(clause) ? this.#finder.termsOf(clause.query, clause.boost, field) : []))
      .map((term) => scaled(term, idf(term.term)));
    this.#terms = heaviestByTerm([...this.#spelled, ...expanded]);
  }

  startFragment(): void {
    this.#fragment.clear();
  }

  getTokenScore({ term }: Token): number {
    const weighted = this.#terms.get(term);
    return weighted ? this.#fragment.add(weighted) : 0;
  }

  getFragmentScore(): number {
    return this.#fragment.score;
  }
}

/** The score of a fragment: the sum of the weights of its distinct terms, so that variety beats repetition. */
class FragmentScore {
  readonly #seen = new Set<string>();
  #score = 0;

  get score(): number {
    return this.#score;
  }

  clear(): void {
    this.#seen.clear();
    this.#score = 0;
  }

  /** Gives the score of the token, which is its term's weight however often that has been seen. */
  add({ term, weight }: WeightedTerm): number {
    if (!this.#seen.has(term)) this.#score = Math.fround(this.#score + weight);
    this.#seen.add(term);
    return weight;
  }
}
