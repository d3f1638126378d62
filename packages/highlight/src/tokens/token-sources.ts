import type { Analyzer, Token, TokenStream } from "@limn/analysis";
import { checked, checkOptions, LimnError, named, STRING } from "@limn/base";
import type { DocumentVectors } from "../sources.ts";
import { checkedCount, checkedPart, fromTheStart, inStreamOrder, offsetLimit, TokenList } from "./token-list.ts";
import { type TokenLimitOptions, TokenStreamFromTermVector } from "./token-stream-from-term-vector.ts";

export interface AnalysisFallback extends TokenLimitOptions {
  /** The field's value, for when there is no vector with offsets. */
  text?: string;
  /** The analyzer that the field was indexed with. */
  analyzer?: Analyzer;
}

/** Where `TokenSources.getTokenStream` may get a field's tokens from. */
export interface TokenSourceOptions extends AnalysisFallback {
  /** From `index.termVectors(id)`. One such object serves all the fields of its document. */
  vectors?: DocumentVectors | null;
}

/** What `getAnyTokenStream` needs of an index. */
export interface TokenSourceIndex {
  termVectors(id: string): DocumentVectors;
  tokens(id: string, field: string): readonly (Token & { item?: number })[];
  get(id: string): Readonly<Record<string, unknown>> | undefined;
}

/** Gets a field's tokens in the cheapest way there is. Every way gives the same tokens in the same order. */
export const TokenSources = {
  /** Null unless the document has a vector with offsets for the field. */
  getTermVectorTokenStreamOrNull(
    field: string,
    vectors: DocumentVectors | null | undefined,
    options: TokenLimitOptions = {},
  ): TokenStreamFromTermVector | null {
    checked("The field", field, STRING);
    checkOptions("getTermVectorTokenStreamOrNull", options, named("maxStartOffset"));
    const vector = vectors && checkedPart("vectors", vectors, "get").get(field);
    return vector?.hasOffsets ? new TokenStreamFromTermVector(vector, options) : null;
  },

  /** From the field's vector if it has offsets, and else by analysing `text`. */
  getTokenStream(field: string, options: TokenSourceOptions = {}): TokenStream {
    const { vectors, maxStartOffset } = checkOptions(
      "getTokenStream",
      options,
      named("vectors", "text", "analyzer", "maxStartOffset"),
    );
    return TokenSources.getTermVectorTokenStreamOrNull(field, vectors, { maxStartOffset }) ?? analysed(field, options);
  },

  /** From the field's vector if it has offsets, and else by analysing `text`, which defaults to the stored value. */
  getAnyTokenStream(index: TokenSourceIndex, id: string, field: string, options: AnalysisFallback = {}): TokenStream {
    const { maxStartOffset } = checkOptions("getAnyTokenStream", options, named("text", "analyzer", "maxStartOffset"));
    const vectors = checkedPart("The index", index, "termVectors", "tokens", "get").termVectors(id);
    const fromVector = TokenSources.getTermVectorTokenStreamOrNull(field, vectors, { maxStartOffset });
    if (fromVector) return fromVector;
    if (options.text !== undefined) return analysed(field, options);
    const tokens = runningOn(index.tokens(id, field), () => index.get(id)?.[field]);
    return asIfFromVector(() => tokens, options);
  },
};

function analysed(field: string, options: AnalysisFallback): TokenStream {
  const { text, analyzer } = options;
  if (text === undefined || analyzer === undefined) {
    throw new LimnError(
      "FIELD_OPTION_REQUIRED",
      `The field ${JSON.stringify(field)} has no term vector with offsets. Index it with ` +
        "termVectors: { positions: true, offsets: true }, or give both its text and its analyzer.",
    );
  }
  checked("text", text, STRING);
  checkedPart("analyzer", analyzer, "tokenStream");
  return asIfFromVector(() => analyzer.tokenStream(text), options);
}

/** Offsets may step back, so the limit applies to each token, as in a vector, and does not end the stream. */
function asIfFromVector(tokens: () => Iterable<Token>, options: TokenLimitOptions): TokenStream {
  const limit = offsetLimit(options);
  return new TokenList(() => [...tokens()].filter(({ start }) => start <= limit).sort(inStreamOrder));
}

/** An index gives offsets into each item of an array; a vector's run on as if one character joined the items. */
function runningOn(tokens: ReturnType<TokenSourceIndex["tokens"]>, storedValue: () => unknown): Token[] {
  const itemStarts = [0];
  if (tokens.some(({ item }) => item)) {
    for (const text of storedValue() as (string | null)[]) {
      itemStarts.push(itemStarts[itemStarts.length - 1] + (text?.length ?? 0) + 1);
    }
  }
  return tokens.map(({ item = 0, ...token }) => ({
    ...token,
    start: token.start + itemStarts[item],
    end: token.end + itemStarts[item],
  }));
}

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
