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

/** A stream that makes each token as it is asked for. */
export class IndexedTokenStream implements TokenStream {
  readonly #count: number;
  readonly #tokenAt: (index: number) => Token;
  #index = 0;

  constructor(count: number, tokenAt: (index: number) => Token) {
    this.#count = count;
    this.#tokenAt = tokenAt;
  }

  next(): Token | null {
    return this.#index < this.#count ? this.#tokenAt(this.#index++) : null;
  }

  reset(): void {
    this.#index = 0;
  }

  *[Symbol.iterator](): Iterator<Token> {
    this.reset();
    for (let token = this.next(); token !== null; token = this.next()) yield token;
  }
}

/** A stream over tokens of your own, which must be in order of position. */
export function tokenStreamOf(tokens: Iterable<Token>): TokenStream {
  const list = [...tokens];
  return new IndexedTokenStream(list.length, (index) => ({ ...list[index] }));
}
