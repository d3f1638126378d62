export { LimitTokenOffsetFilter, type TokenSourceOptions, TokenSources } from "../tokens/token-sources.ts";
export { TokenStreamFromTermVector } from "../tokens/token-stream-from-term-vector.ts";
export {
  type ExtractorOptions,
  QueryTermExtractor,
  WeightedSpanTermExtractor,
} from "./extractors.ts";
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
export { QueryScorer, QueryTermScorer, type QueryTermScorerOptions } from "./scorers.ts";
export { type PositionSpan, WeightedSpanTerm, WeightedTerm } from "./weighted-terms.ts";
