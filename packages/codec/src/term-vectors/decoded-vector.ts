import type { FieldVector, VectorEntry } from "./field-vector.ts";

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
