export type { AnalyzerFunction, AnalyzerSpec, CustomAnalyzers, Token } from "@limn/analysis";
export { type ErrorCode, LIMITS, LimnError } from "@limn/base";
export type { Snippet, SnippetOptions } from "@limn/highlight";
export type {
  CheckReport,
  FieldChange,
  FieldDefinition,
  ImportOptions,
  ImportProgress,
  ImportResult,
  IndexStats,
  PreTokenized,
  ReindexProgress,
  ReindexResult,
  RepairReport,
  SchemaDefinition,
} from "@limn/index";
export { fieldValue } from "@limn/index";
export {
  type Explanation,
  escapeQuery,
  type FacetBucket,
  type FacetStats,
  type Group,
  type Query,
  type QueryInput,
  type Suggestion,
} from "@limn/query";
export { checkIndex, mergeIndexes, repairIndex } from "./maintenance.ts";
export { openIndex } from "./open-index.ts";
export type {
  DocumentChanges,
  DocumentInput,
  DocumentToken,
  IndexShape,
  StoredDocument,
  TermVector,
  TermVectorEntry,
} from "./types/documents.ts";
export type * from "./types/limn-index.ts";
export type * from "./types/search.ts";
