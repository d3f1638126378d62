import { compareTerms, type FieldVector } from "@limn/codec";
import { type Field, Postings, type Snapshot } from "@limn/index";
import type { Query } from "./kinds/query.ts";
import type { TermQuery } from "./kinds/term/query.ts";
import { idfOf } from "./scorers/bm25.ts";
import { type FoundTerm, findTerm, liveCount } from "./terms/found-terms.ts";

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
  const candidates: { query: TermQuery; weight: number; field: Field; found: FoundTerm }[] = [];
  for (const { field, boost, vector } of sources) {
    const { docCount } = snapshot.statistics(field.number);
    for (const { term, freq } of vector.entries()) {
      const found = findTerm(snapshot, field.number, term);
      // The square root keeps a common word from winning by repetition alone.
      const weight = Math.sqrt(freq) * idfOf(found.docFreq, docCount) * boost * field.options.boost;
      candidates.push({ query: { type: "term", field: field.name, term, boost }, weight, field, found });
    }
  }
  candidates.sort((left, right) => right.weight - left.weight || compareTerms(left.query.term, right.query.term));
  const postings = new Postings();
  const should: TermQuery[] = [];
  for (const { query, field, found } of candidates) {
    if (should.length === maxTerms) break;
    // A term that only this document has, or its earlier versions, can find no other.
    if (found.docFreq > 1 && liveCount(snapshot, field.number, found, postings, 2) > 1) should.push(query);
  }
  return { type: "boolean", should, mustNot: [{ type: "ids", ids: [id] }] };
}
