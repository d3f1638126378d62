import type { Query } from "./query.ts";

export function boosted<Q extends Query>(query: Q, boost: number): Q {
  return boost === 1 ? query : { ...query, boost: (query.boost ?? 1) * boost };
}

/** The ways in which one typed word may match, as one clause. Their scores add up. */
export function anyOf(ways: readonly Query[]): Query {
  if (ways.length === 1) return ways[0];
  const should: Query[] = [];
  for (const way of ways) {
    if (way.type === "boolean" && way.oneClause && way.boost === undefined) should.push(...(way.should ?? []));
    else if (way.type !== "matchNone") should.push(way);
  }
  if (should.length > 1) return { type: "boolean", should, oneClause: true };
  return should[0] ?? { type: "matchNone" };
}

/** Makes a query that only excludes match all the other documents, with a score of 0. */
export function allButExcluded(query: Query): Query {
  if (query.type !== "boolean" || !query.mustNot?.length) return query;
  if (query.must?.length || query.should?.length || query.filter?.length) return query;
  return { ...query, filter: [{ type: "matchAll" }] };
}
