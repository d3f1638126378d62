// What the writer and the reader of Lucene90TermVectorsFormat agree on. The layout of a chunk is beside its
// encoder, and that of the other two files is in chunk-index.ts.
import { LIMITS, LimnError } from "@limn/base";
import type { FileFormat } from "../bytes/framing.ts";

export const DATA_FORMAT: FileFormat = { codec: "Lucene90TermVectorsData", version: 0 };
export const INDEX_FORMAT: FileFormat = { codec: "Lucene90TermVectorsIndexIdx", version: 0 };
export const META_FORMAT: FileFormat = { codec: "Lucene90TermVectorsIndexMeta", version: 0 };

/** The three files of one segment's vectors. */
export interface TermVectorFiles<File> {
  /** `.tvd` */
  readonly data: File;
  /** `.tvx` */
  readonly index: File;
  /** `.tvm` */
  readonly meta: File;
}

/** The flag of a field whose vector records positions. */
export const VECTOR_POSITIONS = 1;
/** The flag of a field whose vector records offsets. */
export const VECTOR_OFFSETS = 2;
/** The flag of a field whose vector records payloads. */
export const VECTOR_PAYLOADS = 4;
export const FLAGS_WIDTH = 4;

/** A chunk closes on reaching either bound. The bytes are those of term suffixes and payloads. */
export const CHUNK_BYTES = 4096;
export const CHUNK_DOCUMENTS = 128;

/** The count of a chunk's distinct fields, less one, shares a byte with their width until it reaches this. */
export const INLINE_FIELD_COUNT = 7;

/** How far the start offset is expected to move over `positions` positions, in Java's float and int arithmetic. */
export function expectedAdvance(charsPerPosition: number, positions: number): number {
  const advance = Math.fround(charsPerPosition * Math.fround(positions));
  if (advance >= 2 ** 31) return 2 ** 31 - 1;
  return advance < -(2 ** 31) ? -(2 ** 31) : advance | 0;
}

export function misuse(message: string): LimnError {
  return new LimnError("INVALID_ARGUMENT", `${message}.`);
}

export function termTooLong(length: number): LimnError {
  return new LimnError(
    "LIMIT_EXCEEDED",
    `A term has ${length} bytes, and a term vector allows ${LIMITS.termBytes}. Shorten it or leave it out.`,
  );
}

/** Where one term occurs in one field of one document, in order. What the vector does not record is undefined. */
export interface Occurrences {
  readonly freq: number;
  readonly positions: Int32Array | undefined;
  readonly starts: Int32Array | undefined;
  readonly ends: Int32Array | undefined;
  /** An occurrence without a payload has an empty one. */
  readonly payloads: readonly Uint8Array[] | undefined;
}

/** A term with its occurrences. */
export interface VectorEntry extends Occurrences {
  readonly term: string;
}

/** The terms of one field of one document. What it returns belongs to the caller and stays valid. */
export interface FieldVector {
  readonly hasPositions: boolean;
  readonly hasOffsets: boolean;
  readonly hasPayloads: boolean;
  /** Decodes this term alone. */
  occurrences(term: string): Occurrences | undefined;
  /** The terms that start with `prefix`, in the order of their UTF-8 bytes. */
  terms(prefix: string): string[];
  /** Every term, in the same order, in one pass. */
  entries(): VectorEntry[];
}

/** The vectors of one document. They can be read for as long as their files are open. */
export interface VectorDocument {
  /** In the order of writing. Lucene's is that of the fields' names, so the numbers need not rise. */
  readonly fieldNumbers: readonly number[];
  /** Returns the vector of a field, or undefined if the document has none for it. */
  field(number: number): FieldVector | undefined;
}

/** A vector over entries that are already in memory, in the order of their UTF-8 bytes. */
export function decodedVector(
  flags: Pick<FieldVector, "hasPositions" | "hasOffsets" | "hasPayloads">,
  entries: readonly VectorEntry[],
): FieldVector {
  const byTerm = new Map(entries.map((entry) => [entry.term, entry]));
  return {
    ...flags,
    occurrences: (term) => byTerm.get(term),
    terms: (prefix) => [...byTerm.keys()].filter((term) => term.startsWith(prefix)),
    entries: () => [...entries],
  };
}
