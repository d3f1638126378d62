import { CHECKED_LATER, checkOptions, describeValue, invalidArgument, isObject, LimnError } from "@limn/base";
import { millisecondsOf } from "@limn/index";
import type { RangeBound } from "../kinds/pattern/query.ts";
import { anyOf, type Query } from "../kinds/query.ts";
import type { Bounds } from "./nodes.ts";
import { type QueryContext, QueryScope, type TargetField } from "./scope.ts";
import { equalityQuery, existsQuery, expectedValue, rangeQuery } from "./value-queries.ts";

const CONDITION_RULES = {
  gt: CHECKED_LATER,
  gte: CHECKED_LATER,
  lt: CHECKED_LATER,
  lte: CHECKED_LATER,
  not: CHECKED_LATER,
};

/** A query for each field that `where` has a condition on. No value is read as syntax. */
export function resolveWhere(where: Readonly<Record<string, unknown>>, context: QueryContext): Map<string, Query> {
  const scope = new QueryScope(context);
  const queries = new Map<string, Query>();
  for (const [name, condition] of Object.entries(where)) {
    const target = scope.target(name, ' in "where"');
    if (target.type === "text") {
      const remedy = 'Make it a keyword field, or ask for its words with "filter"';
      throw new LimnError(
        "INVALID_ARGUMENT",
        `"where" compares whole values, and ${describeValue(name)} is a text field. ${remedy}.`,
      );
    }
    if (condition === undefined) continue;
    queries.set(name, new ConditionReader(scope, target).condition(condition, `where[${JSON.stringify(name)}]`, true));
  }
  return queries;
}

const allBut = (query: Query): Query => ({ type: "boolean", filter: [{ type: "matchAll" }], mustNot: [query] });

class ConditionReader {
  readonly #scope: QueryScope;
  readonly #target: TargetField;

  constructor(scope: QueryScope, target: TargetField) {
    this.#scope = scope;
    this.#target = target;
  }

  /** `path` names the condition in an error. */
  condition(given: unknown, path: string, mayNegate: boolean): Query {
    if (!Array.isArray(given)) return this.#item(given, path, mayNegate);
    // One query holds any number of ids.
    if (this.#target.type === "id" && !given.includes(undefined) && given.every((id) => typeof id === "string")) {
      return { type: "ids", ids: given };
    }
    return anyOf(Array.from(given, (item, index) => this.#item(item, `${path}[${index}]`, mayNegate)));
  }

  #item(given: unknown, path: string, mayNegate: boolean): Query {
    const target = this.#target;
    if (given === null) return allBut(this.#scope.counted(existsQuery(target)));
    // Anything else, such as a RegExp or a Promise, would pass for a range without bounds.
    if (!isObject(given) || Object.prototype.toString.call(given) !== "[object Object]") {
      return this.#scope.counted(equalityQuery(target, this.#value(given, path)) as Query);
    }
    const { not, ...bounds } = checkOptions(path, given, CONDITION_RULES);
    const range = this.#range(bounds, path);
    if (not === undefined) return range;
    if (!mayNegate) throw new LimnError("INVALID_ARGUMENT", `${path} has "not" within "not". Remove both.`);
    return { type: "boolean", filter: [range], mustNot: [this.condition(not, `${path}.not`, false)] };
  }

  /** Without bounds it holds for every document, as a form's empty boxes do. */
  #range(given: Readonly<Record<string, unknown>>, path: string): Query {
    const entries = Object.entries(given).filter(([, bound]) => bound !== undefined);
    if (entries.length === 0) return this.#scope.counted({ type: "matchAll" });
    const bounds: Bounds<RangeBound> = Object.fromEntries(
      entries.map(([key, bound]) => [key, this.#value(bound, `${path}.${key}`)]),
    );
    const twice = ["gt", "lt"].find((key) => key in bounds && `${key}e` in bounds);
    if (twice) throw new LimnError("INVALID_ARGUMENT", `${path} has both ${twice} and ${twice}e. Keep one.`);
    const query = rangeQuery(this.#target, bounds);
    if (!query) throw new LimnError("INVALID_ARGUMENT", `${path} cannot be a range. Give an id, or a list of ids.`);
    return this.#scope.counted(query);
  }

  /** One that the field can hold. */
  #value(given: unknown, path: string): RangeBound {
    const target = this.#target;
    const value = given instanceof Date && target.type === "date" ? millisecondsOf(given) : given;
    const isPlain = typeof value === "string" || typeof value === "boolean" || typeof value === "number";
    if (isPlain && !Number.isNaN(value) && equalityQuery(target, value)) return value;
    throw invalidArgument(path, target.type === "keyword" ? "a string" : expectedValue(target), given);
  }
}
