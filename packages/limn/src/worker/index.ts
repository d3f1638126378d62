export { LimnError } from "@limn/codec";
export { openIndex } from "./async-index.ts";
export type { AsyncIndex, AsyncOpenOptions, AsyncStatistics } from "./types.ts";
