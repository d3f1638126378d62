// The union of all kinds of query. The compound ones are defined here too, since they hold any member of it.

import type { ExistsQuery, IdsQuery, MatchAllQuery, MatchNoneQuery } from "./constant/query.ts";
import type { FindQuery } from "./find/query.ts";
import type { MatchQuery } from "./match/query.ts";
import type { MultiTermQuery } from "./pattern/query.ts";
import type { PhraseQuery } from "./phrase/query.ts";
import type { SpanQuery } from "./span/query.ts";
import type { SynonymQuery, TermQuery } from "./term/query.ts";
import type { Weighted } from "./weighted.ts";

/** A query made of others. */
interface Compound extends Weighted {
  /** All matches inside share one `clause` number, as when one typed word is sought in several fields. */
  oneClause?: boolean;
}

/** As in Lucene, `mustNot` only takes away: with no other clause, nothing matches. */
export interface BooleanQuery<Clause = Query> extends Compound {
  type: "boolean";
  /** Clauses that must all match, and that add to the score. */
  must?: Clause[];
  /** Clauses that add to the score if they match. `minimumShouldMatch` says how many have to. */
  should?: Clause[];
  /** Required, but neither scored nor highlighted. */
  filter?: Clause[];
  /** Clauses of which none may match. */
  mustNot?: Clause[];
  /** Default 0; but 1 where there is no `must` or `filter`. */
  minimumShouldMatch?: number;
}

/** Matches what any of `queries` matches, and scores by the best of them. */
export interface DisMaxQuery<Clause = Query> extends Compound {
  type: "disMax";
  queries: Clause[];
  /** The share of the other clauses' scores that is added, from 0 to 1. Default 0. */
  tieBreaker?: number;
}

/** Every match scores `boost`. */
export interface ConstantScoreQuery<Clause = Query> extends Compound {
  type: "constantScore";
  query: Clause;
}

/** A query that holds no others, except that a span holds spans. */
export type LeafQuery =
  | FindQuery
  | TermQuery
  | SynonymQuery
  | PhraseQuery
  | MultiTermQuery
  | ExistsQuery
  | IdsQuery
  | MatchAllQuery
  | MatchNoneQuery
  | SpanQuery;

/** A query whose text is already analysed, as `parseQuery` returns. */
export type Query = LeafQuery | BooleanQuery<Query> | DisMaxQuery<Query> | ConstantScoreQuery<Query>;

/** What a search accepts: query syntax, or a JSON-safe object whose clauses may be either. */
export type QueryInput =
  string | LeafQuery | MatchQuery | BooleanQuery<QueryInput> | DisMaxQuery<QueryInput> | ConstantScoreQuery<QueryInput>;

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
