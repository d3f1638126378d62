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
