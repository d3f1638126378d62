import { lazy } from "@limn/base";
import { parseDate } from "@limn/index";
import type { Readings } from "./spelling.ts";

export const DATE_ORDERS = ["dmy", "mdy"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const TIME =
  /(?:,? |T| at )(\d\d?):(\d\d)(?::(\d\d)([.,]\d{1,9})?)? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC?|GMT)? ?([+-]\d\d(?::?\d\d)?)?(?: \([\w ]+\))?$/i;
const YEAR_FIRST = /^(\d{4})(?:[-/]|\. ?|[年년] ?)(\d\d?)(?:[-/]|\. ?|[月월] ?)(\d\d?)[日일.]?$/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|er|\.)?[ /-](?:de |of )?(\p{L}{3,})\.?,?[ /-](?:de )?(\d{4}|\d\d)$/iu;
const NAME_THEN_DAY = /^(\p{L}{3,})\.?[ -](\d\d?)(?:st|nd|rd|th)?,?[ -](\d{4})$/iu;
const LONGEST_DATE = 80;

const monthsByName = lazy(() => {
  const months = new Map<string, number>([["sept", 9]]);
  for (const locale of ["en", "de", "fr", "es", "it", "pt", "nl"]) {
    for (const style of ["long", "short"] as const) {
      const names = new Intl.DateTimeFormat(locale, { month: style, timeZone: "UTC" });
      for (let month = 1; month <= 12; month++) {
        months.set(
          names
            .format(Date.UTC(2000, month - 1))
            .toLowerCase()
            .replace(".", ""),
          month,
        );
      }
    }
  }
  return months;
});

const twoDigits = (value: string | number): string => String(value).padStart(2, "0");
const either = (date: string | undefined): Readings<DateOrder, string> => ({ dmy: date, mdy: date });

/** Two-digit years are those from 1969 to 2068, as in POSIX. */
function isoDate(year: string, month: string | number | undefined, day: string, time: string): string | undefined {
  const century = year.length > 2 ? "" : Number(year) < 69 ? "20" : "19";
  const date = `${century}${year}-${twoDigits(month ?? 0)}-${twoDigits(day)}${time}`;
  return parseDate(date) && date;
}

function isoTime([, hour, minute, second = "00", fraction = "", half, offset = "Z"]: RegExpExecArray): string {
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hour;
  return `T${twoDigits(hours)}:${minute}:${second}${fraction}${offset}`;
}

/** A date in any common spelling, as ISO 8601. A time without a zone is UTC, whatever the machine's zone is. */
export function readDate(text: string): Readings<DateOrder, string> {
  if (text.length > LONGEST_DATE) return either(undefined);
  if (parseDate(text)) return either(text);
  const clock = TIME.exec(text);
  const time = clock ? isoTime(clock) : "";
  const date = text.slice(0, clock?.index).replace(WEEKDAY, "");

  let found = YEAR_FIRST.exec(date);
  if (found) return either(isoDate(found[1], found[2], found[3], time));
  found = YEAR_LAST.exec(date);
  if (found) {
    const [, first, , second, year] = found;
    return { dmy: isoDate(year, second, first, time), mdy: isoDate(year, first, second, time) };
  }
  found = DAY_THEN_NAME.exec(date);
  if (found) return either(isoDate(found[3], monthsByName().get(found[2].toLowerCase()), found[1], time));
  found = NAME_THEN_DAY.exec(date);
  return either(found ? isoDate(found[3], monthsByName().get(found[1].toLowerCase()), found[2], time) : undefined);
}

/** Whether text is a date beyond doubt. A bare year is a number, and `1.2.24` a version. */
export function looksLikeDate(text: string): boolean {
  if (!/\d\d/.test(text) || /^\d{4}$|^(\d\.\d\d?|\d\d\.\d)\.\d\d$/.test(text)) return false;
  const { dmy, mdy } = readDate(text);
  return (dmy ?? mdy) !== undefined;
}

const DAY = 86_400_000;
/** Spreadsheets count days from 30 December 1899. */
const SERIAL_OF_1970 = 25_569;

/** Digits in a date field, told apart by their number: a spreadsheet's day, `yyyymmdd`, or Unix time in s or ms. */
export function readDateDigits(text: string): string | undefined {
  if (/^\d{8}$/.test(text)) return isoDate(text.slice(0, 4), text.slice(4, 6), text.slice(6), "");
  const value = Number(text.replace(",", "."));
  if (/^\d{5}([.,]\d+)?$/.test(text)) {
    const date = new Date(Math.round(((value - SERIAL_OF_1970) * DAY) / 1000) * 1000).toISOString();
    return Number.isInteger(value) ? date.slice(0, 10) : date;
  }
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return new Date(value * 1000).toISOString();
  return /^\d{12,13}$/.test(text) ? new Date(value).toISOString() : undefined;
}
