import type { Token } from "@limn/analysis";
import { checkOptions, LimnError, named } from "@limn/base";
import type { FieldVector } from "@limn/codec";
import { fieldVectorOf, inStreamOrder, type ListedVector, offsetLimit, TokenList } from "./token-list.ts";

export interface TokenLimitOptions {
  /** Tokens that start after this offset are left out. Default, and -1: no limit. */
  maxStartOffset?: number;
}

/**
 * The tokens of a term vector, which is not decoded until the first is asked for. Without positions, tokens with one
 * start share a position and all others are adjacent. Without offsets, `start` and `end` are -1.
 */
export class TokenStreamFromTermVector extends TokenList {
  readonly vector: FieldVector;

  /** Takes `index.termVector(id, field)` or `index.termVectors(id).get(field)`. */
  constructor(source: FieldVector | ListedVector, options: TokenLimitOptions = {}) {
    const vector = fieldVectorOf(source);
    const limit = offsetLimit(checkOptions("TokenStreamFromTermVector", options, named("maxStartOffset")));
    super(() => uninvert(vector, limit));
    this.vector = vector;
    if (!vector.hasPositions && !vector.hasOffsets) {
      throw new LimnError(
        "FIELD_OPTION_REQUIRED",
        "This term vector has neither positions nor offsets, so its tokens cannot be put in order. " +
          "Index the field with termVectors: { positions: true, offsets: true }.",
      );
    }
  }
}

/** Sorting, unlike a table by position, costs the same however far apart or crowded the positions are. */
function uninvert(vector: FieldVector, maxStartOffset: number): Token[] {
  const tokens: Token[] = [];
  for (const { term, freq, positions, starts, ends, payloads } of vector.entries()) {
    for (let index = 0; index < freq; index++) {
      const start = starts ? starts[index] : -1;
      if (start > maxStartOffset) continue;
      const token: Token = {
        term,
        position: positions ? positions[index] : 0,
        start,
        end: ends ? ends[index] : -1,
      };
      if (payloads && payloads[index].length > 0) token.payload = payloads[index];
      tokens.push(token);
    }
  }
  return vector.hasPositions ? tokens.sort(inStreamOrder) : positionedByStart(tokens);
}

/** Gives the tokens, in place, the order and the positions that they have in a vector that records none. */
export function positionedByStart(tokens: Token[]): Token[] {
  for (const token of tokens) token.position = token.start;
  let position = -1;
  for (const [index, token] of tokens.sort(inStreamOrder).entries()) {
    if (index === 0 || token.start !== tokens[index - 1].start) position++;
    token.position = position;
  }
  return tokens;
}
