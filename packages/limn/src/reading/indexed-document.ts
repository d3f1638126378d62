import { type TextFormat, TokenBuffer, vectorOf } from "@limn/analysis";
import { LimnError } from "@limn/base";
import { type FieldVector, VECTOR_OFFSETS, VECTOR_PAYLOADS, VECTOR_POSITIONS } from "@limn/codec";
import type { HighlightDocument, TextValue } from "@limn/highlight";
import {
  analyzeValue,
  type DocumentAddress,
  type Field,
  indexedValue,
  itemsOf,
  lengthOfNorm,
  type Snapshot,
  type StoredRecord,
} from "@limn/index";
import { type ExistsQuery, explainQuery, type IdsQuery, type RangeQuery, type VectorNeeds } from "@limn/query";
import type { SuppliedText } from "../types/search.ts";
import { postingsVector, WordsVector } from "./postings-vectors.ts";

/** Up to these sizes, analysing a stored value again is cheaper than finding its vector in a chunk. */
const SHORT_VALUE_TOKENS = 160;
const SHORT_VALUE_LENGTH = 1500;

const PLACES = VECTOR_POSITIONS | VECTOR_OFFSETS;

let sharedTokens: TokenBuffer | undefined;

/** One document of a snapshot. It answers from whichever of its vector, its text and the postings is cheapest. */
export class IndexedDocument implements HighlightDocument {
  readonly #snapshot: Snapshot;
  readonly #address: DocumentAddress;
  readonly #supplied: SuppliedText | undefined;
  #record: StoredRecord | undefined;

  constructor(snapshot: Snapshot, address: DocumentAddress, supplied: SuppliedText | undefined) {
    this.#snapshot = snapshot;
    this.#address = address;
    this.#supplied = supplied;
  }

  get record(): StoredRecord {
    this.#record ??= this.#snapshot.record(this.#address);
    return this.#record;
  }

  hasText(field: Field): boolean {
    return field.options.stored || (this.#supplied !== undefined && Object.hasOwn(this.#supplied, field.name));
  }

  /** Whether `vector` gives true offsets for the field. */
  hasOffsets(field: Field): boolean {
    return this.hasText(field) || ((field.vectorFlags ?? 0) & VECTOR_OFFSETS) !== 0;
  }

  text(name: string): readonly TextValue[] {
    const field = this.#snapshot.schema.field(name);
    if (field.options.stored) return this.record.texts(field);
    if (this.hasText(field)) return itemsOf((this.#supplied as SuppliedText)[name]);
    throw new LimnError(
      "FIELD_OPTION_REQUIRED",
      `The field ${JSON.stringify(name)} is not stored. Give it \`stored: true\`, or pass its \`text\` to highlight().`,
    );
  }

  format(name: string): TextFormat | undefined {
    return this.#snapshot.schema.field(name).text?.format;
  }

  vector(name: string, { unstemmed, positions, payloads }: VectorNeeds): FieldVector | undefined {
    const field = this.#snapshot.schema.field(name);
    const number = unstemmed ? field.wordsNumber : field.number;
    const { entry, doc } = this.#address;
    const inverted = entry.segment.field(number);
    if (!inverted) return undefined;
    const tokenCount = field.text ? lengthOfNorm(inverted.norms()[doc]) : 1;
    if (tokenCount === 0) return undefined;

    const { stored } = field.options;
    const needed = VECTOR_OFFSETS | (positions ? VECTOR_POSITIONS : 0) | (payloads ? VECTOR_PAYLOADS : 0);
    const hasVector = field.vectorFlags !== undefined && (number === field.number || !stored);
    if (hasVector && (field.vectorFlags & needed) === needed) {
      const isShort = stored && tokenCount <= SHORT_VALUE_TOKENS && this.#lengthOf(field) <= SHORT_VALUE_LENGTH;
      if (!isShort) return this.storedVector(number);
    }
    const analyze = (): FieldVector | undefined => this.#analyzed(field, number !== field.number);
    const hasPlaces = ((field.vectorFlags ?? 0) & PLACES) === PLACES;
    if (stored && number !== field.number && tokenCount > SHORT_VALUE_TOKENS && hasPlaces && !payloads) {
      const stems = this.storedVector(field.number);
      if (stems) return new WordsVector({ field, doc, tokenCount, words: inverted, stems, analyze });
    }
    if (this.hasText(field)) return analyze();
    return postingsVector(inverted, doc, hasVector ? this.storedVector(number) : undefined);
  }

  storedVector(number: number): FieldVector | undefined {
    const { entry, doc } = this.#address;
    return entry.segment.vectors.document(doc).field(number);
  }

  /** The field's terms with their frequencies. */
  wordCounts(field: Field): FieldVector | undefined {
    if (field.vectorFlags !== undefined) return this.storedVector(field.number);
    return this.vector(field.name, { unstemmed: false, positions: false, payloads: false });
  }

  satisfies(query: ExistsQuery | IdsQuery | RangeQuery): boolean {
    return explainQuery(this.#snapshot, query, this.#address) !== undefined;
  }

  #lengthOf(field: Field): number {
    let length = 0;
    for (const text of this.record.texts(field)) length += text.length;
    return length;
  }

  #analyzed(field: Field, unstemmed: boolean): FieldVector | undefined {
    const input = field.options.stored ? this.record.input(field) : this.#supplied?.[field.name];
    if (input === null) return undefined;
    // The shared buffer never shrinks, so a long value gets its own.
    const isShort = typeof input === "string" && input.length <= 64 * SHORT_VALUE_LENGTH;
    const tokens = (isShort && sharedTokens) || new TokenBuffer();
    // It is out of reach while in use, since a user's analyzer may itself search.
    if (isShort) sharedTokens = undefined;
    const analyzer = unstemmed ? field.analyzer?.unstemmed : field.analyzer;
    if (analyzer) analyzeValue(analyzer, indexedValue(field, input), tokens);
    else keywordTokens(itemsOf(input as string | (string | null)[]), tokens);
    if (isShort) sharedTokens = tokens;
    return vectorOf(tokens);
  }
}

function keywordTokens(keywords: readonly (string | null)[], out: TokenBuffer): void {
  out.clear();
  let start = 0;
  for (const [position, term] of keywords.entries()) {
    const end = start + (term?.length ?? 0);
    if (term !== null) out.add({ term, position, start, end });
    start = end + 1;
  }
}
