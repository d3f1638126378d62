import type { Matching } from "../matching/field-matcher.ts";
import type { MatcherOptions } from "../matching/types.ts";
import type { ReadingMode } from "../parser/builder.ts";
import type { QueryObject, Value } from "../parser/query-object.ts";
import type { QueryScope } from "../parser/scope.ts";
import type { Plan } from "../plans/plan.ts";
import type { SearchContext } from "../search-context.ts";
import type { Query } from "./query.ts";

/** Checks and analyses the parts of a user's query. */
export interface Resolver {
  readonly scope: QueryScope;
  readonly mode: ReadingMode;
  /** Resolves a clause, which may be query syntax or an object. */
  resolve(clause: Value, mode?: ReadingMode): Query;
}

/** What a plan may do with any query, such as one of its clauses. */
export interface Planner {
  plan(query: Query, boost: number): Plan;
  describe(query: Query): string;
}

/** What a user may write, but which `check` turns into other kinds. */
export interface InputKind {
  /** What the object may carry beside `type` and `boost`. */
  readonly properties: readonly string[];
  /** Refuses a bad object, or returns the query that it stands for, without its own boost. */
  check(object: QueryObject, resolver: Resolver): Query;
}

/** All that Limn knows about one kind of query. */
export interface Kind<Q extends Query> extends InputKind {
  /** The query as people read it, without its boost. `part` describes a clause. */
  describe(query: Q, part: (clause: Query) => string): string;
  /** Looks up and weighs its terms. `boost` includes the query's own, and is 0 where scores are not wanted. */
  plan(query: Q, search: SearchContext, boost: number, planner: Planner): Plan;
  /** How to find its matches in one document. */
  match(query: Q, options: MatcherOptions): Matching;
  /** For a kind whose scores come in tiers: how much of a score `boostBy` works on, so that hits keep their tier. */
  readonly boostableScore?: number;
  /** The queries inside it. */
  clauses?(query: Q): { readonly included: readonly Query[]; readonly excluded?: readonly Query[] };
  /** The terms that it spells out. */
  terms?(query: Q): readonly string[];
  /** Whether it stands for terms that it does not spell out. */
  hasPattern?(query: Q): boolean;
}

/** The suffix that gives a slop or a minimum in a description. */
export function tilde(value: number | undefined): string {
  return value ? `~${value}` : "";
}
