import type { Token, TokenStream } from "@limn/analysis";
import { checkOptions, named } from "@limn/base";
import { ClauseTerms } from "./clause-terms.ts";
import { FragmentTally } from "./fragment-tally.ts";
import type { Scorer, ScoringContext } from "./parts.ts";
import { clausesOf, type HighlightQuery, type MarkedClause, standsForPattern } from "./query-clauses.ts";
import { rarityOf, spelledTerms, topWeight } from "./query-term-extractor.ts";
import { StreamedField } from "./streamed-field.ts";
import { type ExtractorOptions, termOptionNames } from "./weighted-span-term-extractor.ts";
import { heaviestByTerm, isTermList, maxWeight, scaled, type WeightedTerm } from "./weighted-terms.ts";

export type QueryTermScorerOptions = Omit<ExtractorOptions, "usePayloads">;

/** Marks the words of a query wherever they stand. A fragment scores the weights of its distinct terms. */
export class QueryTermScorer implements Scorer {
  /** The most that a term can weigh, for a gradient's `maxScore`. */
  readonly maxTermWeight: number;
  readonly #options: QueryTermScorerOptions;
  readonly #clauses: readonly MarkedClause[];
  readonly #spelled: readonly WeightedTerm[];
  readonly #finder = new ClauseTerms({ phrases: false });
  readonly #tally = new FragmentTally();
  #terms: ReadonlyMap<string, WeightedTerm>;

  /** Takes a parsed query, or the terms themselves. */
  constructor(source: HighlightQuery | readonly WeightedTerm[], options: QueryTermScorerOptions = {}) {
    checkOptions("QueryTermScorer", options, named(...termOptionNames()));
    this.#options = { ...options };
    this.#clauses = isTermList(source) ? [] : clausesOf(source, options);
    this.#spelled = isTermList(source) ? source : spelledTerms(this.#clauses, rarityOf(options));
    this.#terms = heaviestByTerm(this.#spelled);
    this.maxTermWeight = isTermList(source) ? maxWeight(source) : topWeight(this.#clauses, options);
  }

  /** Reads the stream only to learn which of its terms the query's patterns stand for. */
  init(tokens: TokenStream, context?: ScoringContext): undefined {
    const field = new StreamedField(tokens, context ?? {}, this.#options);
    const rarity = rarityOf(this.#options);
    const expanded = this.#clauses
      .flatMap((clause) => (standsForPattern(clause) ? this.#finder.termsOf(clause.query, clause.boost, field) : []))
      .map((term) => scaled(term, rarity(term.term)));
    this.#terms = heaviestByTerm([...this.#spelled, ...expanded]);
  }

  startFragment(): void {
    this.#tally.clear();
  }

  getTokenScore({ term }: Token): number {
    const weighted = this.#terms.get(term);
    return weighted ? this.#tally.add(weighted) : 0;
  }

  getFragmentScore(): number {
    return this.#tally.score;
  }
}
