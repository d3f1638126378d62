import type { Token, TokenStream } from "./token.ts";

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
