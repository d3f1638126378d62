// How the command and the JSON API spell conditions, boosts and sort keys.
import type { Boost, SchemaDefinition, SearchOptions, SortKey, WhereCondition } from "@limn/limn";
import { LimnError } from "@limn/limn";
import { reasonOf, toJson } from "../terminal/text.ts";
import { fieldType } from "../views/schema.ts";

const BOUNDS: Readonly<Record<string, string>> = { ">": "gt", ">=": "gte", "<": "lt", "<=": "lte" };

const invalid = (message: string): LimnError => new LimnError("INVALID_ARGUMENT", message);

/** Each text is a comparison such as `colour=red`, `colour!=red` or `price<50`, or a JSON object of conditions. */
export function whereOf(texts: readonly string[] | undefined): SearchOptions["where"] {
  if (!texts) return undefined;
  const conditions: [field: string, condition: WhereCondition][] = [];
  const comparisons = new Map<string, [operator: string, value: string][]>();
  for (const text of texts) {
    if (text.trimStart().startsWith("{")) {
      conditions.push(...Object.entries(jsonConditions(text)));
      continue;
    }
    const [, name, operator, value] = /^(.+?)(!=|[<>]=?|=)(.*)$/s.exec(text) ?? [];
    if (!name) throw invalid(`${toJson(text)} is no condition. Write one as in colour=red, colour!=red or price<50.`);
    // Spaces around the sign are layout, but a value may start with one where the name ends without.
    const field = name.trimEnd();
    comparisons.set(field, [...(comparisons.get(field) ?? []), [operator, field === name ? value : value.trimStart()]]);
  }
  for (const [field, given] of comparisons) conditions.push([field, conditionOf(field, given)]);
  const twice = conditions.find(([field], at) => conditions.findIndex(([other]) => other === field) < at);
  if (twice) throw invalid(`${toJson(twice[0])} has several conditions, of which one is JSON. Join them there.`);
  return Object.fromEntries(conditions);
}

function jsonConditions(text: string): Record<string, WhereCondition> {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalid(`A condition that starts with "{" must be JSON (${reasonOf(error)}).`);
  }
}

function conditionOf(field: string, comparisons: readonly [operator: string, value: string][]): WhereCondition {
  const valuesOf = (wanted: string): string[] =>
    comparisons.filter(([operator]) => operator === wanted).map(([, value]) => value);
  const anyOf = valuesOf("=");
  if (anyOf.length === comparisons.length) return anyOf;
  if (anyOf.length > 0) throw invalid(`${toJson(field)} is compared with "=" and in another way. Keep one way.`);
  const bounds = Object.entries(BOUNDS).flatMap(([operator, key]) => {
    if (valuesOf(operator).length > 1)
      throw invalid(`${toJson(field)} is compared with "${operator}" twice. Keep one.`);
    return valuesOf(operator).map((value) => [key, value]);
  });
  const not = valuesOf("!=");
  return { ...Object.fromEntries(bounds), not: not.length > 0 ? not : undefined };
}

/** Reads `stars`, `stars^0.5`, `updated:90d` and `updated:90d^0.5`. */
export function boostOf(text: string): Boost {
  const [, field = text, halfLife, weight] = /^(.+?)(?::(\d[^:^]*))?(?:\^([\d.]+))?$/s.exec(text) ?? [];
  return { field, halfLife, weight: weight === undefined ? undefined : Number(weight) };
}

/** Gives the locale to those of the keys that sort text. */
export function sortOf(
  keys: readonly string[] | undefined,
  locale: string | undefined,
  schema: SchemaDefinition,
): readonly SortKey[] | undefined {
  if (locale === undefined) return keys;
  const localised = (keys ?? []).map((key): SortKey => {
    const field = Object.hasOwn(schema, key) ? key : key.replace(/^-/, "");
    const isText = field === "id" || fieldType(schema, field) === "keyword";
    return isText ? { field, order: field === key ? "asc" : "desc", locale } : key;
  });
  if (localised.some((key) => typeof key === "object")) return localised;
  throw invalid("A locale orders text. Sort by a keyword field or by id as well.");
}
