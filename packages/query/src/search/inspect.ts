import type { DocumentAddress, Snapshot } from "@limn/index";
import type { FuzzyQuery, Query } from "../tree/query.ts";
import type { Explanation } from "./plans/plan.ts";
import { planQuery } from "./plans/plan-query.ts";
import { Search } from "./search.ts";
import { closestTerms } from "./terms/found-terms.ts";

/** Undefined if the document does not match. */
export function explainQuery(
  snapshot: Snapshot,
  query: Query,
  { entry, doc }: DocumentAddress,
): Explanation | undefined {
  const search = new Search(snapshot);
  try {
    return planQuery(search, query, 1).explain(snapshot.segments.indexOf(entry), doc);
  } finally {
    search.release();
  }
}

/** The terms that a fuzzy query stands for in a search. */
export function fuzzyTerms(snapshot: Snapshot, query: FuzzyQuery): string[] {
  const { wordsNumber } = snapshot.schema.field(query.field);
  return closestTerms(new Search(snapshot), wordsNumber, query).map(({ term }) => term);
}
