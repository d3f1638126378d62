import { FramedWriter, SEGMENT_ID_LENGTH } from "../bytes/framing.ts";
import type { Sink } from "../bytes/io.ts";
import { SourceWindow, WINDOW_LENGTH } from "../packed/source-window.ts";
import { writeChunkBody, writeChunkHeader } from "./chunk-encoder.ts";
import { readChunkHeader } from "./chunk-fields.ts";
import { type ChunkExtent, type ChunkIndex, ChunkIndexWriter } from "./chunk-index.ts";
import { FieldDecoder, Scratch } from "./field-decoder.ts";
import { CHUNK_DOCUMENTS, DATA_FORMAT, misuse, type TermVectorFiles } from "./format.ts";
import { PendingChunk } from "./pending-chunk.ts";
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

/** Cuts documents into chunks, and keeps the index of those. */
class ChunkWriter {
  readonly pending: PendingChunk = new PendingChunk();
  readonly #files: TermVectorFiles<Sink>;
  readonly #segmentId: Uint8Array;
  readonly #data: FramedWriter;
  readonly #index = new ChunkIndexWriter();

  constructor(files: TermVectorFiles<Sink>, segmentId: Uint8Array) {
    this.#files = files;
    this.#segmentId = segmentId;
    this.#data = new FramedWriter(files.data, DATA_FORMAT, segmentId);
  }

  get pendingDocuments(): number {
    return this.pending.fieldCounts.length;
  }

  get documentCount(): number {
    return this.#index.documentCount + this.pendingDocuments;
  }

  finishDocument(): void {
    this.pending.finishDocument();
    if (this.pending.isFull) this.#flush();
  }

  /** Starts a clean chunk whose body comes through `copy`. Pending documents are first closed as a dirty one. */
  startCopy(documents: number): void {
    this.#flush();
    this.#startChunk(documents, false);
  }

  copy(bytes: Uint8Array): void {
    this.#data.out.append(bytes);
    this.#data.drain();
  }

  finish(): void {
    this.#flush();
    const end = this.#data.offset;
    this.#data.finish();
    this.#index.finish(this.#files, this.#segmentId, end);
  }

  #flush(): void {
    if (this.pendingDocuments === 0) return;
    this.#startChunk(this.pendingDocuments, !this.pending.isFull);
    writeChunkBody(this.#data.out, this.pending);
    this.pending.clear();
    this.#data.drain();
  }

  #startChunk(documents: number, dirty: boolean): void {
    const offset = this.#data.offset;
    writeChunkHeader(this.#data.out, this.#index.documentCount, documents, dirty);
    this.#index.add(offset, documents, dirty);
  }
}

type Steps = Generator<void, void, void>;

const SLICE_MILLISECONDS = 1;
/** Occurrences of one document that are re-encoded between looks at the clock. */
const OCCURRENCES_PER_STEP = 4096;

/** Appends the live documents of `reader`, and pauses about every millisecond. */
function* mergeInto(writer: ChunkWriter, reader: TermVectorsReader, isLive: (doc: number) => boolean): Steps {
  let sliceStart = performance.now();
  for (const _ of mergeChunks(writer, reader, isLive)) {
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    yield;
    sliceStart = performance.now();
  }
}

/**
 * Copying a chunk closes the pending one early, and dirty chunks compress badly. Once they are over 1% of a segment's
 * chunks and hold enough documents to fill one, the segment is packed afresh.
 */
function isTooDirty({ chunkCount, dirtyChunks, dirtyDocuments }: ChunkIndex): boolean {
  return dirtyDocuments > CHUNK_DOCUMENTS && dirtyChunks * 100 > chunkCount;
}

function* mergeChunks(writer: ChunkWriter, reader: TermVectorsReader, isLive: (doc: number) => boolean): Steps {
  const window = new SourceWindow(reader.files.data);
  // Not the reader's decoder, which searches may move during a pause.
  const decoder = new FieldDecoder(reader.files.data);
  const repack = isTooDirty(reader.chunks);
  for (const extent of reader.chunks.extents()) {
    const isDirty = readChunkHeader(window, extent);
    // An unusual count may be damage. Loading the chunk checks it against the bytes before it sizes a list.
    if (extent.documentCount > CHUNK_DOCUMENTS) decoder.load(extent);
    const live: number[] = [];
    for (let document = 0; document < extent.documentCount; document++) {
      if (isLive(extent.firstDocument + document)) live.push(document);
    }
    // Even when repacking, a copy is best if it closes nothing early or saves re-encoding a large document.
    const copyPays = !repack || writer.pendingDocuments === 0 || extent.length > WINDOW_LENGTH;
    if (!isDirty && live.length === extent.documentCount && copyPays) yield* copyChunk(writer, window, extent);
    else yield* reencode(writer, decoder, extent, live);
  }
}

/** The window must be just past the chunk's header. */
function* copyChunk(writer: ChunkWriter, window: SourceWindow, extent: ChunkExtent): Steps {
  writer.startCopy(extent.documentCount);
  while (window.remaining > 0) {
    const input = window.need(1);
    writer.copy(input.take(input.remaining));
    yield;
  }
}

function* reencode(writer: ChunkWriter, decoder: FieldDecoder, extent: ChunkExtent, documents: number[]): Steps {
  const scratch = new Scratch();
  for (const document of documents) {
    const { fields } = decoder.load(extent);
    for (let field = fields.firstField(document); field < fields.firstField(document + 1); field++) {
      writer.pending.startField(fields.number(field), fields.flags(field));
      decoder.open({ extent, document, field });
      while (copyTerms(writer.pending, decoder, scratch)) yield;
    }
    writer.finishDocument();
  }
  yield;
}

/** Copies one step's worth of the open field's terms, and says whether more may remain. */
function copyTerms(pending: PendingChunk, decoder: FieldDecoder, scratch: Scratch): boolean {
  const { terms } = decoder;
  for (let copied = 0; copied < OCCURRENCES_PER_STEP; copied += terms.freq) {
    if (!terms.next()) return false;
    pending.addTerm(terms.term.bytes, 0, terms.term.length);
    pending.addOccurrences(decoder.occurrences(scratch));
  }
  return true;
}
