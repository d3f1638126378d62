import { corruption } from "@limn/base";
import type { VectorDocument } from "@limn/codec";
import { CATALOG_FILE } from "../catalog/connection.ts";
import { risingDistinct } from "../columns/column.ts";
import { hashId } from "../columns/ids.ts";
import type { StoredRecord } from "../documents/stored-record.ts";
import { type Field, WORDS_FIELD_BASE } from "../schema/field.ts";
import { indexedValue, itemsOf } from "../schema/field-values.ts";
import type { Segment } from "../segment/segment.ts";
import { openSegmentFile, scanFile } from "../segment/segment-files.ts";
import { EXTENSIONS } from "../segment/segment-info.ts";
import { DOCS_PER_STEP, type Steps } from "../steps.ts";
import type { CachedFile } from "../store/cached-file.ts";
import { checkPostings, type Fingerprints, pairHash, vectorFingerprint } from "./check-postings.ts";
import type { InspectedSegment, Inspection } from "./inspection.ts";

const DOCS_PER_CHECK_STEP = 16;

/** Returns whether the segment's files are sound. Damaged stored documents are noted, and do not count against it. */
export function* checkSegment(inspection: Inspection, inspected: InspectedSegment): Steps<boolean> {
  const { row, segment } = inspected;
  if (!row) return false;
  let isSound = true;
  for (const index of EXTENSIONS.keys()) {
    // Where the segment did not open, each file is tried by itself, so that every bad one is named.
    const file: CachedFile | undefined =
      segment?.files[index] ?? inspection.attempt(() => openSegmentFile(inspection.store, row.written, index));
    try {
      if (!file || !(yield* inspection.passes(scanFile(file)))) isSound = false;
    } finally {
      if (!segment) file?.close();
    }
  }
  return isSound && segment !== undefined && (yield* inspection.passes(checkAgreement(inspection, segment, inspected)));
}

function* checkAgreement(inspection: Inspection, segment: Segment, { deletions }: InspectedSegment): Steps {
  const { schema, documents } = inspection;
  const prints = new Map<number, Fingerprints>();
  for (const { number } of segment.written.info.fields) {
    const field = segment.field(number);
    if (field) prints.set(number, yield* checkPostings(field, segment.docCount));
  }
  yield* checkIdTable(segment);
  if (segment.vectors.documentCount !== segment.docCount) throw disagreement(segment, "tvm", "the catalog");

  for (let doc = 0; doc < segment.docCount; doc++) {
    const read = (): StoredRecord => {
      const record = documents.record(schema, segment.keys.keyOf(doc));
      record.document();
      return record;
    };
    const record = deletions?.has(doc) ? undefined : inspection.attempt(read);
    if (record && record.id !== segment.ids.idOf(doc)) throw disagreement(segment, "cols", "the stored ids");
    const parts: DocumentParts = { segment, doc, prints, vectors: segment.vectors.document(doc), record };
    for (const field of schema.fields) {
      if (field.text) checkText(field, parts);
      else checkValues(field, parts);
    }
    if (doc % DOCS_PER_CHECK_STEP === 0) yield;
  }
}

/** All that the index says of one document. */
interface DocumentParts {
  readonly segment: Segment;
  readonly doc: number;
  readonly prints: ReadonlyMap<number, Fingerprints>;
  readonly vectors: VectorDocument;
  readonly record: StoredRecord | undefined;
}

function checkText(field: Field, { segment, doc, prints, vectors, record }: DocumentParts): void {
  const texts = field.options.stored ? record?.texts(field) : undefined;
  if (texts?.length === 0 && segment.field(field.number)?.norms()[doc])
    throw disagreement(segment, "docs", "the stored text");
  if (field.vectorFlags === undefined) return;
  const mayHaveTwo = !field.options.stored && !field.text?.language;
  for (const number of mayHaveTwo ? [field.number, field.number + WORDS_FIELD_BASE] : [field.number]) {
    const vector = vectors.field(number);
    const { terms, places, end } = vectorFingerprint(vector);
    const expected = prints.get(number);
    if (terms !== (expected?.terms[doc] ?? 0) || (vector?.hasPositions && places !== expected?.places[doc])) {
      throw disagreement(segment, "tvd", "the postings");
    }
    if (texts && end > texts.reduce((sum, text) => sum + text.length + 1, 0))
      throw disagreement(segment, "tvd", "the stored text");
  }
}

function checkValues(field: Field, { segment, doc, prints, record }: DocumentParts): void {
  const column = segment.column(field.number)?.values(doc) ?? [];
  const sumOf = (hashes: readonly number[]): number => hashes.reduce((sum, hash) => (sum + hash) | 0, 0);
  const expected = prints.get(field.number);
  if (field.hasTerms && sumOf(column.map((ordinal) => pairHash(0, ordinal))) !== (expected?.places[doc] ?? 0)) {
    throw disagreement(segment, "cols", "the postings");
  }
  if (!record || !field.options.stored) return;
  const stored = storedValues(field, record);
  if (field.hasTerms) {
    const keywords = new Set(stored.map((keyword) => String(keyword).toWellFormed()));
    const sum = sumOf(Array.from(keywords, (keyword) => pairHash(hashId(keyword), 1)));
    if (sum !== (expected?.terms[doc] ?? 0)) throw disagreement(segment, "docs", "the stored keywords");
  } else if (risingDistinct(stored as number[]).join() !== column.join()) {
    throw disagreement(segment, "cols", "the stored values");
  }
}

function storedValues(field: Field, record: StoredRecord): unknown[] {
  const input = record.input(field);
  try {
    return input === null ? [] : [...itemsOf(indexedValue(field, input))];
  } catch (cause) {
    throw corruption(CATALOG_FILE, "a stored value does not suit its field", { cause });
  }
}

function* checkIdTable(segment: Segment): Steps {
  const { ids } = segment;
  const seen = new Uint8Array(ids.count);
  for (let entry = 0; entry < ids.count; entry++) {
    const doc = ids.docAt(entry);
    const isInOrder = entry === 0 || ids.hashAt(entry - 1) <= ids.hashAt(entry);
    if (!isInOrder || seen[doc]++ !== 0 || hashId(ids.idOf(doc)) !== ids.hashAt(entry)) {
      throw disagreement(segment, "cols", "its own ids");
    }
    if (entry % DOCS_PER_STEP === 0) yield;
  }
}

function disagreement(segment: Segment, extension: (typeof EXTENSIONS)[number], other: string): Error {
  return corruption(`${segment.name}.${extension}`, `it disagrees with ${other}`);
}
