export type { Analyzer, PathTerm, QueryPath, QueryStretch } from "./analyzer.ts";
export type { Token, TokenStream } from "./token.ts";
export { TokenBuffer } from "./token-buffer.ts";
