import type { Query } from "@limn/query";

const LISTS = ["must", "should", "filter", "mustNot", "queries", "clauses"];
const PARTS = ["query", "include", "exclude", "match"];
const OPTIONS = ["boost", "minimumShouldMatch", "tieBreaker", "positions"];

/** Queries one step simpler: a part in place of the whole, one clause or option fewer, or one part simpler. */
function* simpler(query: Query): Generator<Query> {
  for (const [key, value] of Object.entries(query)) {
    if (OPTIONS.includes(key)) yield { ...query, [key]: undefined };
    // The pattern of a span cannot take that span's place among other spans.
    if (PARTS.includes(key) && query.type !== "spanMultiTerm") {
      yield value;
      for (const part of simpler(value)) yield { ...query, [key]: part };
    }
    if (!LISTS.includes(key)) continue;
    const clauses: Query[] = value;
    for (const [index, clause] of clauses.entries()) {
      yield clause;
      if (query.type === "boolean" || clauses.length > 1) yield { ...query, [key]: clauses.toSpliced(index, 1) };
      for (const part of simpler(clause)) yield { ...query, [key]: clauses.with(index, part) };
    }
  }
}

/** Runs `check`. If it throws, so does this, for the simplest form of the query that still fails. */
export function checkShrinking(query: Query, context: string, check: (query: Query) => void): void {
  try {
    check(query);
  } catch (error) {
    for (const smaller of simpler(query)) checkShrinking(smaller, context, check);
    if (error instanceof Error) error.message = `${context}, query ${JSON.stringify(query)}: ${error.message}`;
    throw error;
  }
}
