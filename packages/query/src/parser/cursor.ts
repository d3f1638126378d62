import { describeValue, LimnError } from "@limn/base";

/** A place in a query string. */
export class Cursor {
  readonly text: string;
  readonly strict: boolean;
  index = 0;

  constructor(text: string, strict: boolean) {
    this.text = text;
    this.strict = strict;
  }

  /** The next UTF-16 unit; empty at the end. */
  get next(): string {
    return this.text.charAt(this.index);
  }

  peek(sticky: RegExp, index: number = this.index): RegExpExecArray | null {
    sticky.lastIndex = index;
    return sticky.exec(this.text);
  }

  take(sticky: RegExp): RegExpExecArray | null {
    const found = this.peek(sticky);
    if (found) this.index += found[0].length;
    return found;
  }

  /** Moves past what the pattern matches, without the cost of a result. */
  skip(sticky: RegExp): boolean {
    sticky.lastIndex = this.index;
    const found = sticky.test(this.text);
    if (found) this.index = sticky.lastIndex;
    return found;
  }

  /** Throws if strict. Otherwise the caller goes on with the likeliest reading. */
  complain(at: number, problem: string, remedy: string = 'Remove it, or escape it with "\\"'): void {
    if (this.strict) throw new LimnError("QUERY_SYNTAX", `The query has ${problem} at position ${at}. ${remedy}.`);
  }
}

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
