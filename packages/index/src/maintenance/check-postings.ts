import { corruption } from "@limn/base";
import { compareTerms, type FieldVector } from "@limn/codec";
import { hashId } from "../columns/ids.ts";
import { NO_MORE_DOCS, normOfLength } from "../postings/layout.ts";
import { Postings } from "../postings/postings.ts";
import type { InvertedField } from "../segment/inverted-field.ts";
import type { Steps } from "../steps.ts";

const POSTINGS_PER_STEP = 8192;

/**
 * For each document, sums of hashes of what the postings say of it. The same sums can be made from its vector, its
 * column or its stored value, in any order, so comparing them takes a few bytes for a document and no sorting.
 */
export interface Fingerprints {
  /** Over its terms and their frequencies. */
  readonly terms: Int32Array;
  /** Over its terms and their positions; in a keyword field, over their ordinals. */
  readonly places: Int32Array;
}

export function pairHash(termHash: number, value: number): number {
  const product = Math.imul(termHash ^ Math.imul(value + 1, 0x9e3779b1), 0x85ebca6b);
  return product ^ (product >>> 15);
}

export function vectorFingerprint(vector: FieldVector | undefined): { terms: number; places: number; end: number } {
  const print = { terms: 0, places: 0, end: 0 };
  for (const { term, freq, positions, ends } of vector?.entries() ?? []) {
    const hash = hashId(term);
    print.terms = (print.terms + pairHash(hash, freq)) | 0;
    for (const position of positions ?? []) print.places = (print.places + pairHash(hash, position)) | 0;
    for (const end of ends ?? []) print.end = Math.max(print.end, end);
  }
  return print;
}

/** Reads every posting of a field, and checks the dictionary, norms and statistics against them. */
export function* checkPostings(field: InvertedField, docCount: number): Steps<Fingerprints> {
  const prints = { terms: new Int32Array(docCount), places: new Int32Array(docCount) };
  const lengths = new Int32Array(docCount);
  const postings = new Postings();
  let previous: string | undefined;
  let work = 0;
  for (const cursor = field.terms(); cursor.next(); ) {
    const term = cursor.text();
    const hash = hashId(term);
    const { docFreq } = cursor.info();
    if ((previous !== undefined && compareTerms(previous, term) >= 0) || field.lookup(term)?.docFreq !== docFreq) {
      throw corruption(field.files.terms.name, "its terms are out of order");
    }
    previous = term;
    postings.open(field.files, cursor.info());
    let found = 0;
    for (let doc = postings.advance(0); doc !== NO_MORE_DOCS; doc = postings.advance(doc + 1), found++) {
      if (!(doc < docCount)) throw corruption(field.files.postings.name, "it names a document that is not there");
      lengths[doc] += postings.freq();
      prints.terms[doc] += pairHash(hash, postings.freq());
      if (field.isText) {
        const { positions, count } = postings.positions();
        for (let index = 0; index < count; index++) prints.places[doc] += pairHash(hash, positions[index]);
      } else {
        prints.places[doc] += pairHash(0, cursor.ordinal);
      }
      if (++work % POSTINGS_PER_STEP === 0) yield;
    }
    if (found !== docFreq) throw corruption(field.files.postings.name, "a term has the wrong number of documents");
  }
  if (field.isText) checkLengths(field, lengths);
  return prints;
}

/** Tokens that share a position count once in a norm, so a norm may be below the sum of frequencies. */
function checkLengths(field: InvertedField, lengths: Int32Array): void {
  const norms = field.norms();
  if (lengths.some((length, doc) => norms[doc] > normOfLength(length) || (norms[doc] === 0 && length > 0))) {
    throw corruption(field.files.columns.name, "its norms disagree with the postings");
  }
  const docCount = lengths.reduce((sum, length) => sum + Math.sign(length), 0);
  const totalFreq = lengths.reduce((sum, length) => sum + length, 0);
  if (docCount !== field.info.docCount || totalFreq !== field.info.totalFreq) {
    throw corruption(field.files.postings.name, "it disagrees with the statistics in the catalog");
  }
}
