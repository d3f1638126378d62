export type { PathTerm, QueryPath, QueryStretch } from "./analyzer.ts";
export { vectorOf } from "./fresh-vector.ts";
export { loadTokens } from "./load-tokens.ts";
export * from "./public.ts";
export { canonicalAnalyzerSpec } from "./spec/check.ts";
export { tokenStreamOf } from "./token.ts";
export { TokenBuffer } from "./token-buffer.ts";
