export type { Analyzer } from "./analyzer.ts";
export { createAnalyzer } from "./create-analyzer.ts";
export type {
  AnalyzerFunction,
  AnalyzerSpec,
  CharFilterSpec,
  CustomAnalyzers,
  FilterSpec,
  TokenizerSpec,
} from "./spec/types.ts";
export type { Token, TokenStream } from "./token.ts";
