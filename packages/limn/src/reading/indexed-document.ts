import { type TextFormat, TokenBuffer, vectorOf } from "@limn/analysis";
import { LimnError } from "@limn/base";
import {
  type FieldVector,
  type Occurrences,
  VECTOR_OFFSETS,
  VECTOR_PAYLOADS,
  VECTOR_POSITIONS,
  type VectorEntry,
} from "@limn/codec";
import type { HighlightDocument, TextValue } from "@limn/highlight";
import {
  analyzeValue,
  type DocumentAddress,
  type Field,
  type InvertedField,
  indexedValue,
  itemsOf,
  lengthOfNorm,
  Postings,
  type Snapshot,
  type StoredRecord,
  type TermInfo,
} from "@limn/index";
import { type ExistsQuery, explainQuery, type IdsQuery, type RangeQuery, type VectorNeeds } from "@limn/query";
import type { SuppliedText } from "../types/search.ts";

/** Up to these sizes, analysing a stored value again is cheaper than finding its vector in a chunk. */
const SHORT_VALUE_TOKENS = 160;
const SHORT_VALUE_LENGTH = 1500;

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
    if (this.hasText(field)) return this.#analyzed(field, number !== field.number);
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

/**
 * A document's terms and positions, dug out of the postings. That is slow for patterns, and is the last resort for a
 * field whose text is not at hand. Offsets come from `offsets` if there is such a vector, and else are 0.
 */
function postingsVector(field: InvertedField, doc: number, offsets: FieldVector | undefined): FieldVector {
  const postings = new Postings();
  const holds = (info: TermInfo | undefined): boolean =>
    info !== undefined && postings.open(field.files, info).advance(doc) === doc;

  const occurrences = (term: string): Occurrences | undefined => {
    if (!holds(field.lookup(term))) return undefined;
    const freq = postings.freq();
    const positions = field.isText ? postings.positions().positions.slice(0, freq) : new Int32Array(freq);
    const { starts = new Int32Array(freq), ends = starts, payloads } = offsets?.occurrences(term) ?? {};
    return { freq, positions, starts, ends, payloads };
  };
  const terms = (prefix: string): string[] => {
    if (offsets) return offsets.terms(prefix);
    const found: string[] = [];
    const cursor = field.terms();
    for (let hasTerm = cursor.seek(prefix); hasTerm && cursor.startsWith(prefix); hasTerm = cursor.next()) {
      if (holds(cursor.info())) found.push(cursor.text());
    }
    return found;
  };
  return {
    hasPositions: true,
    hasOffsets: true,
    hasPayloads: offsets?.hasPayloads ?? false,
    occurrences,
    terms,
    entries: (): VectorEntry[] => terms("").map((term) => ({ term, ...(occurrences(term) as Occurrences) })),
  };
}
