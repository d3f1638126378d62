import type { Query, RangeQuery } from "../tree/query.ts";

/** Whether a range bounds terms, as opposed to numbers or nothing at all. */
export function boundsTerms({ gt, gte, lt, lte }: RangeQuery): boolean {
  return [gt, gte, lt, lte].some((bound) => typeof bound === "string");
}

/** How many parts of the query can be marked: every `clause` of a match is below this. */
export function clauseCount(query: Query): number {
  switch (query.type) {
    case "boolean":
      return countOfGroup([...(query.must ?? []), ...(query.should ?? [])], query.oneClause);
    case "disMax":
      return countOfGroup(query.queries, query.oneClause);
    case "constantScore":
      return countOfGroup([query.query], query.oneClause);
    case "range":
      return boundsTerms(query) ? 1 : 0;
    case "exists":
    case "ids":
    case "matchAll":
    case "matchNone":
      return 0;
    default:
      return 1;
  }
}

function countOfGroup(queries: readonly Query[], oneClause: boolean = false): number {
  const count = queries.reduce((sum, query) => sum + clauseCount(query), 0);
  return oneClause ? Math.min(count, 1) : count;
}
