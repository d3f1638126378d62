// Where the chunks are. The .tvx file holds the data of two monotonic arrays, and the .tvm file holds:
//   vint packed-ints version; vint chunk size; i32 documents; i32 block shift; i32 chunks + 1
//   i64 start in .tvx, and the metadata, of the chunks' first documents (then the document count)
//   i64 start in .tvx, and the metadata, of the chunks' offsets in .tvd (then the end of the last)
//   i64 end of that data; i64 end of the last chunk; vlong chunks; vlong dirty chunks; vlong documents in those

import { corruption } from "@limn/base";
import { ByteReader } from "../bytes/byte-reader.ts";
import { FOOTER_LENGTH, FramedWriter, readFooter, readHeader, verifyChecksum } from "../bytes/framing.ts";
import type { Sink, Source } from "../bytes/io.ts";
import { MonotonicReader, writeMonotonic } from "../packed/monotonic.ts";
import { CHUNK_BYTES, DATA_FORMAT, INDEX_FORMAT, META_FORMAT, type TermVectorFiles } from "./format.ts";

const PACKED_INTS_VERSION = 2;
const BLOCK_SHIFT = 10;
const LARGEST_BLOCK_SHIFT = 22;

export class ChunkIndexWriter {
  /** In the chunks added so far. */
  documentCount = 0;
  readonly #firstDocuments: number[] = [];
  readonly #offsets: number[] = [];
  #dirtyChunks = 0;
  #dirtyDocuments = 0;

  add(offset: number, documents: number, dirty: boolean): void {
    this.#firstDocuments.push(this.documentCount);
    this.#offsets.push(offset);
    this.documentCount += documents;
    if (!dirty) return;
    this.#dirtyChunks++;
    this.#dirtyDocuments += documents;
  }

  /** Writes both files. `end` is where the last chunk ends. */
  finish(files: TermVectorFiles<Sink>, segmentId: Uint8Array, end: number): void {
    const index = new FramedWriter(files.index, INDEX_FORMAT, segmentId);
    const meta = new FramedWriter(files.meta, META_FORMAT, segmentId);
    const { out } = meta;
    out.vint(PACKED_INTS_VERSION);
    out.vint(CHUNK_BYTES);
    out.int32(this.documentCount);
    out.int32(BLOCK_SHIFT);
    out.int32(this.#offsets.length + 1);
    out.int64(index.offset);
    writeMonotonic(out, index.out, [...this.#firstDocuments, this.documentCount], BLOCK_SHIFT);
    out.int64(index.offset);
    writeMonotonic(out, index.out, [...this.#offsets, end], BLOCK_SHIFT);
    out.int64(index.offset);
    out.int64(end);
    out.vlong(this.#offsets.length);
    out.vlong(this.#dirtyChunks);
    out.vlong(this.#dirtyDocuments);
    index.finish();
    meta.finish();
  }
}

/** The documents and the bytes of one chunk. */
export interface ChunkExtent {
  readonly firstDocument: number;
  readonly documentCount: number;
  readonly offset: number;
  readonly length: number;
}

export class ChunkIndex {
  readonly segmentId: Uint8Array;
  readonly documentCount: number;
  readonly chunkCount: number;
  readonly dirtyChunks: number;
  readonly dirtyDocuments: number;
  readonly #files: TermVectorFiles<Source>;
  readonly #firstDocuments: MonotonicReader;
  readonly #offsets: MonotonicReader;

  /** Reads the .tvm file, and of the others only the header and footer. */
  constructor(files: TermVectorFiles<Source>, segmentId: Uint8Array | undefined) {
    const { data, index, meta } = files;
    const header = readHeader(meta, META_FORMAT, segmentId);
    verifyChecksum(meta);
    const input = new ByteReader().load(meta, header.length, meta.length - header.length - FOOTER_LENGTH);
    if (input.vint() !== PACKED_INTS_VERSION) throw input.corrupt("its integers are packed in an unknown way");
    input.vint(); // The chunk size matters only to a writer.
    this.documentCount = input.int32();
    const shift = input.int32();
    const entries = input.int32();
    if (shift < 0 || shift > LARGEST_BLOCK_SHIFT) throw input.corrupt("its block size is impossible");
    this.#firstDocuments = new MonotonicReader(input, index, input.int64(), entries, shift);
    this.#offsets = new MonotonicReader(input, index, input.int64(), entries, shift);
    const indexEnd = input.int64();
    const dataEnd = input.int64();
    this.chunkCount = input.vlong();
    this.dirtyChunks = input.vlong();
    this.dirtyDocuments = input.vlong();
    if (entries !== this.chunkCount + 1 || this.chunkCount > this.documentCount || input.remaining > 0) {
      throw input.corrupt("its counts of chunks and documents disagree");
    }
    readHeader(index, INDEX_FORMAT, header.segmentId);
    readHeader(data, DATA_FORMAT, header.segmentId);
    checkEnd(index, indexEnd);
    checkEnd(data, dataEnd);
    this.segmentId = header.segmentId;
    this.#files = files;
  }

  /** The chunk that holds `document`, which must be below `documentCount`. */
  find(document: number): ChunkExtent {
    const chunk = this.#firstDocuments.floorIndex(document);
    if (chunk < this.chunkCount) {
      const firstDocument = this.#firstDocuments.get(chunk);
      const endDocument = this.#firstDocuments.get(chunk + 1);
      const offset = this.#offsets.get(chunk);
      const length = this.#offsets.get(chunk + 1) - offset;
      const holdsIt = firstDocument >= 0 && firstDocument <= document && endDocument <= this.documentCount;
      const isInFile = offset > 0 && length > 0 && length < 2 ** 31 && offset + length <= this.#files.data.length;
      if (holdsIt && isInFile) return { firstDocument, documentCount: endDocument - firstDocument, offset, length };
    }
    throw corruption(this.#files.index.name, `it leads to no chunk for document ${document}`);
  }

  *extents(): Generator<ChunkExtent, void, void> {
    for (let document = 0; document < this.documentCount; ) {
      const extent = this.find(document);
      if (extent.firstDocument !== document) throw corruption(this.#files.index.name, "its chunks overlap");
      yield extent;
      document += extent.documentCount;
    }
  }
}

function checkEnd(file: Source, end: number): void {
  readFooter(file);
  if (file.length !== end + FOOTER_LENGTH) {
    throw corruption(file.name, `it has ${file.length} bytes instead of ${end + FOOTER_LENGTH}`);
  }
}
