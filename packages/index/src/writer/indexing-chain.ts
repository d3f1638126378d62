import { DocumentBuffer } from "../buffer/document-buffer.ts";
import { flush, MOST_BUFFERED_DOCS } from "../buffer/flush.ts";
import { DocumentKeys } from "../documents/document-keys.ts";
import type { DocumentWriter } from "../documents/document-writer.ts";
import type { IndexedValues, PreparedDocument } from "../documents/prepare.ts";
import type { Schema } from "../schema/schema.ts";
import type { WrittenSegment } from "../segment/segment-info.ts";
import type { Steps } from "../steps.ts";
import type { SegmentSet } from "./segment-set.ts";

/** A buffer of fewer bytes may become a segment within the catalog. */
const INLINE_BYTES = 512 * 1024;

export function isFull(buffer: DocumentBuffer, budget: number): boolean {
  return buffer.ids.length > 0 && (buffer.byteLength >= budget || buffer.ids.length === MOST_BUFFERED_DOCS);
}

/**
 * Takes new documents into the store and into segments. Both get them in the same order, so a new segment's keys
 * are simply the next ones.
 */
export class IndexingChain {
  /** That of new documents. */
  schema: Schema;
  readonly budget: number;
  readonly documents: DocumentWriter;
  readonly #segments: SegmentSet;
  #buffer: DocumentBuffer;
  /** The key of the first document that is not in a segment. */
  #bufferKey: number;

  constructor(schema: Schema, segments: SegmentSet, documents: DocumentWriter, budget: number) {
    this.schema = schema;
    this.budget = budget;
    this.documents = documents;
    this.#segments = segments;
    this.#buffer = new DocumentBuffer(schema);
    this.#bufferKey = documents.nextKey;
  }

  get isFull(): boolean {
    return isFull(this.#buffer, this.budget);
  }

  get hasBuffered(): boolean {
    return this.#buffer.ids.length > 0;
  }

  /** The key of the live document with this id, if it is still in the buffer. */
  bufferedKey(id: string): number | undefined {
    const doc = this.#buffer.find(id);
    return doc < 0 ? undefined : this.#bufferKey + doc;
  }

  /** If this throws, the document is not added, and those before it are unharmed. */
  add(document: PreparedDocument): void {
    this.documents.spillIfLarge();
    this.index(document.id, document.values);
    this.documents.add(document);
  }

  /** For a document that is stored separately. */
  index(id: string, values: IndexedValues): void {
    this.#buffer.add(id, values);
  }

  /** Spares a document whose key is `keyLimit` or more. */
  delete(id: string, keyLimit: number): boolean {
    // A buffered document replaces its older self only when it is flushed, so both may be live.
    const wasInSegment = this.#segments.delete(id, keyLimit);
    const doc = this.#buffer.find(id);
    if (doc < 0 || this.#bufferKey + doc >= keyLimit) return wasInSegment;
    this.#buffer.delete(id);
    return true;
  }

  /** No document may be added until it is done. */
  *flush(mayInline: boolean): Steps {
    const buffer = this.#buffer;
    const isSmall = buffer.byteLength < INLINE_BYTES;
    if (buffer.ids.length > 0) {
      this.adopt(yield* flush(buffer, this.#segments.names.target(mayInline && isSmall)), buffer.deleted);
    }
    // Large arrays are kept only in the midst of a batch, and never by an empty buffer that is flushed at its end.
    const isWorthKeeping = buffer.ids.length > 0 && (isSmall || this.isFull);
    this.#buffer = new DocumentBuffer(this.schema, isWorthKeeping ? buffer : undefined);
  }

  /** Appends a segment of the earliest stored documents that are not in one. */
  adopt(written: WrittenSegment, deleted: readonly number[]): void {
    const { docCount } = written.info;
    this.#segments.append(written, DocumentKeys.consecutive(this.#bufferKey, docCount), deleted);
    this.#bufferKey += docCount;
  }

  /** Forgets the documents from `key` on, and takes the next ones under `schema`. */
  restart(key: number, schema: Schema): void {
    this.schema = schema;
    this.#buffer = new DocumentBuffer(schema);
    this.#bufferKey = key;
    this.documents.rollBackTo(key);
  }
}
