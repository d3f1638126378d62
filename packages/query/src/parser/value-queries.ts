import { parseDate } from "@limn/index";
import type { RangeBound, RangeQuery } from "../kinds/pattern/query.ts";
import type { Query } from "../kinds/query.ts";
import type { Bounds } from "./nodes.ts";
import type { TargetField } from "./scope.ts";

const BOUND_KEYS = ["gt", "gte", "lt", "lte"] as const;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Whether the field holds terms, as opposed to numbers or ids. */
export function holdsTerms({ type }: TargetField): boolean {
  return type === "text" || type === "keyword";
}

/** What a field accepts, for messages. */
export function expectedValue({ type }: TargetField): string {
  if (type === "id") return "a whole id";
  if (type === "date") return "an ISO 8601 date or milliseconds";
  return type === "boolean" ? "true or false" : "a number";
}

/** Puts a prefix, or the like, into the form of the field's words before stemming. */
export function normalize({ analyzer }: TargetField, text: string): string {
  return analyzer ? (analyzer.unstemmed ?? analyzer).normalize(text) : text;
}

/** Finds exactly this term or value. Undefined if the field cannot hold it. */
export function equalityQuery(target: TargetField, value: RangeBound): Query | undefined {
  if (target.type === "id") return { type: "ids", ids: [String(value)] };
  if (holdsTerms(target)) return { type: "term", field: target.name, term: String(value) };
  return rangeQuery(target, { gte: value, lte: value });
}

export function existsQuery({ type, name }: TargetField): Query {
  return type === "id" ? { type: "matchAll" } : { type: "exists", field: name };
}

/** Undefined if the field cannot hold one of the bounds. */
export function rangeQuery(target: TargetField, bounds: Bounds<RangeBound>): Query | undefined {
  if (BOUND_KEYS.every((key) => bounds[key] === undefined)) return existsQuery(target);
  const range: RangeQuery = { type: "range", field: target.name };
  for (const key of BOUND_KEYS) {
    const bound = bounds[key];
    if (bound === undefined) continue;
    // After March means after its last millisecond, and up to March includes that one.
    const end = key === "gt" || key === "lte" ? "last" : "first";
    range[key] = holdsTerms(target) ? normalize(target, String(bound)) : toNumber(target, bound, end);
    if (range[key] === undefined) return undefined;
  }
  return range;
}

function toNumber({ type, timeZone }: TargetField, value: RangeBound, end: "first" | "last"): number | undefined {
  if (type === "id") return undefined;
  if (type === "boolean") {
    const index = ["false", "true", "0", "1"].indexOf(String(value).toLowerCase());
    return index < 0 ? undefined : index % 2;
  }
  if (typeof value !== "string") return typeof value === "number" ? value : undefined;
  if (type === "number") return DECIMAL.test(value) && Number.isFinite(Number(value)) ? Number(value) : undefined;
  const span = parseDate(value, timeZone);
  if (span) return end === "first" ? span.start : span.end - 1;
  // Fewer digits are likelier a date in another form, such as 20240301, than a moment of early January 1970.
  return /^(?:-?\d{9,16}|0)$/.test(value) ? Number(value) : undefined;
}
