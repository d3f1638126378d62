export type { Bookmark, RankedDocument, SortValue } from "./collectors/collector.ts";
export { type CountedRange, type Facet, type FacetBucket, RangeFacet, ValueFacet } from "./collectors/facets.ts";
export type { SortSpec } from "./collectors/sort-keys.ts";
export { explainQuery, fuzzyTerms } from "./inspect.ts";
export type { Explanation } from "./plans/plan.ts";
export { type QueryRequest, runQuery } from "./run-query.ts";
export { type SimilarSource, similarQuery } from "./similar.ts";
export { type Suggestion, suggest } from "./suggest.ts";
