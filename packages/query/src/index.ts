export * from "./language/index.ts";
export * from "./matching/index.ts";
export * from "./positions/index.ts";
export * from "./search/index.ts";
