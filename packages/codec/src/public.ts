export type { Sink, Source } from "./bytes/io.ts";
export { memorySource } from "./bytes/memory-file.ts";
export { type ErrorCode, LimnError } from "./errors.ts";
export * from "./term-vectors/index.ts";
