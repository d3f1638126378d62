import { describeValue, LimnError } from "@limn/base";
import type { RangeBound } from "../kinds/pattern/query.ts";
import type { Query } from "../kinds/query.ts";
import { checkDepth, checkLength, type QueryScope, type TargetField } from "./scope.ts";
import { equalityQuery, expectedValue } from "./value-queries.ts";

/** For those who try the spelling of another engine, such as `{ tags: "red" }` for a filter. */
const SPELLINGS =
  'a type, as in { type: "term", field: "tags", term: "red" }, or a string such as "tags:red AND year:>2000"';

/** Positions are 32-bit integers. */
const MAX_INTEGER = 2 ** 31 - 1;

/** Something in a user's query, not yet trusted, with the path that an error names. */
export class Value {
  readonly raw: unknown;
  readonly path: string;
  /** How many query objects lie around it. */
  readonly depth: number;

  constructor(raw: unknown, path: string, depth: number) {
    this.raw = raw;
    this.path = path;
    this.depth = depth;
  }

  /** Itself, unless it is absent. */
  get given(): Value | undefined {
    return this.raw === undefined ? undefined : this;
  }

  invalid(problem: string): LimnError {
    return new LimnError("INVALID_QUERY", `${this.path} ${problem}.`);
  }

  expected(what: string): LimnError {
    return this.invalid(
      this.raw === undefined ? `is missing. Give ${what}` : `must be ${what}, not ${describeValue(this.raw)}`,
    );
  }

  string(): string {
    if (typeof this.raw !== "string") throw this.expected("a string");
    return checkLength(this.raw);
  }

  boolean(): boolean {
    if (typeof this.raw !== "boolean") throw this.expected("true or false");
    return this.raw;
  }

  number(max: number): number {
    const { raw } = this;
    if (typeof raw !== "number" || !(raw >= 0 && raw <= max)) throw this.expected(`a number from 0 to ${max}`);
    return raw;
  }

  integer(max: number = MAX_INTEGER): number {
    const { raw } = this;
    if (typeof raw === "number" && Number.isInteger(raw) && raw >= 0 && raw <= max) return raw;
    throw this.expected(`a whole number from 0 to ${max}`);
  }

  /** A value of a field. A `Date` is read as its milliseconds. */
  scalar(): RangeBound {
    const raw = this.raw instanceof Date ? this.raw.getTime() : this.raw;
    if (typeof raw === "string") return checkLength(raw);
    if (typeof raw === "boolean" || (typeof raw === "number" && Number.isFinite(raw))) return raw;
    throw this.expected("a string, a finite number, true or false");
  }

  choice<Choice extends string>(choices: readonly Choice[]): Choice {
    const choice = choices.find((candidate) => candidate === this.raw);
    if (choice === undefined) throw this.expected(`one of ${choices.map(describeValue).join(", ")}`);
    return choice;
  }

  list<Item>(read: (item: Value) => Item): Item[] {
    if (!Array.isArray(this.raw)) throw this.expected("an array");
    return Array.from(this.raw, (item, index) => read(new Value(item, `${this.path}[${index}]`, this.depth)));
  }

  distinctStrings(): string[] {
    return [...new Set(this.filledList((item) => item.string()))];
  }

  filledList<Item>(read: (item: Value) => Item): Item[] {
    if (Array.isArray(this.raw) && this.raw.length === 0) throw this.invalid("is empty. Give at least one item");
    return this.list(read);
  }
}

/** A query object, not yet trusted beyond having a type. */
export class QueryObject {
  readonly value: Value;

  constructor(value: Value) {
    const { raw } = value;
    if (typeof raw !== "object" || raw === null || Array.isArray(raw)) throw value.expected("a query");
    checkDepth(value.depth);
    this.value = value;
    if (!this.get("type").given) throw this.get("type").expected(SPELLINGS);
  }

  allowOnly(properties: readonly string[]): void {
    const unknown = Object.keys(this.value.raw as object).find(
      (key) => !properties.includes(key) && this.get(key).given,
    );
    if (unknown === undefined) return;
    const allowed = `A ${this.get("type").raw} query takes ${properties.join(", ")}`;
    throw this.value.invalid(`has the unknown property ${describeValue(unknown)}. ${allowed}`);
  }

  /** The field that the object names, which must be of one of `types` if any are given. */
  field(scope: QueryScope, ...types: TargetField["type"][]): TargetField {
    const field = this.get("field");
    const target = scope.target(field.string(), ` at ${field.path}`);
    if (types.length === 0 || types.includes(target.type)) return target;
    const needs = `a ${this.get("type").raw} query needs a ${types.join(" or ")} field`;
    throw field.invalid(`names the ${target.type} field ${describeValue(target.name)}, but ${needs}`);
  }

  get(key: string): Value {
    const { raw, path, depth } = this.value;
    return new Value((raw as Record<string, unknown>)[key], `${path}.${key}`, depth + 1);
  }
}

/** Drops the options that were not given, so that a resolved query equals its own JSON. */
export function withoutAbsent<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

/** A query for exactly this term or value. */
export function resolveEquality(value: Value, target: TargetField): Query {
  const query = equalityQuery(target, value.scalar());
  if (!query) throw value.expected(expectedValue(target));
  return query;
}
