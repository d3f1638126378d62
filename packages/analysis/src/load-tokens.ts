import { describeValue, isObject, LimnError } from "@limn/base";
import { writeUtf8 } from "@limn/codec";
import type { Token } from "./token.ts";
import type { TokenBuffer } from "./token-buffer.ts";

/** Leaves room in 31 bits for the items of an array to follow one another. */
const MAX_POSITION = 2 ** 30;

function isBetween(value: unknown, min: number, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

function problemOf(token: unknown, previousPosition: number, textLength: number): string | undefined {
  if (!isObject(token)) return `is ${describeValue(token)}; give { term, position, start, end }`;
  const { term, position, start, end, payload } = token;
  if (typeof term !== "string") return `has ${describeValue(term)} as its term; give a string`;
  if (!isBetween(position, 0, MAX_POSITION)) {
    return `has ${describeValue(position)} as its position; give a whole number from 0 to ${MAX_POSITION}`;
  }
  if (position < previousPosition)
    return `has position ${position} after ${previousPosition}; sort the tokens by position`;
  if (!isBetween(start, 0, textLength) || !isBetween(end, start, textLength)) {
    const offsets = `${describeValue(start)} to ${describeValue(end)}`;
    return `runs from ${offsets}; give whole numbers with 0 <= start <= end <= ${textLength}, the length of the text`;
  }
  if (payload !== undefined && !(payload instanceof Uint8Array)) {
    return `has ${describeValue(payload)} as its payload; give a Uint8Array`;
  }
  return undefined;
}

/**
 * Checks tokens that came from a user, and replaces the content of `out` with them. As in any analysis, a token with
 * an empty or over-long term is left out.
 */
export function loadTokens(tokens: Iterable<Token>, textLength: number, out: TokenBuffer): void {
  if (typeof tokens !== "object" || typeof tokens?.[Symbol.iterator] !== "function") {
    throw new LimnError("INVALID_DOCUMENT", `Tokens must be an array or other iterable, not ${describeValue(tokens)}.`);
  }
  out.clear();
  let index = 0;
  let previousPosition = 0;
  for (const token of tokens) {
    const problem = problemOf(token, previousPosition, textLength);
    if (problem) throw new LimnError("INVALID_DOCUMENT", `Token ${index} ${problem}.`);
    const { term, position, start, end, payload } = token;
    writeUtf8(out.terms, term);
    // Copied, because a generator may fill one array again for its next token.
    out.closeIfValid(position, start, end, payload?.length ? new Uint8Array(payload) : undefined);
    previousPosition = position;
    index++;
  }
}
