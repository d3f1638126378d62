import type { Token, TokenStream } from "@limn/analysis";
import { checkOptions, named } from "@limn/base";
import { checkedCount, checkedPart } from "./arguments.ts";
import { fromTheStart } from "./token-list.ts";

export interface LimitTokenOffsetOptions {
  /** The last offset at which a token may start. */
  maxStartOffset: number;
  /** Read the input to its end all the same, for a stream that must be exhausted. Default false. */
  consumeAllTokens?: boolean;
}

/** Ends a stream at its first token that starts after `maxStartOffset`. */
export class LimitTokenOffsetFilter implements TokenStream {
  readonly #input: TokenStream;
  readonly #maxStartOffset: number;
  readonly #consumeAllTokens: boolean;
  #ended = false;

  constructor(input: TokenStream, options: LimitTokenOffsetOptions) {
    this.#input = checkedPart("The input", input, "next", "reset");
    checkOptions("LimitTokenOffsetFilter", options, named("maxStartOffset", "consumeAllTokens"));
    this.#maxStartOffset = checkedCount("maxStartOffset", options.maxStartOffset, 0);
    this.#consumeAllTokens = options.consumeAllTokens ?? false;
  }

  next(): Token | null {
    if (this.#ended) return null;
    let token = this.#input.next();
    if (token !== null && token.start <= this.#maxStartOffset) return token;
    while (this.#consumeAllTokens && token !== null) token = this.#input.next();
    this.#ended = true;
    return null;
  }

  reset(): void {
    this.#input.reset();
    this.#ended = false;
  }

  [Symbol.iterator](): Iterator<Token> {
    return fromTheStart(this);
  }
}
