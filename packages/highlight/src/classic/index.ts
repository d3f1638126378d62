export { LimitTokenOffsetFilter } from "../tokens/limit-token-offset-filter.ts";
export {
  type TokenSourceOptions,
  TokenSources,
} from "../tokens/token-sources.ts";
export { TokenStreamFromTermVector } from "../tokens/token-stream-from-term-vector.ts";
export {
  DefaultEncoder,
  GradientFormatter,
  type GradientOptions,
  SimpleHTMLEncoder,
  SimpleHTMLFormatter,
  SpanGradientFormatter,
} from "./formatters.ts";
export {
  NullFragmenter,
  SimpleFragmenter,
  SimpleSpanFragmenter,
} from "./fragmenters.ts";
export {
  type BestFragmentsOptions,
  type BestTextFragmentsOptions,
  Highlighter,
  type HighlighterOptions,
  type TokenSource,
} from "./highlighter.ts";
export type * from "./parts.ts";
export type { CustomQuery, HighlightQuery, QueryHooks } from "./query-clauses.ts";
export { QueryScorer } from "./query-scorer.ts";
export { QueryTermExtractor } from "./query-term-extractor.ts";
export { QueryTermScorer, type QueryTermScorerOptions } from "./query-term-scorer.ts";
export {
  type ExtractorOptions,
  WeightedSpanTermExtractor,
} from "./weighted-span-term-extractor.ts";
export { type PositionSpan, WeightedSpanTerm, WeightedTerm } from "./weighted-terms.ts";
