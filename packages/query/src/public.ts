export {
  type QueryPlace,
  type QueryTerm,
  type QueryTermsOptions,
  type QueryVisitor,
  queryFields,
  queryTerms,
  visitQuery,
} from "./inspect.ts";
export type * from "./kinds/constant/query.ts";
export type * from "./kinds/find/query.ts";
export type * from "./kinds/match/query.ts";
export type * from "./kinds/pattern/query.ts";
export type * from "./kinds/phrase/query.ts";
export type { BooleanQuery, ConstantScoreQuery, DisMaxQuery, LeafQuery, Query, QueryInput } from "./kinds/query.ts";
export type * from "./kinds/span/query.ts";
export type * from "./kinds/term/query.ts";
export { escapeQuery } from "./parser/cursor.ts";
export { type ParseQueryOptions, parseQuery } from "./resolve.ts";
