import { decodedVector, type FieldVector, type VectorEntry } from "@limn/codec";
import type { DocumentVectors } from "@limn/highlight";

type PackedVector = Pick<FieldVector, "hasPositions" | "hasOffsets" | "hasPayloads"> & { all: VectorEntry[] };

/** A document's term vectors by field, decoded in full so that they outlive their files and can cross to another thread. */
export type PackedVectors = Map<string, PackedVector>;

export function packVectors(vectors: DocumentVectors, fields: string[]): PackedVectors {
  const packed: PackedVectors = new Map();
  for (const field of fields) {
    const vector = vectors.get(field);
    if (!vector) continue;
    const { hasPositions, hasOffsets, hasPayloads } = vector;
    packed.set(field, { hasPositions, hasOffsets, hasPayloads, all: vector.entries() });
  }
  return packed;
}

export function unpackVectors(packed: PackedVectors): DocumentVectors {
  const vectors = new Map([...packed].map(([field, { all, ...flags }]) => [field, decodedVector(flags, all)]));
  return { get: (field) => vectors.get(field) ?? null };
}
