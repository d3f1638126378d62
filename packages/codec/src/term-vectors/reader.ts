import { corruption, describeValue, LimnError } from "@limn/base";
import { verifyChecksum } from "../bytes/framing.ts";
import type { Source } from "../bytes/io.ts";
import { WINDOW_LENGTH } from "../packed/source-window.ts";
import { type ChunkExtent, ChunkIndex } from "./chunk-index.ts";
import { FieldDecoder } from "./field-decoder.ts";
import type { VectorDocument } from "./field-vector.ts";
import type { TermVectorFiles } from "./format.ts";
import { StoredDocument } from "./stored-document.ts";

/** Random access to the term vectors of one segment. */
export class TermVectorsReader {
  readonly documentCount: number;
  readonly segmentId: Uint8Array;
  /** @internal */
  readonly files: TermVectorFiles<Source>;
  /** @internal */
  readonly chunks: ChunkIndex;
  /** A large chunk takes long to load, so it has a decoder from which the small ones do not push it. */
  #smallChunks: FieldDecoder | undefined;
  #largeChunks: FieldDecoder | undefined;

  /** Reads metadata only. The files must belong together, and to `segmentId` if one is given. */
  constructor(files: TermVectorFiles<Source>, segmentId?: Uint8Array) {
    this.files = files;
    this.chunks = new ChunkIndex(files, segmentId);
    this.documentCount = this.chunks.documentCount;
    this.segmentId = this.chunks.segmentId;
  }

  document(doc: number): VectorDocument {
    if (!(Number.isInteger(doc) && doc >= 0 && doc < this.documentCount)) {
      throw new LimnError(
        "INVALID_ARGUMENT",
        `${this.files.data.name} has no document ${describeValue(doc)}. Give a whole number from 0 and below ${this.documentCount}.`,
      );
    }
    const extent = this.chunks.find(doc);
    return new StoredDocument(this.#decoderFor(extent), extent, doc - extent.firstDocument);
  }

  /** Reads all three files, and throws `CORRUPT_INDEX` unless their checksums hold and the chunks are as recorded. */
  verify(): void {
    const { data, index, meta } = this.files;
    for (const file of [meta, index, data]) verifyChecksum(file);
    let { chunkCount, dirtyChunks, dirtyDocuments } = this.chunks;
    for (const extent of this.chunks.extents()) {
      chunkCount--;
      if (!this.#decoderFor(extent).load(extent).isDirty) continue;
      dirtyChunks--;
      dirtyDocuments -= extent.documentCount;
    }
    if (chunkCount !== 0 || dirtyChunks !== 0 || dirtyDocuments !== 0) {
      throw corruption(meta.name, `its counts of chunks are not those of ${data.name}`);
    }
  }

  #decoderFor(extent: ChunkExtent): FieldDecoder {
    if (extent.length > WINDOW_LENGTH) {
      this.#largeChunks ??= new FieldDecoder(this.files.data);
      return this.#largeChunks;
    }
    this.#smallChunks ??= new FieldDecoder(this.files.data);
    return this.#smallChunks;
  }
}
