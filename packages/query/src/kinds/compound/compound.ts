import { type QueryObject, withoutAbsent } from "../../parser/query-object.ts";
import { ConstantPlan, type Plan } from "../../plans/plan.ts";
import { type Kind, tilde } from "../kind.ts";
import type { BooleanQuery, ConstantScoreQuery, DisMaxQuery, Query } from "../query.ts";
import { BooleanPlan, DisMaxPlan } from "./plans.ts";

export const boolean: Kind<BooleanQuery> = {
  properties: ["must", "should", "filter", "mustNot", "minimumShouldMatch", "oneClause"],
  check(object, { scope, mode, resolve }) {
    const query: BooleanQuery = { type: "boolean" };
    for (const role of ["must", "should", "filter", "mustNot"] as const) {
      const inner = role === "must" || role === "should" ? mode : { ...mode, loose: false };
      const clauses = object.get(role).given?.list((part) => resolve(part, inner));
      if (clauses?.length) query[role] = clauses;
    }
    if (!(query.must ?? query.should ?? query.filter ?? query.mustNot)) scope.counted(query);
    const minimumShouldMatch = object.get("minimumShouldMatch").given?.integer();
    return withoutAbsent({ ...query, minimumShouldMatch, oneClause: oneClauseOf(object) });
  },
  describe: (query, part) => `(${describeClauses(query, part)})${tilde(query.minimumShouldMatch)}`,
  clauses: ({ must = [], should = [], filter = [], mustNot }) => ({
    included: [...must, ...should, ...filter],
    excluded: mustNot,
  }),
  match: (query) => query,
  plan(query, _, boost, { plan }) {
    const planAll = (clauses: readonly Query[] | undefined, factor: number): Plan[] =>
      clauses ? clauses.map((clause) => plan(clause, factor)) : [];
    const required = [...planAll(query.must, boost), ...planAll(query.filter, 0)];
    const least = Math.max(query.minimumShouldMatch ?? 0, required.length === 0 ? 1 : 0);
    const optional = least === 0 && boost === 0 ? [] : planAll(query.should, boost);
    return new BooleanPlan(required, optional, planAll(query.mustNot, 0), least);
  },
};

export const disMax: Kind<DisMaxQuery> = {
  properties: ["queries", "tieBreaker", "oneClause"],
  check(object, { scope, resolve }) {
    const queries = object.get("queries").list((part) => resolve(part));
    const tieBreaker = object.get("tieBreaker").given?.number(1);
    const query: Query = withoutAbsent({ type: "disMax", queries, tieBreaker, oneClause: oneClauseOf(object) });
    return queries.length > 0 ? query : scope.counted({ type: "matchNone" });
  },
  describe: ({ queries, tieBreaker }, part) => `(${queries.map(part).join(" | ")})${tilde(tieBreaker)}`,
  clauses: ({ queries }) => ({ included: queries }),
  match: ({ queries, oneClause }) => ({ type: "boolean", should: queries, oneClause }),
  plan: ({ queries, tieBreaker = 0 }, _, boost, { plan }) =>
    new DisMaxPlan(
      queries.map((clause) => plan(clause, boost)),
      tieBreaker,
    ),
};

export const constantScore: Kind<ConstantScoreQuery> = {
  properties: ["query", "oneClause"],
  check: (object, { resolve }) =>
    withoutAbsent({ type: "constantScore", query: resolve(object.get("query")), oneClause: oneClauseOf(object) }),
  describe: ({ query }, part) => `(${describeWhole(query, part)})`,
  clauses: ({ query }) => ({ included: [query] }),
  match: ({ query, oneClause }) => ({ type: "boolean", must: [query], oneClause }),
  plan(query, _, boost, { plan, describe }) {
    const inner = plan(query.query, 0);
    return new ConstantPlan(
      (segment) => inner.scorer(segment),
      boost,
      () => describe(query),
    );
  },
};

function oneClauseOf(object: QueryObject): boolean | undefined {
  return object.get("oneClause").given?.boolean();
}

/** Describes a query that stands alone, and so needs no brackets around its clauses. */
export function describeWhole(query: Query, part: (clause: Query) => string): string {
  const isBare = query.type === "boolean" && !query.minimumShouldMatch && (query.boost ?? 1) === 1;
  return (isBare && describeClauses(query, part)) || part(query);
}

function describeClauses(query: BooleanQuery, part: (clause: Query) => string): string {
  const marked = (mark: string, clauses: Query[] = []): string[] => clauses.map((clause) => mark + part(clause));
  const { must, should, filter, mustNot } = query;
  return [...marked("+", must), ...marked("", should), ...marked("#", filter), ...marked("-", mustNot)].join(" ");
}
