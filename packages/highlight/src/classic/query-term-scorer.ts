import type { Token, TokenStream } from "@limn/analysis";
import { checkedOptions } from "../tokens/arguments.ts";
import { FragmentTally } from "./fragment-tally.ts";
import { LeafFinder } from "./leaf-finder.ts";
import type { Scorer, ScoringContext } from "./parts.ts";
import { type HighlightQuery, hasPattern, type Leaf, leavesOf } from "./query-leaves.ts";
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
  readonly #leaves: readonly Leaf[];
  readonly #spelled: readonly WeightedTerm[];
  readonly #finder = new LeafFinder({ phrases: false });
  readonly #tally = new FragmentTally();
  #terms: ReadonlyMap<string, WeightedTerm>;

  /** Takes a parsed query, or the terms themselves. */
  constructor(source: HighlightQuery | readonly WeightedTerm[], options: QueryTermScorerOptions = {}) {
    checkedOptions("QueryTermScorer", options, termOptionNames());
    this.#options = { ...options };
    this.#leaves = isTermList(source) ? [] : leavesOf(source, options);
    this.#spelled = isTermList(source) ? source : spelledTerms(this.#leaves, rarityOf(options));
    this.#terms = heaviestByTerm(this.#spelled);
    this.maxTermWeight = isTermList(source) ? maxWeight(source) : topWeight(this.#leaves, options);
  }

  /** Reads the stream only to learn which of its terms the query's patterns stand for. */
  init(tokens: TokenStream, context?: ScoringContext): undefined {
    const field = new StreamedField(tokens, context ?? {}, this.#options);
    const rarity = rarityOf(this.#options);
    const expanded = this.#leaves
      .flatMap((leaf) => (hasPattern(leaf) ? this.#finder.termsOf(leaf.query, leaf.boost, field) : []))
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
