import type { TimeZone } from "./time-zone.ts";

/** The milliseconds that a date stands for: all of 2024 for `2024`, all of the day for `2024-03-01`. */
export interface DateSpan {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
}

const ISO_8601 =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([Zz]|[+-]\d\d(?::?[0-5]\d)?)?)?)?)?$/;
const MINUTE = 60_000;

/**
 * Reads ISO 8601. A date that names no zone is in `timeZone`, or else in UTC. Unlike `Date.parse`, it refuses
 * February 30 and guesses nothing.
 */
export function parseDate(text: string, timeZone?: TimeZone): DateSpan | undefined {
  const found = ISO_8601.exec(text);
  if (!found) return undefined;
  const given = found.slice(1, 7).filter(Boolean).map(Number);
  const date = utcDate(given);
  const actual = [
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
  ];
  if (given.some((part, index) => part !== actual[index])) return undefined;

  const [fraction, zone] = found.slice(7);
  const instantOf = (local: number): number => (zone ? local - zoneOffset(zone) : (timeZone?.instant(local) ?? local));
  const start = instantOf(date.getTime()) + Number((fraction ?? "").padEnd(3, "0").slice(0, 3));
  if (fraction) return { start, end: start + 1 };
  // Minutes and seconds are all alike, but a day on which the clock changes is not 24 hours long.
  if (given.length > 3) return { start, end: start + (given.length === 5 ? MINUTE : 1000) };
  return { start, end: instantOf(utcDate(given.with(-1, given[given.length - 1] + 1)).getTime()) };
}

function utcDate([year, month = 1, day = 1, hour = 0, minute = 0, second = 0]: readonly number[]): Date {
  // Date.UTC would read the years 0 to 99 as 1900 to 1999.
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  date.setUTCHours(hour, minute, second);
  return date;
}

function zoneOffset(zone: string): number {
  if (zone.length === 1) return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + (zone.length > 3 ? Number(zone.slice(-2)) : 0);
  return (zone[0] === "-" ? -minutes : minutes) * MINUTE;
}
