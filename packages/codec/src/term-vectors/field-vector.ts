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
