export type { PositionList } from "./position-list.ts";
export { SloppyPhrase } from "./sloppy-phrase.ts";
export { SpanEvaluator, type SpanSource, type SpanTerm } from "./span-evaluator.ts";
export { wordsOf } from "./spans.ts";
