export type { Collector, Group, RankedDocument, SortValue } from "./collectors/collector.ts";
export { type Bookmark, bookmarkAfter, MOST_LISTED_HITS } from "./collectors/earlier-pages.ts";
export {
  type CountedRange,
  DateFacet,
  type Facet,
  type FacetBucket,
  type FacetStats,
  RangeFacet,
  ValueFacet,
} from "./collectors/facets.ts";
export { KeywordFacet } from "./collectors/keyword-facet.ts";
export { BY_SCORE, collationOf, type SortSpec } from "./collectors/order.ts";
export { checkParsed, describeQuery, hasPattern } from "./inspect.ts";
export type { FeedbackHit } from "./kinds/find/feedback.ts";
export { correctedText } from "./kinds/find/find.ts";
export { isQuery } from "./kinds/index.ts";
export { fuzzyTerms } from "./kinds/pattern/fuzzy.ts";
export { compileMatcher } from "./matching/matcher.ts";
export type * from "./matching/types.ts";
export { type QueryContext, type QueryField, SYNTAX_RULES, splitBoost } from "./parser/scope.ts";
export { resolveWhere } from "./parser/where.ts";
export { type FieldBoost, popularityBoost, recencyBoost } from "./plans/boosted-plan.ts";
export type { Explanation } from "./plans/plan.ts";
export * from "./public.ts";
export { resolveFilter, resolveQuery } from "./resolve.ts";
export { explainQuery, type QueryRequest, runQuery } from "./run-query.ts";
export { type SimilarSource, similarQuery } from "./similar.ts";
export { type Suggestion, suggest } from "./suggest.ts";
export { similarityOf } from "./terms/found-terms.ts";
