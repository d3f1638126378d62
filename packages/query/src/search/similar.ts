import { compareTerms, type FieldVector } from "@limn/codec";
import type { Field, Snapshot } from "@limn/index";
import type { Query, TermQuery } from "../tree/query.ts";
import { idfOf } from "./bm25.ts";

export interface SimilarSource {
  readonly field: Field;
  readonly boost: number;
  readonly vector: FieldVector;
}

/** A query for the terms that most set a document apart, by frequency times idf, which leaves the document out. */
export function similarQuery(
  snapshot: Snapshot,
  id: string,
  sources: readonly SimilarSource[],
  maxTerms: number,
): Query {
  const candidates: { query: TermQuery; weight: number }[] = [];
  for (const { field, boost, vector } of sources) {
    const { docCount } = snapshot.statistics(field.number);
    for (const { term, freq } of vector.entries()) {
      const docFreq = snapshot.docFreq(field.number, term);
      // A term that only this document has can find no other.
      if (docFreq < 2) continue;
      // The square root keeps a common word from winning by repetition alone.
      const weight = Math.sqrt(freq) * idfOf(docFreq, docCount) * boost * field.options.boost;
      candidates.push({ query: { type: "term", field: field.name, term, boost }, weight });
    }
  }
  candidates.sort((left, right) => right.weight - left.weight || compareTerms(left.query.term, right.query.term));
  const should = candidates.slice(0, maxTerms).map(({ query }) => query);
  return { type: "boolean", should, mustNot: [{ type: "ids", ids: [id] }] };
}
