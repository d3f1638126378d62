import { lazy } from "@limn/base";
import { parseDate } from "@limn/index";

/**
 * The value of a text under each of two conventions: day or month first, decimal point or comma. It is undefined
 * where the text breaks the convention, and the same under both where the convention makes no difference.
 */
export type Readings<Convention extends string, Value> = Readonly<Record<Convention, Value | undefined>>;

const MISSING =
  /^(|-+|[–—?]|n\/?a|n\.a\.|nan|nat|[-+]?inf(inity)?|null|none|nil|\\N|#(n\/a|div\/0!|value!|ref!|name\?|num!|null!))$/i;

/** What people, spreadsheets and databases write where a number, date or boolean has no value. */
export function meansMissing(text: string): boolean {
  return MISSING.test(text);
}

/** Gives full-width digits and the many kinds of space their plain forms. */
export function plainForm(text: string): string {
  return (/[^ -~]/.test(text) ? text.normalize("NFKC") : text).trim();
}

export function readBoolean(text: string): boolean | undefined {
  if (/^(true|t|yes|y|1|on|wahr|vrai|verdadero|vero|waar)$/i.test(text)) return true;
  return /^(false|f|no|n|0|off|falsch|faux|falso|onwaar)$/i.test(text) ? false : undefined;
}

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** Thousands come in threes, after India's twos, and are set off by the other mark, a space or an apostrophe. */
const WITH_POINT =
  /^[-+]?(?:\d+|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|(?=\.\d))(?:\.\d*)?(?:e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+]?(?:\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d+)?(?:e[-+]?\d+)?$/i;

function finite(text: string): number | undefined {
  const value = Number(text);
  return Number.isFinite(value) ? value : undefined;
}

/** `text` is in its plain form. A currency sign at either end is dropped, and accountants' `(12)` is -12. */
export function readNumber(text: string): Readings<DecimalMark, number> {
  if (/^-?\d{1,15}$/.test(text)) return { point: Number(text), comma: Number(text) };
  const bare = text
    .replace("−", "-")
    .replace(/^\((.+)\)$/, "-$1")
    .replace(/^(-?)\p{Sc} ?| ?\p{Sc}$/u, "$1");
  return {
    point: WITH_POINT.test(bare) ? finite(bare.replace(/[, '’]/g, "")) : undefined,
    comma: WITH_COMMA.test(bare) ? finite(bare.replace(/[. '’]/g, "").replace(",", ".")) : undefined,
  };
}

/** Whether text is a number beyond doubt. Postcodes with a leading zero, phone numbers and long ids are not. */
export function looksLikeNumber(text: string): boolean {
  if (!/^[-−(]?\p{Sc}? ?[\d.]/u.test(text) || /^0\d|^\d{16,}$/.test(text)) return false;
  const { point, comma } = readNumber(text);
  return (point ?? comma) !== undefined;
}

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
