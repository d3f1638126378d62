import type { FieldVector, Occurrences, VectorEntry } from "@limn/codec";
import { type InvertedField, Postings, type TermInfo } from "@limn/index";

/**
 * A document's terms and positions, dug out of the postings. That is slow for patterns, and is the last resort for a
 * field whose text is not at hand. Offsets come from `offsets` if there is such a vector, and else are 0.
 */
export function postingsVector(field: InvertedField, doc: number, offsets: FieldVector | undefined): FieldVector {
  const postings = new Postings();
  const holds = (info: TermInfo | undefined): boolean =>
    info !== undefined && postings.open(field.files, info).advance(doc) === doc;

  const occurrences = (term: string): Occurrences | undefined => {
    if (!holds(field.lookup(term))) return undefined;
    const freq = postings.freq();
    const positions = field.isText ? postings.positions().positions.slice(0, freq) : new Int32Array(freq);
    const { starts = new Int32Array(freq), ends = starts, payloads } = offsets?.occurrences(term) ?? {};
    return { freq, positions, starts, ends, payloads };
  };
  const terms = (prefix: string): string[] => {
    if (offsets) return offsets.terms(prefix);
    const found: string[] = [];
    const cursor = field.terms();
    for (let hasTerm = cursor.seek(prefix); hasTerm && cursor.startsWith(prefix); hasTerm = cursor.next()) {
      if (holds(cursor.info())) found.push(cursor.text());
    }
    return found;
  };
  return {
    hasPositions: true,
    hasOffsets: true,
    hasPayloads: offsets?.hasPayloads ?? false,
    occurrences,
    terms,
    entries: (): VectorEntry[] => terms("").map((term) => ({ term, ...(occurrences(term) as Occurrences) })),
  };
}
