export * from "./errors.ts";
export * from "./lazy.ts";
export { LIMITS } from "./limits.ts";
export * from "./options.ts";
export { startThread } from "./threads.ts";
