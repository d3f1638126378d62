export * from "../public.ts";
export { describeQuery } from "../tree/describe.ts";
export { type QueryContext, type QueryField, splitBoost } from "./context.ts";
export { resolveFilter, resolveQuery } from "./resolve.ts";
