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
