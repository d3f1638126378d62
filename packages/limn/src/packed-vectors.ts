import type { FieldVector, VectorEntry } from "@limn/codec";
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
  const vectors = new Map([...packed].map(([field, vector]) => [field, unpackVector(vector)]));
  return { get: (field) => vectors.get(field) ?? null };
}

function unpackVector({ all, ...flags }: PackedVector): FieldVector {
  const byTerm = new Map(all.map((entry) => [entry.term, entry]));
  return {
    ...flags,
    occurrences: (term) => byTerm.get(term),
    terms: (prefix) => [...byTerm.keys()].filter((term) => term.startsWith(prefix)),
    entries: () => [...all],
  };
}
