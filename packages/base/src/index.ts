export { describeValue } from "./describe.ts";
export { type Corruption, corruption, type ErrorCode, LimnError, messageOf } from "./errors.ts";
export * from "./lazy.ts";
export { LIMITS } from "./limits.ts";
export * from "./options.ts";
