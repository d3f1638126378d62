export { mergeFileIndexes } from "./ingest/file-ledger.ts";
export { type IndexSummary, indexFiles } from "./ingest/job.ts";
export type { FileProgress, IndexOptions, RecordOptions } from "./ingest/options.ts";
