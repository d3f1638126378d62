/** One term of a text. `text.slice(start, end)` is what it came from. */
export interface Token {
  term: string;
  position: number;
  start: number;
  end: number;
  payload?: Uint8Array;
}

/** Tokens in order of position, read one at a time or with `for...of` (which resets first). */
export interface TokenStream extends Iterable<Token> {
  /** The next token, or null at the end. */
  next(): Token | null;
  /** Goes back to the first token. */
  reset(): void;
}
