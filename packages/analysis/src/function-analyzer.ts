import { describeValue, isObject, LimnError, messageOf } from "@limn/base";
import { writeUtf8 } from "@limn/codec";
import { BaseAnalyzer, type QueryStretch } from "./analyzer.ts";
import type { AnalyzerFunction } from "./spec/types.ts";
import { stretchesOf } from "./stretches.ts";
import type { Token } from "./token.ts";
import { type TokenBuffer, withScratch } from "./token-buffer.ts";
import { fold, lowercase } from "./unicode/fold.ts";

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

/** An analyzer that a user wrote as a function. */
export class FunctionAnalyzer extends BaseAnalyzer {
  readonly unstemmed = undefined;
  readonly #name: string;
  readonly #tokenize: AnalyzerFunction;

  constructor(name: string, tokenize: AnalyzerFunction) {
    super();
    this.#name = name;
    this.#tokenize = tokenize;
  }

  analyze(text: string, out: TokenBuffer): void {
    this.#run(text, out, "INVALID_DOCUMENT");
  }

  analyzeQuery(text: string): QueryStretch[] {
    return withScratch((tokens) => {
      this.#run(text, tokens, "INVALID_QUERY");
      return stretchesOf(tokens);
    });
  }

  /** A function has no steps to pick from, so this lowers or folds `text` if the function is seen to do so. */
  normalize(text: string): string {
    const terms = this.analyzeQuery(text).flatMap(({ paths }) => paths[0].terms.map(({ term }) => term));
    if (terms.length === 0) return text;
    const change = [fold, lowercase].find((change) => terms.every((term) => change(term) === term));
    return change ? change(text) : text;
  }

  #run(text: string, out: TokenBuffer, code: "INVALID_DOCUMENT" | "INVALID_QUERY"): void {
    const tokenize = this.#tokenize;
    try {
      loadTokens(tokenize(text), text.length, out);
    } catch (cause) {
      const message = `The analyzer ${describeValue(this.#name)} failed on ${describeValue(text)}: ${messageOf(cause)}`;
      throw new LimnError(code, message, { cause });
    }
  }
}
