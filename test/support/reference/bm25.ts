import type { AnalysedDocument, Field } from "./documents.ts";

const { fround } = Math;

/** What is left of a length in one byte: up to 24 exactly, and the four highest bits of the rest. */
function storedLength(length: number): number {
  if (length <= 24) return length;
  const bits = (length - 24).toString(2);
  return 24 + Number.parseInt(bits.slice(0, 4).padEnd(bits.length, "0"), 2);
}

/** Lucene's BM25 for one field, from a plain count over the documents, deleted ones included. */
export class Bm25 {
  readonly #name: string;
  readonly #field: Field | undefined;
  readonly #documents: readonly AnalysedDocument[];
  readonly #averageLength: number;

  constructor(name: string, field: Field | undefined, documents: readonly AnalysedDocument[]) {
    this.#name = name;
    this.#field = field;
    this.#documents = documents.filter((document) => document.words(name).length > 0);
    const tokens = this.#documents.reduce((sum, document) => sum + document.words(name).all.length, 0);
    this.#averageLength = fround(tokens / this.#documents.length);
  }

  /** The words before stemming, which patterns are matched against. */
  vocabulary(): string[] {
    const terms = new Set<string>();
    for (const document of this.#documents) for (const term of document.words(this.#name, true).terms) terms.add(term);
    return [...terms];
  }

  documentFrequency(term: string, unstemmed = false): number {
    return this.#documents.filter((document) => document.words(this.#name, unstemmed).of(term).length > 0).length;
  }

  /** 0 for a term that no document holds. */
  idf(documentFrequency: number): number {
    if (documentFrequency === 0) return 0;
    return fround(Math.log(1 + (this.#documents.length - documentFrequency + 0.5) / (documentFrequency + 0.5)));
  }

  /** The idf of the commonest of some terms. */
  blendedIdf(terms: readonly string[], unstemmed = false): number {
    return this.idf(Math.max(0, ...terms.map((term) => this.documentFrequency(term, unstemmed))));
  }

  score(weight: number, frequency: number, document: AnalysedDocument): number {
    // Every document counts as being of average length in a keyword field.
    const { k1 = 1.2, b = 0.75 } = this.#field?.type === "text" ? this.#field : { b: 0 };
    const length = storedLength(document.words(this.#name).length);
    return fround((weight * frequency) / (frequency + k1 * (1 - b + (b * length) / this.#averageLength)));
  }
}
