import { describeValue, LimnError } from "@limn/base";

/** Keyboards and word processors put any of these in the place of `"`. */
export const QUOTES = '"“”„‟«»＂';

/** Makes text stand for itself in a query, bare or between quotes. White space still separates words. */
export function escapeQuery(text: string): string {
  if (typeof text !== "string") {
    throw new LimnError("INVALID_ARGUMENT", `escapeQuery takes a string, not ${describeValue(text)}.`);
  }
  return text.replace(/[-+!(){}[\]^~*?:\\/&|<>="“”„‟«»＂]|(?<!\S)(?:AND|OR|NOT)(?!\S)/g, "\\$&");
}

/** A backslash before a letter or digit is no escape, or Windows paths would lose theirs. */
export function removeEscapes(text: string): string {
  return text.includes("\\") ? text.replace(/\\([\s!-/:-@[-`{-~“”„‟«»＂]|(?:AND|OR|NOT)(?!\S))/g, "$1") : text;
}
