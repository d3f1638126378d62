export { firstIndex, sortPrefix, withRoom } from "./arrays.ts";
export { type Column, GatheredValues, risingDistinct } from "./columns/column.ts";
export { ranksBetween, type ValueOrder } from "./columns/value-order.ts";
export { LONG_COUNTS, TERMS_PER_BLOCK, type TermInfo } from "./dictionary/layout.ts";
export { TermCursor } from "./dictionary/term-cursor.ts";
export { fieldValue, setOwn, withChanged } from "./documents/paths.ts";
export { prepareDocument } from "./documents/prepare.ts";
export type { PlainDocument, StoredRecord } from "./documents/stored-record.ts";
export {
  type ImportOptions,
  type ImportProgress,
  type ImportResult,
  importDocuments,
} from "./import/import-documents.ts";
export { buildSegments } from "./import/import-thread.ts";
export type { ThreadPlan } from "./import/indexer.ts";
export { type FieldChange, type ReindexProgress, type ReindexResult, reindex } from "./import/reindex.ts";
export { checkFolder } from "./maintenance/check.ts";
export { backUp, joinFolders } from "./maintenance/join.ts";
export { repairFolder } from "./maintenance/repair.ts";
export { lengthOfNorm, NO_MORE_DOCS } from "./postings/layout.ts";
export { type PositionList, Postings } from "./postings/postings.ts";
export * from "./public.ts";
export { IndexReader } from "./reader/index-reader.ts";
export type { DocumentAddress, Snapshot, SynonymGroups } from "./reader/snapshot.ts";
export { statsOf } from "./reports.ts";
export { type DateSpan, parseDate } from "./schema/dates.ts";
export type { Field } from "./schema/field.ts";
export { analyzeValue, indexedValue, itemsOf, millisecondsOf, type PreTokenized } from "./schema/field-values.ts";
export {
  extendDefinition,
  extendSchema,
  readDefinition,
  Schema,
  type StoredSchema,
  type WantedDefinition,
} from "./schema/schema.ts";
export { TimeZone } from "./schema/time-zone.ts";
export type { InvertedField } from "./segment/inverted-field.ts";
export { type Deletions, isLive, type LiveSegment } from "./segment/live-segment.ts";
export type { Segment } from "./segment/segment.ts";
export type { IndexSettings } from "./settings.ts";
export { isTakenByAnother, NewFolder } from "./store/new-folder.ts";
export type { IndexWriter } from "./writer/index-writer.ts";
export { type OpenWriter, openWriter } from "./writer/open-writer.ts";
