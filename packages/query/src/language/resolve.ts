import { allButExcluded, boosted } from "../tree/compose.ts";
import type { BooleanQuery, Query, QueryInput } from "../tree/query.ts";
import { buildQuery, type Reading } from "./builder.ts";
import { type QueryContext, Scope } from "./context.ts";
import { checkBoosts } from "./errors.ts";
import { existsQuery } from "./fields/values.ts";
import {
  resolveEquality,
  resolvePattern,
  resolvePhrase,
  resolveRange,
  resolveSynonym,
  targetOf,
} from "./objects/leaves.ts";
import { resolveMatch } from "./objects/match.ts";
import { QueryObject, Value, withoutAbsent } from "./objects/query-object.ts";
import { SpanResolver } from "./objects/spans.ts";
import { parse } from "./syntax/parser.ts";

/**
 * Parses, checks and analyses a user's query into a new tree that scorers can trust:
 * - every field exists, and every limit holds but those of automata and expansions;
 * - number, date and boolean fields have only `exists`, and `range` with numbers for bounds;
 * - a range has a bound, and on a text or keyword field its bounds are strings;
 * - phrases and spans are on text fields, and a phrase or `spanNear` has at least two parts;
 * - patterns are valid, and in the form of the field's words before stemming.
 */
export function resolveQuery(input: QueryInput, context: QueryContext): Query {
  const reading = { target: undefined, strict: context.strict ?? false, loose: true, complements: false };
  return checkBoosts(resolve(new Value(input, "query", 0), new Scope(context), reading));
}

/** The same for filters, all of which must hold. Strings are strict, and one that only excludes keeps all the rest. */
export function resolveFilter(input: QueryInput | readonly QueryInput[], context: QueryContext): Query {
  const scope = new Scope(context);
  const reading = { target: undefined, strict: true, loose: false, complements: true };
  const resolveOne = (value: Value): Query => allButExcluded(resolve(value, scope, reading));
  const value = new Value(input, "filter", 0);
  if (!Array.isArray(input)) return resolveOne(value);
  const filter = value.list(resolveOne);
  return filter.length > 1 ? { type: "boolean", filter } : (filter[0] ?? { type: "matchAll" });
}

function resolve(value: Value, scope: Scope, reading: Reading): Query {
  if (typeof value.raw === "string") return buildQuery(parse(value.raw, scope, reading.strict), scope, reading);
  const object = new QueryObject(value);
  return boosted(resolveObject(object, scope, { ...reading, complements: true }), object.boost);
}

function resolveObject(object: QueryObject, scope: Scope, reading: Reading): Query {
  const { type } = object;
  const oneClause = object.get("oneClause").given?.boolean();
  switch (type) {
    case "boolean":
      return withoutAbsent({ ...resolveBoolean(object, scope, reading), oneClause });
    case "disMax": {
      const queries = object.get("queries").list((part) => resolve(part, scope, reading));
      const tieBreaker = object.get("tieBreaker").given?.number(1);
      if (queries.length === 0) return scope.counted({ type: "matchNone" });
      return withoutAbsent({ type, queries, tieBreaker, oneClause });
    }
    case "constantScore":
      return withoutAbsent({ type, query: resolve(object.get("query"), scope, reading), oneClause });
    case "match":
      return resolveMatch(object, scope, reading);
    default:
      return type.startsWith("span")
        ? new SpanResolver(scope).resolve(object)
        : scope.counted(resolveLeaf(object, scope));
  }
}

function resolveBoolean(object: QueryObject, scope: Scope, reading: Reading): BooleanQuery {
  const query: BooleanQuery = { type: "boolean" };
  for (const role of ["must", "should", "filter", "mustNot"] as const) {
    const inner = role === "must" || role === "should" ? reading : { ...reading, loose: false };
    const clauses = object.get(role).given?.list((part) => resolve(part, scope, inner));
    if (clauses?.length) query[role] = clauses;
  }
  if (!(query.must ?? query.should ?? query.filter ?? query.mustNot)) scope.counted(query);
  return { ...query, minimumShouldMatch: object.get("minimumShouldMatch").given?.integer() };
}

function resolveLeaf(object: QueryObject, scope: Scope): Query {
  switch (object.type) {
    case "matchAll":
    case "matchNone":
      return { type: object.type };
    case "ids":
      return { type: "ids", ids: object.get("ids").list((id) => id.string()) };
    case "exists":
      return existsQuery(targetOf(object, scope));
    case "term":
      return resolveEquality(object.get("term"), targetOf(object, scope));
    case "synonym":
      return resolveSynonym(object, scope);
    case "phrase":
      return resolvePhrase(object, scope);
    case "range":
      return resolveRange(object, targetOf(object, scope));
    default:
      return resolvePattern(object, targetOf(object, scope, "text", "keyword"));
  }
}
