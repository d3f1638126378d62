import type { FieldVector } from "@limn/codec";
import type { MatchDocument } from "./types.ts";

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
