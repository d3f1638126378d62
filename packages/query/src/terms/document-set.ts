import { type InvertedField, NO_MORE_DOCS, Postings, type Snapshot } from "@limn/index";
import type { Query } from "../kinds/query.ts";
import { forEachMatch } from "../run-query.ts";
import { type FoundTerm, liveCount } from "./found-terms.ts";

/** A term, and the number of its dictionary. */
export type FieldTerm = readonly [field: number, found: FoundTerm];

/** Some of a snapshot's live documents, against which many terms are to be tested. */
export class DocumentSet {
  readonly #snapshot: Snapshot;
  /** By segment, a bit for each document. Undefined stands for all. */
  readonly #bits: readonly Int32Array[] | undefined;
  readonly #postings = new Postings();

  private constructor(snapshot: Snapshot, bits: readonly Int32Array[] | undefined) {
    this.#snapshot = snapshot;
    this.#bits = bits;
  }

  static matching(snapshot: Snapshot, query: Query): DocumentSet {
    if (query.type === "matchAll") return new DocumentSet(snapshot, undefined);
    const bits = noBits(snapshot);
    forEachMatch(snapshot, query, (segment, doc) => setBit(bits[segment], doc));
    return new DocumentSet(snapshot, bits);
  }

  /** Those of its documents that hold one of the terms. */
  withAny(terms: Iterable<FieldTerm>): DocumentSet {
    const bits = noBits(this.#snapshot);
    for (const term of terms) this.#visit(term, Number.POSITIVE_INFINITY, (segment, doc) => setBit(bits[segment], doc));
    return new DocumentSet(this.#snapshot, bits);
  }

  /** Those of its documents that are in one of the sets, which must be parts of it. */
  inAny(parts: readonly DocumentSet[]): DocumentSet {
    const bits = noBits(this.#snapshot);
    for (const part of parts) {
      if (!part.#bits) return this;
      for (const [segment, words] of part.#bits.entries()) {
        for (let at = 0; at < words.length; at++) bits[segment][at] |= words[at];
      }
    }
    return new DocumentSet(this.#snapshot, bits);
  }

  get isEmpty(): boolean {
    return this.#bits?.every((words) => words.every((word) => word === 0)) ?? this.#snapshot.documentCount === 0;
  }

  /** How many of its documents hold a term. Counting may stop at `enough`. */
  count(term: FieldTerm, enough: number = Number.POSITIVE_INFINITY): number {
    return this.#bits ? this.#visit(term, enough) : liveCount(this.#snapshot, ...term, this.#postings, enough);
  }

  #visit([field, { infos }]: FieldTerm, enough: number, visit?: (segment: number, doc: number) => void): number {
    let count = 0;
    for (const [index, { segment, deletions }] of this.#snapshot.segments.entries()) {
      const info = infos[index];
      if (!info) continue;
      const words = this.#bits?.[index];
      const postings = this.#postings.open((segment.field(field) as InvertedField).files, info);
      for (let doc = postings.advance(0); doc !== NO_MORE_DOCS && count < enough; doc = postings.advance(doc + 1)) {
        if (words ? ((words[doc >>> 5] >>> doc) & 1) === 0 : deletions?.has(doc)) continue;
        count++;
        visit?.(index, doc);
      }
    }
    return count;
  }
}

function noBits({ segments }: Snapshot): Int32Array[] {
  return segments.map(({ segment }) => new Int32Array(Math.ceil(segment.docCount / 32)));
}

function setBit(words: Int32Array, doc: number): void {
  words[doc >>> 5] |= 1 << doc;
}
