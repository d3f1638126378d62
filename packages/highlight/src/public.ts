export * from "./classic/index.ts";
export { terminalText } from "./snippets/escape.ts";
export type * from "./snippets/public-types.ts";
export type { DocumentVectors, TermStatistics } from "./sources.ts";
