export { type ParseQueryOptions, parseQuery } from "./language/parse-query.ts";
export { escapeQuery } from "./language/syntax/escape.ts";
export * from "./tree/inspect.ts";
export type * from "./tree/query.ts";
