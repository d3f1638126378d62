import type { Token, TokenStream } from "@limn/analysis";
import { lazy } from "@limn/base";
import { compareTerms } from "@limn/codec";

/** A vector forgets the order of the tokens at one position, so every token source puts them in this one. */
export function inStreamOrder(a: Token, b: Token): number {
  return a.position - b.position || a.start - b.start || a.end - b.end || compareTerms(a.term, b.term);
}

/** What `for...of` does with a stream. */
export function* fromTheStart(stream: TokenStream): Generator<Token> {
  stream.reset();
  for (let token = stream.next(); token !== null; token = stream.next()) yield token;
}

/** Replays tokens that are loaded when the first is asked for. */
export class TokenList implements TokenStream {
  readonly #tokens: () => readonly Token[];
  #next = 0;

  constructor(load: () => readonly Token[]) {
    this.#tokens = lazy(load);
  }

  next(): Token | null {
    const tokens = this.#tokens();
    // A copy, so that a filter which edits its tokens finds them unchanged after a reset.
    return this.#next < tokens.length ? { ...tokens[this.#next++] } : null;
  }

  reset(): void {
    this.#next = 0;
  }

  [Symbol.iterator](): Iterator<Token> {
    return fromTheStart(this);
  }
}
