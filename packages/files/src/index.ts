export { fileSchema } from "./file-schema.ts";
export type { Extracted, Extractor } from "./formats/extracted.ts";
export { mergeFileIndexes } from "./ingest/ledger-pages.ts";
export type { FileProgress, IndexOptions, IndexSummary, RecordOptions } from "./ingest/options.ts";
export {
  type FolderWatcher,
  indexFiles,
  type SkippedFile,
  type SyncOptions,
  type SyncReport,
  syncFolder,
  type WatchOptions,
  watchFolder,
} from "./sync.ts";
