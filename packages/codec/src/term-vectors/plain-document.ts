// Documents as plain data: what `addDocument` takes, and what is printed as JSON.
import { describeValue, LIMITS } from "@limn/base";
import {
  type FieldVector,
  misuse,
  termTooLong,
  VECTOR_OFFSETS,
  VECTOR_PAYLOADS,
  VECTOR_POSITIONS,
  type VectorDocument,
  type VectorEntry,
} from "./format.ts";
import type { OccurrenceLists } from "./pending-chunk.ts";

/** Each list that is given has `freq` items. `starts` and `ends` go together. */
export interface TermInput extends OccurrenceLists {
  readonly term: string;
}

/** The vector of one field, as `writeTermVectorFiles` takes it. */
export interface FieldInput {
  readonly field: number;
  /** In any order. All must give the same lists, and those are what the field records. */
  readonly terms: readonly TermInput[];
}

/** A term of a `FieldJson`. A list is absent unless the field records it. */
export interface TermJson {
  term: string;
  freq: number;
  positions?: number[];
  starts?: number[];
  ends?: number[];
  /** In hexadecimal. */
  payloads?: string[];
}

/** The vector of one field, as `vectorsToJson` returns it. */
export interface FieldJson {
  field: number;
  terms: TermJson[];
}

/** Everything in a document's vectors, ready for `JSON.stringify`. */
export function vectorsToJson(document: VectorDocument): FieldJson[] {
  return document.fieldNumbers.map((field) => ({
    field,
    terms: (document.field(field) as FieldVector).entries().map(termToJson),
  }));
}

function termToJson({ term, freq, positions, starts, ends, payloads }: VectorEntry): TermJson {
  const json: TermJson = { term, freq };
  if (positions) json.positions = Array.from(positions);
  if (starts) json.starts = Array.from(starts);
  if (ends) json.ends = Array.from(ends);
  if (payloads) json.payloads = payloads.map((payload) => Buffer.from(payload).toString("hex"));
  return json;
}

export interface CheckedField {
  readonly field: number;
  readonly flags: number;
  /** In the order of their bytes. */
  readonly terms: readonly { readonly bytes: Uint8Array; readonly occurrences: OccurrenceLists }[];
}

/** Throws for anything that could not be written, so that a refused document leaves no trace in the writer. */
export function checkDocument(fields: readonly FieldInput[]): CheckedField[] {
  if (!Array.isArray(fields)) throw misuse("A document's vectors are not an array. Give a list of { field, terms }");
  const checked = fields.map(checkField);
  if (new Set(checked.map(({ field }) => field)).size < checked.length) {
    throw misuse("A document has two fields with one number. Give each field once");
  }
  return checked;
}

function checkField(input: FieldInput): CheckedField {
  if (!isNatural(input?.field) || !Array.isArray(input.terms)) {
    throw misuse("A field is malformed. Give { field, terms }: a whole number from 0, and an array");
  }
  const { field } = input;
  const terms = input.terms.map((term) => ({ bytes: checkTerm(field, term), occurrences: term }));
  terms.sort((left, right) => Buffer.compare(left.bytes, right.bytes));
  const flags = terms.length > 0 ? flagsOf(terms[0].occurrences) : 0;
  for (let index = 1; index < terms.length; index++) {
    const { bytes, occurrences } = terms[index];
    if (bytes.equals(terms[index - 1].bytes)) throw badTerm(field, occurrences, "comes twice. Join its occurrences");
    if (flagsOf(occurrences) !== flags)
      throw badTerm(field, occurrences, "has other lists than the rest. Give the same");
  }
  return { field, flags, terms };
}

function checkTerm(field: number, input: TermInput): Buffer {
  if (typeof input?.term !== "string") throw misuse(`A term of field ${field} has no text. Give { term, freq }`);
  const { term, freq, positions, starts, ends, payloads } = input;
  if (!isNatural(freq) || freq === 0) throw badTerm(field, input, "has no frequency. Give a whole number from 1");
  if (!starts !== !ends) throw badTerm(field, input, "has only one of starts and ends. Give both or neither");
  for (const [name, list] of Object.entries({ positions, starts, ends })) {
    if (list && !(list.length === freq && Array.from(list).every(isNatural))) {
      throw badTerm(field, input, `has bad ${name}. Give ${freq} whole numbers from 0 and below 2^31`);
    }
  }
  if (payloads && !(payloads.length === freq && Array.from(payloads).every((item) => item instanceof Uint8Array))) {
    throw badTerm(field, input, `has bad payloads. Give ${freq} Uint8Arrays, empty where there is none`);
  }
  const bytes = Buffer.from(term);
  if (bytes.length > LIMITS.termBytes) throw termTooLong(bytes.length);
  return bytes;
}

function flagsOf({ positions, starts, payloads }: OccurrenceLists): number {
  return (positions ? VECTOR_POSITIONS : 0) | (starts ? VECTOR_OFFSETS : 0) | (payloads ? VECTOR_PAYLOADS : 0);
}

function isNatural(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < 2 ** 31;
}

function badTerm(field: number, { term }: TermInput, problem: string): Error {
  return misuse(`The term ${describeValue(term)} of field ${field} ${problem}`);
}
