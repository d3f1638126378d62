import type { ChunkExtent } from "./chunk-index.ts";
import type { FieldAddress, FieldDecoder } from "./field-decoder.ts";
import type { FieldVector, Occurrences, VectorDocument, VectorEntry } from "./field-vector.ts";
import { VECTOR_OFFSETS, VECTOR_PAYLOADS, VECTOR_POSITIONS } from "./format.ts";

// Both classes hold an address and no decoded data. They share the reader's decoder, which loads their chunk again
// if another has taken its place, so they stay valid at no cost to the usual case of one document at a time.

export class StoredDocument implements VectorDocument {
  readonly fieldNumbers: number[] = [];
  readonly #fields: StoredField[] = [];

  /** `document` counts from the chunk's first. */
  constructor(decoder: FieldDecoder, extent: ChunkExtent, document: number) {
    const { fields } = decoder.load(extent);
    for (let field = fields.firstField(document); field < fields.firstField(document + 1); field++) {
      this.fieldNumbers.push(fields.number(field));
      this.#fields.push(new StoredField(decoder, { extent, document, field }, fields.flags(field)));
    }
  }

  field(number: number): FieldVector | undefined {
    const index = this.fieldNumbers.indexOf(number);
    return index < 0 ? undefined : this.#fields[index];
  }
}

class StoredField implements FieldVector {
  readonly hasPositions: boolean;
  readonly hasOffsets: boolean;
  readonly hasPayloads: boolean;
  readonly #decoder: FieldDecoder;
  readonly #address: FieldAddress;

  constructor(decoder: FieldDecoder, address: FieldAddress, flags: number) {
    this.hasPositions = (flags & VECTOR_POSITIONS) !== 0;
    this.hasOffsets = (flags & VECTOR_OFFSETS) !== 0;
    this.hasPayloads = (flags & VECTOR_PAYLOADS) !== 0;
    this.#decoder = decoder;
    this.#address = address;
  }

  occurrences(term: string): Occurrences | undefined {
    const decoder = this.#decoder.open(this.#address);
    const length = decoder.terms.seek(term);
    return length === decoder.terms.term.length ? decoder.occurrences() : undefined;
  }

  terms(prefix: string): string[] {
    const { terms } = this.#decoder.open(this.#address);
    const length = terms.seek(prefix);
    if (length < 0) return [];
    const found = [terms.string()];
    while (terms.next(length)) found.push(terms.string());
    return found;
  }

  entries(): VectorEntry[] {
    const decoder = this.#decoder.open(this.#address);
    const entries: VectorEntry[] = [];
    while (decoder.terms.next()) {
      const { freq, positions, starts, ends, payloads } = decoder.occurrences();
      entries.push({ term: decoder.terms.string(), freq, positions, starts, ends, payloads });
    }
    return entries;
  }
}
