import { type Entry, isFields, type Place } from "./types.ts";

/** A blank line, a comment, or the fence around code that was copied from a page. */
export function isFiller(line: string): boolean {
  return /^\s*(?:$|\/\/|#|```)/.test(line);
}

/** Replaces the matches of `pattern` that lie outside the strings of a line of JSON. */
function replaceOutsideStrings(line: string, pattern: RegExp, replace: (found: string) => string): string {
  const search = new RegExp(`\\\\.|"|${pattern.source}`, "g");
  let inString = false;
  return line.replace(search, (found) => {
    if (found === '"') inString = !inString;
    return inString || found === '"' || found[0] === "\\" ? found : replace(found);
  });
}

/** Python writes a missing number as `NaN`, and a division by zero as `Infinity`. */
export function nullForNonFinite(line: string): string {
  return /NaN|Infinity/.test(line) ? replaceOutsideStrings(line, /\bNaN\b|-?\bInfinity\b/, () => "null") : line;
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
