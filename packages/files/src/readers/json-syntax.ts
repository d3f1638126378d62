import { type Entry, isFields, type Place } from "./types.ts";

/** A blank line, a comment, or the fence around code that was copied from a page. */
export function isFiller(line: string): boolean {
  return /^\s*(?:$|\/\/|#|```)/.test(line);
}

/** Where a part of a line has left off. */
export interface LineState {
  inString: boolean;
}

/** Replaces the matches of `pattern` that lie outside the strings of a line of JSON. */
function replaceOutsideStrings(
  line: string,
  pattern: RegExp,
  replace: (found: string) => string,
  state: LineState = { inString: false },
): string {
  const search = new RegExp(`\\\\.|"|${pattern.source}`, "g");
  return line.replace(search, (found) => {
    if (found === '"') state.inString = !state.inString;
    return state.inString || found === '"' || found[0] === "\\" ? found : replace(found);
  });
}

/** Python writes a missing number as `NaN`, and a division by zero as `Infinity`. A line in parts needs a `state`. */
export function nullForNonFinite(line: string, state?: LineState): string {
  if (!state && !/NaN|Infinity/.test(line)) return line;
  return replaceOutsideStrings(line, /\bNaN\b|-?\bInfinity\b/, () => "null", state);
}

/** The length of the longest start of an unfinished line that ends inside neither an escape nor one of those words. */
export function safeCut(line: string): number {
  let cut = line.length - (/[-A-Za-z]{0,9}$/.exec(line.slice(-9)) as RegExpExecArray)[0].length;
  let backslashes = 0;
  while (line[cut - 1 - backslashes] === "\\") backslashes++;
  if (backslashes % 2 === 1) cut--;
  return cut;
}

/** Drops a comma before a closing bracket or the end of the line. */
export function withoutLastCommas(line: string): string {
  return replaceOutsideStrings(line, /,(?=\s*(?:[\]}]|$))/, () => "");
}

/** Whether a JSON number is a whole number that a double would change, as it does most 64-bit ids. */
export function losesDigits(literal: string): boolean {
  return literal.length > 15 && /^-?\d+$/.test(literal) && String(Number(literal)) !== literal;
}

export function quoteLongIntegers(line: string): string {
  return replaceOutsideStrings(line, /-?\d[\d.eE+-]*/, (literal) => (losesDigits(literal) ? `"${literal}"` : literal));
}

export function entryOf(value: unknown, line: number, item?: Place["item"]): Entry {
  if (isFields(value)) return { line, item, fields: value };
  const found = value === null ? "null" : Array.isArray(value) ? "an array" : `a ${typeof value}`;
  return { line, item, problem: `a record must be a JSON object, and this is ${found}.` };
}
