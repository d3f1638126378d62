import type { FieldVector } from "@limn/codec";
import type { BooleanQuery, Query } from "../kinds/query.ts";
import type { Label, Marks, TermOccurrences } from "./marks.ts";
import type { MatchDocument } from "./types.ts";

/** A query for words of one field, made ready to be sought in that field or in any other. */
export interface FieldMatcher {
  readonly field: string;
  readonly detail: Detail;
  /** How many clause numbers it uses, from its label's on. Default 1. */
  readonly clauseCount?: number;
  /** Whether the field matches. If it does, and `marks` is given, the words that took part are added to it. */
  match(reader: FieldReader, label: Label, marks: Marks | undefined): boolean;
  /** The terms that could take part, wherever they stand. */
  words(reader: FieldReader): TermOccurrences[];
}

/** How a kind of query is matched: by the words of a field, by a test with nothing to mark, or as clauses. */
export type Matching = FieldMatcher | { holds(document: MatchDocument): boolean } | Clauses;

export interface Clauses extends BooleanQuery<Query | FieldMatcher | Clauses> {}

/** Matches wherever any of the words stands. */
export function anyWordMatcher(field: string, words: (reader: FieldReader) => TermOccurrences[]): FieldMatcher {
  return {
    field,
    detail: NO_DETAIL,
    words,
    match(reader: FieldReader, label: Label, marks: Marks | undefined): boolean {
      const found = words(reader);
      marks?.addEveryOccurrence(label, found);
      return found.length > 0;
    },
  };
}

/** What the leaves of a query need of a field, beyond terms and offsets. */
export interface Detail {
  readonly positions: boolean;
  readonly payloads: boolean;
}

export const NO_DETAIL: Detail = { positions: false, payloads: false };

export function mostDetail(a: Detail, b: Detail): Detail {
  return { positions: a.positions || b.positions, payloads: a.payloads || b.payloads };
}

/** The two vectors of one field of one document, each asked for when first needed and never again. */
export class FieldReader {
  readonly #document: MatchDocument;
  readonly #field: string;
  readonly #detail: Detail;
  #indexed: FieldVector | undefined | null = null;
  #unstemmed: FieldVector | undefined | null = null;

  constructor(document: MatchDocument, field: string, detail: Detail) {
    this.#document = document;
    this.#field = field;
    this.#detail = detail;
  }

  vector(unstemmed: boolean): FieldVector | undefined {
    const known = unstemmed ? this.#unstemmed : this.#indexed;
    if (known !== null) return known;
    const { positions, payloads } = this.#detail;
    const vector = this.#document.vector(this.#field, { unstemmed, positions, payloads });
    if (unstemmed) this.#unstemmed = vector;
    else this.#indexed = vector;
    return vector;
  }
}
