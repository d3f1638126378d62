import { corruption } from "@limn/base";
import { compareTerms, type FieldVector, type VectorDocument } from "@limn/codec";
import { CATALOG_FILE } from "../catalog/connection.ts";
import { type Column, risingDistinct } from "../columns/column.ts";
import { hashId } from "../columns/ids.ts";
import type { StoredRecord } from "../documents/stored-record.ts";
import { NO_MORE_DOCS, normOfLength } from "../postings/layout.ts";
import { Postings } from "../postings/postings.ts";
import { type Field, WORDS_FIELD_BASE } from "../schema/field.ts";
import { indexedValue, itemsOf } from "../schema/field-values.ts";
import type { InvertedField } from "../segment/inverted-field.ts";
import type { Segment } from "../segment/segment.ts";
import { openSegmentFile, scanFile } from "../segment/segment-files.ts";
import { EXTENSIONS } from "../segment/segment-info.ts";
import { DOCS_PER_STEP, type Steps } from "../steps.ts";
import type { CachedFile } from "../store/cached-file.ts";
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
  for (const { number } of segment.written.info.columns) yield* checkOrder(segment, segment.column(number) as Column);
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

/** Entries that rise are distinct. So if each is in the column, and they are as many, the two hold the same. */
function* checkOrder(segment: Segment, column: Column): Steps {
  const { order, docCount } = column;
  if (!order) return;
  for (let rank = 0; rank < order.count; rank++) {
    const [value, doc] = [order.valueAt(rank), order.docAt(rank)];
    const rises = rank === 0 || (value - order.valueAt(rank - 1) || doc - order.docAt(rank - 1)) > 0;
    if (!(rises && doc >= 0 && doc < docCount && column.leastFrom(doc, value) === value)) {
      throw disagreement(segment, "cols", "its own order of values");
    }
    if (rank % DOCS_PER_STEP === 0) yield;
  }
  let count = 0;
  for (let doc = 0; doc < docCount; doc++) {
    count += column.values(doc).length;
    if (doc % DOCS_PER_STEP === 0) yield;
  }
  if (count !== order.count) throw disagreement(segment, "cols", "its own order of values");
}

function disagreement(segment: Segment, extension: (typeof EXTENSIONS)[number], other: string): Error {
  return corruption(`${segment.name}.${extension}`, `it disagrees with ${other}`);
}

const POSTINGS_PER_STEP = 8192;

/**
 * For each document, sums of hashes of what the postings say of it. The same sums can be made from its vector, its
 * column or its stored value, in any order, so comparing them takes a few bytes for a document and no sorting.
 */
export interface Fingerprints {
  /** For each document, a hash of its terms and their frequencies. */
  readonly terms: Int32Array;
  /** Over its terms and their positions; in a keyword field, over their ordinals. */
  readonly places: Int32Array;
}

function pairHash(termHash: number, value: number): number {
  const product = Math.imul(termHash ^ Math.imul(value + 1, 0x9e3779b1), 0x85ebca6b);
  return product ^ (product >>> 15);
}

function vectorFingerprint(vector: FieldVector | undefined): { terms: number; places: number; end: number } {
  const print = { terms: 0, places: 0, end: 0 };
  for (const { term, freq, positions, ends } of vector?.entries() ?? []) {
    const hash = hashId(term);
    print.terms = (print.terms + pairHash(hash, freq)) | 0;
    for (const position of positions ?? []) print.places = (print.places + pairHash(hash, position)) | 0;
    for (const end of ends ?? []) print.end = Math.max(print.end, end);
  }
  return print;
}

/** Reads every posting of a field, and checks the dictionary, norms and statistics against them. */
function* checkPostings(field: InvertedField, docCount: number): Steps<Fingerprints> {
  const prints = { terms: new Int32Array(docCount), places: new Int32Array(docCount) };
  const lengths = new Int32Array(docCount);
  const postings = new Postings();
  let previous: string | undefined;
  let work = 0;
  for (const cursor = field.terms(); cursor.next(); ) {
    const term = cursor.text();
    const hash = hashId(term);
    const { docFreq } = cursor.info();
    if ((previous !== undefined && compareTerms(previous, term) >= 0) || field.lookup(term)?.docFreq !== docFreq) {
      throw corruption(field.files.terms.name, "its terms are out of order");
    }
    previous = term;
    postings.open(field.files, cursor.info());
    let found = 0;
    for (let doc = postings.advance(0); doc !== NO_MORE_DOCS; doc = postings.advance(doc + 1), found++) {
      if (!(doc < docCount)) throw corruption(field.files.postings.name, "it names a document that is not there");
      lengths[doc] += postings.freq();
      prints.terms[doc] += pairHash(hash, postings.freq());
      if (field.isText) {
        const { positions, count } = postings.positions();
        for (let index = 0; index < count; index++) prints.places[doc] += pairHash(hash, positions[index]);
      } else {
        prints.places[doc] += pairHash(0, cursor.ordinal);
      }
      if (++work % POSTINGS_PER_STEP === 0) yield;
    }
    if (found !== docFreq) throw corruption(field.files.postings.name, "a term has the wrong number of documents");
  }
  if (field.isText) checkLengths(field, lengths);
  return prints;
}

/** Tokens that share a position count once in a norm, so a norm may be below the sum of frequencies. */
function checkLengths(field: InvertedField, lengths: Int32Array): void {
  const norms = field.norms();
  if (lengths.some((length, doc) => norms[doc] > normOfLength(length) || (norms[doc] === 0 && length > 0))) {
    throw corruption(field.files.columns.name, "its norms disagree with the postings");
  }
  const docCount = lengths.reduce((sum, length) => sum + Math.sign(length), 0);
  const totalFreq = lengths.reduce((sum, length) => sum + length, 0);
  if (docCount !== field.info.docCount || totalFreq !== field.info.totalFreq) {
    throw corruption(field.files.postings.name, "it disagrees with the statistics in the catalog");
  }
}
