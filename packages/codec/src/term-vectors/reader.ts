import { corruption, describeValue, LimnError } from "@limn/base";
import { verifyChecksum } from "../bytes/framing.ts";
import type { Source } from "../bytes/io.ts";
import { WINDOW_LENGTH } from "../packed/source-window.ts";
import { type ChunkExtent, ChunkIndex } from "./chunk-index.ts";
import { type FieldAddress, FieldDecoder } from "./field-decoder.ts";
import {
  type FieldVector,
  type Occurrences,
  type TermVectorFiles,
  VECTOR_OFFSETS,
  VECTOR_PAYLOADS,
  VECTOR_POSITIONS,
  type VectorDocument,
  type VectorEntry,
} from "./format.ts";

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

  /** Returns the vectors of a document, by its number in the segment from 0. */
  document(doc: number): VectorDocument {
    if (!(Number.isInteger(doc) && doc >= 0 && doc < this.documentCount)) {
      throw new LimnError(
        "INVALID_ARGUMENT",
        `${this.files.data.name} has no document ${describeValue(doc)}. Give a whole number from 0 and below ${this.documentCount}.`,
      );
    }
    const extent = this.chunks.find(doc);
    return new ChunkDocument(this.#decoderFor(extent), extent, doc - extent.firstDocument);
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

// Both classes hold an address and no decoded data. They share the reader's decoder, which loads their chunk again
// if another has taken its place, so they stay valid at no cost to the usual case of one document at a time.

class ChunkDocument implements VectorDocument {
  readonly fieldNumbers: number[] = [];
  readonly #fields: StoredField[] = [];

  /** `document` counts from the chunk's first. */
  constructor(decoder: FieldDecoder, extent: ChunkExtent, document: number) {
    const { fields } = decoder.load(extent);
    for (let field = fields.firstField(document); field < fields.firstField(document + 1); field++) {
      this.fieldNumbers.push(fields.number(field));
      this.#fields.push(new StoredField(decoder, { extent, document, field }, fields.flags(field)));
    }
  }

  field(number: number): FieldVector | undefined {
    const index = this.fieldNumbers.indexOf(number);
    return index < 0 ? undefined : this.#fields[index];
  }
}

class StoredField implements FieldVector {
  readonly hasPositions: boolean;
  readonly hasOffsets: boolean;
  readonly hasPayloads: boolean;
  readonly #decoder: FieldDecoder;
  readonly #address: FieldAddress;

  constructor(decoder: FieldDecoder, address: FieldAddress, flags: number) {
    this.hasPositions = (flags & VECTOR_POSITIONS) !== 0;
    this.hasOffsets = (flags & VECTOR_OFFSETS) !== 0;
    this.hasPayloads = (flags & VECTOR_PAYLOADS) !== 0;
    this.#decoder = decoder;
    this.#address = address;
  }

  occurrences(term: string): Occurrences | undefined {
    const decoder = this.#decoder.open(this.#address);
    const length = decoder.terms.seek(term);
    return length === decoder.terms.term.length ? decoder.occurrences() : undefined;
  }

  terms(prefix: string): string[] {
    const { terms } = this.#decoder.open(this.#address);
    const length = terms.seek(prefix);
    if (length < 0) return [];
    const found = [terms.string()];
    while (terms.next(length)) found.push(terms.string());
    return found;
  }

  entries(): VectorEntry[] {
    const decoder = this.#decoder.open(this.#address);
    const entries: VectorEntry[] = [];
    while (decoder.terms.next()) {
      const { freq, positions, starts, ends, payloads } = decoder.occurrences();
      entries.push({ term: decoder.terms.string(), freq, positions, starts, ends, payloads });
    }
    return entries;
  }
}
