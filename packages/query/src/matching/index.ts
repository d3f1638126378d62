export { clauseCount } from "./clauses.ts";
export { compileMatcher } from "./matcher.ts";
export type * from "./types.ts";
