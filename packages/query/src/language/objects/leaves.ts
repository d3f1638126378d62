import { describeValue } from "@limn/base";
import { MAX_EDITS, normalizeRegexp, normalizeWildcard, regexpProblem } from "../../automata/index.ts";
import { anyOf } from "../../tree/compose.ts";
import type { MultiTermQuery, Query, RangeBound } from "../../tree/query.ts";
import type { Scope, Target } from "../context.ts";
import { checkSlop } from "../errors.ts";
import { slotsQuery } from "../fields/text.ts";
import { equalityQuery, expectedValue, holdsTerms, normalize, rangeQuery } from "../fields/values.ts";
import type { Bounds } from "../syntax/nodes.ts";
import { type QueryObject, type Value, withoutAbsent } from "./query-object.ts";

/** The object's field, which must be of one of `types` if any are given. */
export function targetOf(object: QueryObject, scope: Scope, ...types: Target["type"][]): Target {
  const field = object.get("field");
  const target = scope.target(field.string(), ` at ${field.path}`);
  if (types.length === 0 || types.includes(target.type)) return target;
  throw field.invalid(
    `names the ${target.type} field ${describeValue(target.name)}, but a ${object.type} query needs a ${types.join(" or ")} field`,
  );
}

export function resolveEquality(value: Value, target: Target): Query {
  const query = equalityQuery(target, value.scalar());
  if (!query) throw value.expected(expectedValue(target));
  return query;
}

export function resolveSynonym(object: QueryObject, scope: Scope): Query {
  const target = targetOf(object, scope);
  const terms = object.get("terms");
  if (!holdsTerms(target)) return anyOf(terms.filledList((value) => resolveEquality(value, target)));
  return slotsQuery(target.name, [{ terms: distinctTerms(terms), position: 0 }], 0, false);
}

function distinctTerms(value: Value): string[] {
  return [...new Set(value.filledList((term) => term.string()))];
}

export function resolvePhrase(object: QueryObject, scope: Scope): Query {
  const target = targetOf(object, scope, "text");
  const terms = object
    .get("terms")
    .filledList((slot) => (Array.isArray(slot.raw) ? distinctTerms(slot) : [slot.string()]));
  const prefix = object.get("prefix").given?.boolean() ?? false;
  if (prefix) terms.push([...new Set(terms.pop()?.map((term) => normalize(target, term)))]);

  const given = object.get("positions").given;
  const positions = given?.list((position) => position.integer()) ?? terms.map((_, index) => index);
  const steps = positions.slice(1).map((position, index) => position - positions[index]);
  if (given && (positions.length !== terms.length || steps.some((step) => step < 0))) {
    throw given.invalid("must hold one position for each of the terms, none below the one before");
  }
  const slop = checkSlop(object.get("slop").given?.integer() ?? 0);
  for (const step of steps) checkSlop(step - 1);
  const slots = terms.map((slot, index) => ({ terms: slot, position: positions[index] }));
  return slotsQuery(target.name, slots, slop, prefix);
}

export function resolveRange(object: QueryObject, target: Target): Query {
  const bounds: Bounds<RangeBound> = {};
  for (const [exclusive, inclusive] of [
    ["gt", "gte"],
    ["lt", "lte"],
  ] as const) {
    if (object.get(exclusive).given && object.get(inclusive).given) {
      throw object.value.invalid(`has both ${exclusive} and ${inclusive}. Keep one`);
    }
    for (const key of [exclusive, inclusive]) {
      const bound = object.get(key).given;
      if (bound) resolveEquality(bound, target);
      bounds[key] = bound?.scalar();
    }
  }
  const query = rangeQuery(target, bounds);
  if (!query) throw object.value.invalid("cannot bound ids. Copy the id into a keyword field, or use an ids query");
  return query;
}

/** A prefix, wildcard, regexp or fuzzy query. */
export function resolvePattern(object: QueryObject, target: Target): MultiTermQuery {
  const field = target.name;
  const normal = (text: string): string => normalize(target, text);
  switch (object.type) {
    case "prefix":
      return { type: "prefix", field, prefix: normal(object.get("prefix").string()) };
    case "wildcard":
      return { type: "wildcard", field, pattern: normalizeWildcard(object.get("pattern").string(), normal) };
    case "regexp": {
      const pattern = object.get("pattern");
      const found = regexpProblem(pattern.string());
      if (found)
        throw pattern.invalid(`has ${found.problem} at position ${found.index}. Escape literal characters with "\\"`);
      return { type: "regexp", field, pattern: normalizeRegexp(pattern.string(), normal) };
    }
    default:
      return withoutAbsent({
        type: "fuzzy",
        field,
        term: normal(object.get("term").string()),
        edits: object.get("edits").given?.integer(MAX_EDITS),
        prefixLength: object.get("prefixLength").given?.integer(),
      });
  }
}
