export { LimnError } from "@limn/base";
export { openIndex } from "./async-index.ts";
export type { AsyncIndex, AsyncOpenOptions, AsyncStatistics } from "./types.ts";
