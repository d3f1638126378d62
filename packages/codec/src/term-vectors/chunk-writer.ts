import { FramedWriter } from "../bytes/framing.ts";
import type { Sink } from "../bytes/io.ts";
import { writeChunkBody, writeChunkHeader } from "./chunk-encoder.ts";
import { ChunkIndexWriter } from "./chunk-index.ts";
import { DATA_FORMAT, type TermVectorFiles } from "./format.ts";
import { PendingChunk } from "./pending-chunk.ts";

/** Cuts documents into chunks, and keeps the index of those. */
export class ChunkWriter {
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
