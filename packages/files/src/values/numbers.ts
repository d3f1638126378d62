import type { Readings } from "./spelling.ts";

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
