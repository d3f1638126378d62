import { type Analyzer, isAscii, type Morphology, TokenBuffer } from "@limn/analysis";
import { writeUtf8 } from "@limn/codec";
import { risingDistinct } from "../columns/column.ts";
import { type IndexedValues, inField } from "../documents/prepare.ts";
import type { Field } from "../schema/field.ts";
import { analyzeValue, type IndexedValue, itemsOf } from "../schema/field-values.ts";
import type { Schema } from "../schema/schema.ts";
import { FieldBuffer } from "./field-buffer.ts";

/**
 * An estimate of the memory for a document's id: the string, its entry in the map, and what a flush allocates for it.
 */
const BYTES_PER_DOCUMENT = 120;
const BYTES_PER_NUMBER = 24;

/** The values of a number, date or boolean field: one entry in both lists for each, in order of document. */
export interface NumberBuffer {
  readonly docs: number[];
  readonly values: number[];
}

/** Documents that are not yet in a segment. */
export class DocumentBuffer {
  readonly ids: string[] = [];
  /** Documents that a later one here has replaced, or that were deleted. */
  readonly deleted: number[] = [];
  /** Both by field number. */
  readonly fields: Map<number, FieldBuffer> = new Map();
  readonly numbers: Map<number, NumberBuffer> = new Map();
  byteLength = 0;
  readonly #schema: Schema;
  readonly #liveDocs = new Map<string, number>();
  readonly #tokens: TokenBuffer;
  readonly #spareFields: ReadonlyMap<number, FieldBuffer> | undefined;

  /**
   * Takes over the arrays of a `flushed` buffer. Left to the garbage collector and the allocator, they would double
   * the memory of a long import.
   */
  constructor(schema: Schema, flushed?: DocumentBuffer) {
    this.#schema = schema;
    this.#tokens = flushed ? flushed.#tokens : new TokenBuffer();
    this.#spareFields = flushed?.fields;
  }

  /** Throws only if a user's analyzer does, and then the buffer is as it was. */
  add(id: string, values: IndexedValues): void {
    const doc = this.ids.length;
    const { fields } = this.#schema;
    for (let number = 0; number < values.length; number++) {
      const value = values[number];
      try {
        if (value !== undefined && fields[number].hasTerms) this.#addTerms(doc, fields[number], value);
      } catch (error) {
        for (const buffer of this.fields.values()) buffer.discard(doc);
        throw inField(id, fields[number].name, error);
      }
    }
    for (let number = 0; number < values.length; number++) {
      const value = values[number];
      if (value !== undefined && !fields[number].hasTerms) this.#addNumbers(doc, number, value);
    }
    this.delete(id);
    this.#liveDocs.set(id, doc);
    this.ids.push(id);
    this.byteLength += BYTES_PER_DOCUMENT + 2 * id.length;
  }

  /** The live document with this id, or -1. */
  find(id: string): number {
    return this.#liveDocs.get(id) ?? -1;
  }

  delete(id: string): void {
    const doc = this.find(id);
    if (doc < 0) return;
    this.deleted.push(doc);
    // A map keeps a deleted key in its chain, so deleting and setting one key again and again is quadratic.
    this.#liveDocs.set(id, -1);
  }

  #addTerms(doc: number, field: Field, value: IndexedValue): void {
    const tokens = this.#tokens;
    const analyzer: Analyzer | undefined = field.analyzer;
    if (analyzer) {
      analyzeValue(analyzer, value, tokens);
    } else {
      tokens.clear();
      for (const keyword of itemsOf(value)) {
        writeUtf8(tokens.terms, keyword as string);
        tokens.close(0, 0, 0);
      }
    }
    this.#addTokens(doc, field.number, analyzer !== undefined, field.vectorFlags);
    if (analyzer?.stemTable) this.#addStems(doc, field, value, analyzer.stemTable);
    if (!analyzer?.unstemmed) return;
    analyzeValue(analyzer.unstemmed, value, tokens);
    // Stored text can be analysed again for its words, which saves a second vector.
    this.#addTokens(doc, field.wordsNumber, true, field.options.stored ? undefined : field.vectorFlags);
  }

  /** Call it right after the field's words were added. */
  #addStems(doc: number, field: Field, value: IndexedValue, stemTable: Analyzer): void {
    const tokens = this.#tokens;
    const morphology = field.analyzer?.morphology;
    if (morphology && typeof value === "string" && !field.text?.format && isAscii(value)) {
      if (tokens.count > 0) this.#addStemsOfWords(doc, field, morphology);
      return;
    }
    analyzeValue(stemTable, value, tokens);
    // Nothing reads its positions, and zeros take no room.
    tokens.positions.fill(0, 0, tokens.count);
    this.#addTokens(doc, field.stemTableNumber, true, undefined);
  }

  /** ASCII has no accents to lose, so the words that were just added give the same entries as a second analysis. */
  #addStemsOfWords(doc: number, field: Field, morphology: Morphology): void {
    const words = this.fields.get(field.number) as FieldBuffer;
    const stems = this.#bufferOf(field.stemTableNumber, true, undefined);
    this.byteLength -= stems.byteLength;
    stems.addMapped(doc, words, (word) => morphology.entryOf(word));
    this.byteLength += stems.byteLength;
  }

  #addTokens(doc: number, number: number, isText: boolean, vectorFlags: number | undefined): void {
    const buffer = this.#bufferOf(number, isText, vectorFlags);
    this.byteLength -= buffer.byteLength;
    buffer.add(doc, this.#tokens);
    this.byteLength += buffer.byteLength;
  }

  #bufferOf(number: number, isText: boolean, vectorFlags: number | undefined): FieldBuffer {
    let buffer = this.fields.get(number);
    if (buffer) return buffer;
    buffer = this.#spareFields?.get(number)?.recycle() ?? new FieldBuffer(number, isText, vectorFlags);
    this.fields.set(number, buffer);
    this.byteLength += buffer.byteLength;
    return buffer;
  }

  #addNumbers(doc: number, number: number, value: IndexedValue): void {
    const buffer = this.numbers.get(number) ?? { docs: [], values: [] };
    this.numbers.set(number, buffer);
    for (const item of risingDistinct([...itemsOf(value)] as number[])) {
      buffer.docs.push(doc);
      buffer.values.push(item);
      this.byteLength += BYTES_PER_NUMBER;
    }
  }
}
