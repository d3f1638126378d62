import { LIMITS } from "@limn/base";
import type { QueryStretch } from "../analyzer.ts";
import type { TokenBuffer } from "../token-buffer.ts";
import type { CharMap } from "../unicode/char-map.ts";

export interface Tokenizer {
  /** Adds the tokens of `text` to the empty `out`, with `chars` applied to each term. */
  tokenize(text: string, chars: CharMap, out: TokenBuffer): void;
  /** Present if a query is cut differently from a document. */
  tokenizeQuery?(text: string, chars: CharMap): QueryStretch[];
  /** True if a run of ASCII letters and digits, of a word's length, always makes one token. */
  readonly keepsPlainWords: boolean;
}

/** Adds `text.slice(start, end)` as a token, unless it is too long to be a term. */
export function addSlice(
  out: TokenBuffer,
  chars: CharMap,
  text: string,
  position: number,
  start: number,
  end: number,
): void {
  if (end - start > LIMITS.termBytes) return;
  chars.write(out.terms, text, start, end);
  out.closeIfValid(position, start, end);
}

/** Unicode's White_Space, and the four ASCII separators. No-break spaces count: a reader cannot tell them apart. */
function isSpace(unit: number): boolean {
  if (unit <= 0x20) return unit >= 0x1c || (unit >= 0x09 && unit <= 0x0d);
  if (unit < 0x1680) return unit === 0x85 || unit === 0xa0;
  if (unit >= 0x2000 && unit <= 0x200a) return true;
  return unit === 0x1680 || unit === 0x2028 || unit === 0x2029 || unit === 0x202f || unit === 0x205f || unit === 0x3000;
}

export const whitespaceTokenizer: Tokenizer = {
  keepsPlainWords: true,
  tokenize(text, chars, out): void {
    for (let index = 0, position = 0; index < text.length; index++) {
      const start = index;
      while (index < text.length && !isSpace(text.charCodeAt(index))) index++;
      if (index > start) addSlice(out, chars, text, position++, start, index);
    }
  },
};

export const keywordTokenizer: Tokenizer = {
  keepsPlainWords: true,
  tokenize(text, chars, out): void {
    addSlice(out, chars, text, 0, 0, text.length);
  },
};
