import { SEGMENT_ID_LENGTH } from "../bytes/framing.ts";
import type { Sink } from "../bytes/io.ts";
import { ChunkWriter } from "./chunk-writer.ts";
import type { TermVectorFiles } from "./format.ts";
import { misuse } from "./format.ts";
import { mergeInto } from "./merge.ts";
import type { PendingChunk } from "./pending-chunk.ts";
import { checkDocument, type FieldInput } from "./plain-document.ts";
import type { TermVectorsReader } from "./reader.ts";

/**
 * Writes the term vectors of one segment, whose documents are numbered from 0 as they come. A document is either
 * streamed (`startField`, `addTerm`, `addOccurrence`, `finishDocument`), which makes no object for a term or an
 * occurrence, or given whole to `addDocument`.
 */
export class TermVectorsWriter {
  readonly #chunks: ChunkWriter;
  readonly #pending: PendingChunk;
  #state: "open" | "merging" | "finished" = "open";

  constructor(files: TermVectorFiles<Sink>, segmentId: Uint8Array) {
    if (segmentId?.length !== SEGMENT_ID_LENGTH) {
      throw misuse(`The segment id has the wrong length. Give ${SEGMENT_ID_LENGTH} bytes`);
    }
    this.#chunks = new ChunkWriter(files, segmentId);
    this.#pending = this.#chunks.pending;
  }

  get documentCount(): number {
    return this.#chunks.documentCount;
  }

  /** A document has each field at most once. `flags` is a sum of the `VECTOR_` constants. */
  startField(fieldNumber: number, flags: number): void {
    this.#checkOpen();
    this.#pending.startField(fieldNumber, flags);
  }

  /** The terms of a field must rise in the order of their bytes, and each must have an occurrence. */
  addTerm(bytes: Uint8Array, start: number, end: number): void {
    this.#pending.addTerm(bytes, start, end);
  }

  /** What the field does not record is ignored. The numbers must be whole, from 0 and below 2^31. */
  addOccurrence(position: number, start: number, end: number, payload?: Uint8Array): void {
    this.#pending.addOccurrence(position, start, end, payload);
  }

  /** Call it for a document without fields too. */
  finishDocument(): void {
    this.#checkOpen();
    this.#chunks.finishDocument();
  }

  /** Checks the whole document first, so the writer can go on after refusing one. */
  addDocument(fields: readonly FieldInput[]): void {
    this.#checkBetweenDocuments();
    for (const { field, flags, terms } of checkDocument(fields)) {
      this.#pending.startField(field, flags);
      for (const { bytes, occurrences } of terms) {
        this.#pending.addTerm(bytes, 0, bytes.length);
        this.#pending.addOccurrences(occurrences);
      }
    }
    this.#chunks.finishDocument();
  }

  /**
   * Appends the live documents of `reader`, copying whole chunks where it can. It yields about every millisecond, and
   * must be run to its end. Copied bytes are not checked: `verify` the reader first, unless its sources check reads.
   */
  *addFrom(reader: TermVectorsReader, isLive: (doc: number) => boolean = () => true): Generator<void, void, void> {
    this.#checkBetweenDocuments();
    this.#state = "merging";
    yield* mergeInto(this.#chunks, reader, isLive);
    this.#state = "open";
  }

  /** Completes the three files. Closing the sinks is left to the caller. */
  finish(): void {
    this.#checkBetweenDocuments();
    this.#state = "finished";
    this.#chunks.finish();
  }

  #checkOpen(): void {
    if (this.#state === "finished") throw misuse("The term vectors are already finished. Make a new writer");
    if (this.#state === "merging") throw misuse("addFrom has not ended. Run it to its end, or make a new writer");
  }

  #checkBetweenDocuments(): void {
    this.#checkOpen();
    if (this.#pending.hasOpenDocument) throw misuse("A document is still open. Call finishDocument first");
  }
}
