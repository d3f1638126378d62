export { type ErrorCode, LimnError } from "@limn/base";
export type { Sink, Source } from "./bytes/io.ts";
export { memorySource } from "./bytes/io.ts";
export * from "./term-vectors/index.ts";
