export * from "./language/index.ts";
export * from "./matching/index.ts";
