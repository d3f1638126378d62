import {
  between,
  CHECKED_LATER,
  checkOptions,
  describeValue,
  invalidArgument,
  isObject,
  LimnError,
  type Rules,
  STRING,
} from "@limn/base";
import { itemsOf, type Snapshot, type TimeZone } from "@limn/index";
import { type FieldBoost, popularityBoost, recencyBoost } from "@limn/query";
import type { Boost, SearchOptions } from "../types/search.ts";
import { fieldOfType, instantOf, timeZoneOf } from "./fields.ts";

/** Small enough that two boosts together keep an exact title above a popular near miss. */
const DEFAULT_WEIGHT = 0.2;
const MOST_WEIGHT = 1000;

const DAY = 86_400_000;
const UNITS: Readonly<Record<string, number>> = {
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: DAY,
  w: 7 * DAY,
  y: 365.25 * DAY,
};

/** NaN for what is no duration. */
function lengthOf(duration: unknown): number {
  if (typeof duration !== "string") return typeof duration === "number" ? duration : Number.NaN;
  const [, count, unit] = /^(\d+(?:\.\d+)?)([smhdwy])$/.exec(duration) ?? [];
  return Number(count) * UNITS[unit];
}

const BOOST_RULES: Rules<Boost> = {
  field: STRING,
  weight: between(0, MOST_WEIGHT),
  halfLife: [
    'a duration such as "90d" (with s, m, h, d, w or y), or milliseconds from 1',
    (value) => lengthOf(value) >= 1 && Number.isFinite(lengthOf(value)),
  ],
  now: CHECKED_LATER,
};

export function boostsOf(snapshot: Snapshot, options: SearchOptions): FieldBoost[] | undefined {
  if (options.boostBy === undefined) return undefined;
  return Array.from(itemsOf(options.boostBy), (boost) =>
    boostOf(snapshot, typeof boost === "string" ? { field: boost } : boost, timeZoneOf(options)),
  );
}

function boostOf(snapshot: Snapshot, boost: Boost, timeZone: TimeZone | undefined): FieldBoost {
  if (!isObject(boost)) throw invalidArgument("An item of boostBy", 'a field name, or { field: "stars" }', boost);
  const {
    weight = DEFAULT_WEIGHT,
    halfLife,
    now,
  } = checkOptions("boostBy", boost, BOOST_RULES, { required: ["field"] });
  const field =
    halfLife === undefined && now === undefined
      ? fieldOfType(snapshot.schema, boost.field, ["number", "date", "boolean"], "boost hits")
      : fieldOfType(snapshot.schema, boost.field, ["date"], 'boost hits with "halfLife" or "now"');
  if (field.type !== "date") return popularityBoost(snapshot, field, weight);
  if (halfLife === undefined) {
    const problem = `To boost by the date field ${describeValue(field.name)}, say how fast the bonus fades`;
    throw new LimnError("INVALID_ARGUMENT", `${problem}, as in halfLife: "90d".`);
  }
  const length = lengthOf(halfLife);
  // The clock moves in steps too small to matter, so that a search and its explanation agree.
  const step = length / 1000;
  const present = now === undefined ? Math.ceil(Date.now() / step) * step : instantOf(now, timeZone);
  if (present === undefined) throw invalidArgument('The option "now" of boostBy', "a date", now);
  return recencyBoost(field, weight, length, present);
}
