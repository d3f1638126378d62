import { type Column, type InvertedField, ranksBetween, type ValueOrder } from "@limn/index";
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
  const matchCount = column.isMultiValued ? undefined : end - start;
  return setOf(end - start, matchCount, tested, () => docsOfRanks(search, docCount, order, start, end));
}

/** The documents that have any term in a field. `tested` must find the same. */
export function withAnyTerm(search: SearchContext, field: InvertedField, tested: DocIdSet): DocIdSet | undefined {
  const { docCount, totalFreq, termCount } = field.info;
  if (docCount === 0) return undefined;
  return setOf(totalFreq + termCount, docCount, tested, () => {
    const builder = new DocIdSetBuilder(search, tested.cost);
    for (const cursor = field.terms(); cursor.next(); search.deadline.tick()) builder.addTerm(field, cursor.info());
    return builder.build() as DocIdSet;
  });
}

function setOf(listCost: number, matchCount: number | undefined, tested: DocIdSet, list: () => DocIdSet): DocIdSet {
  if (matchCount === tested.cost) return new FilteredDocIdSet(matchCount);
  return listCost <= FEW_MATCHES ? list() : new LazyDocIdSet(listCost, matchCount, tested, list);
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
 * Many matches, of which a search may need few: the first ten, or those that a rare term has too. So it tests
 * documents one by one until that has cost as much as listing all its matches would, and then lists them.
 * Whatever the search does, that is at most twice the cost of the better choice.
 */
class LazyDocIdSet implements DocIdSet {
  readonly cost: number;
  readonly minCount: number;
  readonly isCountExact: boolean;
  readonly #list: () => DocIdSet;
  #set: DocIdSet;
  /** Infinite once the matches are listed. */
  #testsLeft: number;

  constructor(listCost: number, matchCount: number | undefined, tested: DocIdSet, list: () => DocIdSet) {
    this.#testsLeft = listCost;
    this.cost = matchCount ?? listCost;
    this.minCount = matchCount ?? 1;
    this.isCountExact = matchCount !== undefined;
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
