import { describeValue, LimnError } from "@limn/base";
import type { QueryInput, RangeBound } from "../../tree/query.ts";
import { checkDepth, checkLength, MAX_BOOST } from "../errors.ts";

export type QueryType = Exclude<QueryInput, string>["type"];

/** What each type may carry beside `type` and `boost`. */
const PROPERTIES: Readonly<Record<QueryType, readonly string[]>> = {
  match: ["field", "text", "mode", "slop", "minimumShouldMatch"],
  term: ["field", "term"],
  synonym: ["field", "terms"],
  phrase: ["field", "terms", "positions", "slop", "prefix"],
  prefix: ["field", "prefix"],
  wildcard: ["field", "pattern"],
  regexp: ["field", "pattern"],
  fuzzy: ["field", "term", "edits", "prefixLength"],
  range: ["field", "gt", "gte", "lt", "lte"],
  exists: ["field"],
  ids: ["ids"],
  matchAll: [],
  matchNone: [],
  boolean: ["must", "should", "filter", "mustNot", "minimumShouldMatch", "oneClause"],
  disMax: ["queries", "tieBreaker", "oneClause"],
  constantScore: ["query", "oneClause"],
  spanTerm: ["field", "term"],
  spanNear: ["clauses", "slop", "ordered"],
  spanOr: ["clauses"],
  spanNot: ["include", "exclude", "pre", "post"],
  spanFirst: ["match", "end"],
  spanMultiTerm: ["match"],
  spanPayloadCheck: ["match", "payloads"],
};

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

  filledList<Item>(read: (item: Value) => Item): Item[] {
    if (Array.isArray(this.raw) && this.raw.length === 0) throw this.invalid("is empty. Give at least one item");
    return this.list(read);
  }
}

/** A query object of a known type, with no property that its type lacks. */
export class QueryObject {
  readonly value: Value;
  readonly type: QueryType;
  readonly boost: number;

  constructor(value: Value) {
    const { raw } = value;
    if (typeof raw !== "object" || raw === null || Array.isArray(raw)) throw value.expected("a query");
    checkDepth(value.depth);
    this.value = value;
    if (!this.get("type").given) throw this.get("type").expected(SPELLINGS);
    this.type = this.get("type").choice(Object.keys(PROPERTIES) as QueryType[]);
    this.boost = this.get("boost").given?.number(MAX_BOOST) ?? 1;

    const allowed = ["type", "boost", ...PROPERTIES[this.type]];
    const unknown = Object.keys(raw).find((key) => !allowed.includes(key) && this.get(key).given);
    if (unknown === undefined) return;
    throw value.invalid(
      `has the unknown property ${describeValue(unknown)}. A ${this.type} query takes ${allowed.join(", ")}`,
    );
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
