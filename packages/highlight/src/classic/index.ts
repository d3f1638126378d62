export { type TokenLimitOptions, TokenStreamFromTermVector } from "../tokens/token-stream-from-term-vector.ts";
