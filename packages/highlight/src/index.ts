export * from "./classic/index.ts";
export * from "./snippets/index.ts";
export type * from "./sources.ts";
