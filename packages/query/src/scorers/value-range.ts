import { type Column, ranksBetween, type ValueOrder } from "@limn/index";
import type { SearchContext } from "../search-context.ts";
import { type DocIdSet, DocIdSetBuilder, FilteredDocIdSet } from "./doc-id-sets.ts";
import type { ScoredDocs } from "./scorer.ts";

/** So few matches are listed at once, since a list also tells a conjunction where to leap to. */
const FEW_MATCHES = 256;

/** The documents with a value from `low` to `high`, both included. Undefined if there is known to be none. */
export function valueRange(search: SearchContext, column: Column, low: number, high: number): DocIdSet | undefined {
  const { order, docCount } = column;
  const tested = new FilteredDocIdSet(docCount, (doc) => column.leastFrom(doc, low) <= high);
  if (!order) return tested;
  const [start, end] = ranksBetween(order, low, high);
  if (start === end) return undefined;
  if (end - start === docCount && !column.isMultiValued) return new FilteredDocIdSet(docCount);
  const list = (): DocIdSet => docsOfRanks(search, docCount, order, start, end);
  return end - start <= FEW_MATCHES ? list() : new WideRange(end - start, !column.isMultiValued, tested, list);
}

function docsOfRanks(search: SearchContext, docCount: number, order: ValueOrder, start: number, end: number): DocIdSet {
  const builder = new DocIdSetBuilder(search, docCount);
  for (let rank = start; rank < end; rank++) {
    builder.addDocument(order.docAt(rank));
    search.deadline.tick();
  }
  return builder.build() as DocIdSet;
}

/**
 * A range with many matches, of which a search may need few: the first ten, or those that a rare term has too. So it
 * tests documents in the column until that has cost as much as listing all its matches would, and then lists them.
 * Whatever the search does, that is at most twice the cost of the better choice.
 */
class WideRange implements DocIdSet {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact: boolean;
  readonly #list: () => DocIdSet;
  #set: DocIdSet;
  /** Infinite once the matches are listed. */
  #testsLeft: number;

  constructor(valueCount: number, isOnePerDocument: boolean, tested: DocIdSet, list: () => DocIdSet) {
    this.cost = this.#testsLeft = valueCount;
    this.minCount = isOnePerDocument ? valueCount : 1;
    this.isCountExact = isOnePerDocument;
    this.#set = tested;
    this.#list = list;
  }

  next(target: number): number {
    return this.#set.next(target);
  }

  collect(from: number, to: number, minScore: number, out: ScoredDocs): void {
    this.#setFor(to - from).collect(from, to, minScore, out);
  }

  probe(batch: ScoredDocs, minScore: number, isRequired: boolean): void {
    this.#setFor(batch.count).probe(batch, minScore, isRequired);
  }

  #setFor(tests: number): DocIdSet {
    this.#testsLeft -= tests;
    if (this.#testsLeft < 0) {
      this.#set = this.#list();
      this.#testsLeft = Number.POSITIVE_INFINITY;
    }
    return this.#set;
  }
}
