import { LIMITS } from "@limn/base";
import { ByteWriter } from "../bytes/byte-writer.ts";
import { IntList } from "../packed/int-list.ts";
import {
  CHUNK_BYTES,
  CHUNK_DOCUMENTS,
  misuse,
  termTooLong,
  VECTOR_OFFSETS,
  VECTOR_PAYLOADS,
  VECTOR_POSITIONS,
} from "./format.ts";

export interface OccurrenceLists {
  readonly freq: number;
  readonly positions?: ArrayLike<number> | undefined;
  readonly starts?: ArrayLike<number> | undefined;
  readonly ends?: ArrayLike<number> | undefined;
  readonly payloads?: readonly Uint8Array[] | undefined;
}

export interface PendingField {
  readonly number: number;
  readonly flags: number;
  /** Where the field's values start in the chunk's lists. */
  readonly firstTerm: number;
  readonly firstPosition: number;
  readonly firstOffset: number;
}

/** The documents of the chunk being written, as lists that run through all their fields and terms. */
export class PendingChunk {
  readonly fieldCounts: IntList = new IntList();
  readonly fields: PendingField[] = [];

  readonly prefixLengths: IntList = new IntList();
  readonly suffixLengths: IntList = new IntList();
  /** Each term's frequency - 1. */
  readonly repeats: IntList = new IntList();

  readonly positionSteps: IntList = new IntList();
  readonly startSteps: IntList = new IntList();
  /** Each occurrence's end - start - the bytes of its term. */
  readonly extraLengths: IntList = new IntList();
  readonly payloadLengths: IntList = new IntList();

  /** For each document, its term suffixes and then its payloads. */
  readonly text: ByteWriter = new ByteWriter();

  readonly #payloads = new ByteWriter(0);
  readonly #term = new ByteWriter(64);
  /** Fields of the open document. */
  #fieldCount = 0;
  #flags = 0;
  /** Whether the open field has a term yet, and how often that term has occurred. */
  #hasTerm = false;
  #freq = 0;
  #position = 0;
  #start = 0;

  get isFull(): boolean {
    return this.text.length >= CHUNK_BYTES || this.fieldCounts.length >= CHUNK_DOCUMENTS;
  }

  get hasOpenDocument(): boolean {
    return this.#fieldCount > 0;
  }

  startField(number: number, flags: number): void {
    if (!(number >= 0 && number === (number | 0) && flags === (flags & 7))) {
      throw misuse(`A field cannot have the number ${number} and flags ${flags}. Use whole numbers from 0, flags to 7`);
    }
    this.#finishTerm();
    this.fields.push({
      number,
      flags,
      firstTerm: this.prefixLengths.length,
      firstPosition: this.positionSteps.length,
      firstOffset: this.startSteps.length,
    });
    this.#fieldCount++;
    this.#flags = flags;
    this.#term.clear();
  }

  addTerm(bytes: Uint8Array, start: number, end: number): void {
    const term = this.#term;
    const length = end - start;
    const shorter = Math.min(length, term.length);
    const previous = term.bytes;
    let shared = 0;
    while (shared < shorter && previous[shared] === bytes[start + shared]) shared++;
    const rises = shared < shorter ? bytes[start + shared] > previous[shared] : length > shared;
    if (this.#fieldCount === 0) throw misuse("A term has no field. Call startField first");
    if (this.#hasTerm && !rises) throw misuse("A term is out of order. Add each once, in the order of their bytes");
    if (length > LIMITS.termBytes) throw termTooLong(length);
    this.#finishTerm();

    this.prefixLengths.push(shared);
    this.suffixLengths.push(length - shared);
    this.#appendSuffix(bytes, start + shared, end, shared);
    this.#hasTerm = true;
    this.#position = 0;
    this.#start = 0;
  }

  addOccurrence(position: number, start: number, end: number, payload: Uint8Array | undefined): void {
    const flags = this.#flags;
    this.#freq++;
    if (flags & VECTOR_POSITIONS) {
      this.positionSteps.push(position - this.#position);
      this.#position = position;
    }
    if (flags & VECTOR_OFFSETS) {
      this.startSteps.push(start - this.#start);
      this.extraLengths.push(end - start - this.#term.length);
      this.#start = start;
    }
    if (flags & VECTOR_PAYLOADS) {
      this.payloadLengths.push(payload ? payload.length : 0);
      if (payload) this.#payloads.append(payload);
    }
  }

  /** The lists must be those that the field records. */
  addOccurrences({ freq, positions, starts, ends, payloads }: OccurrenceLists): void {
    if (this.#flags === 0) {
      // Lucene lets a frequency be any weight, far too large to count up to.
      this.#freq += freq;
      return;
    }
    for (let index = 0; index < freq; index++) {
      this.addOccurrence(positions?.[index] ?? 0, starts?.[index] ?? 0, ends?.[index] ?? 0, payloads?.[index]);
    }
  }

  finishDocument(): void {
    this.#finishTerm();
    this.fieldCounts.push(this.#fieldCount);
    this.#fieldCount = 0;
    this.text.append(this.#payloads.bytes, 0, this.#payloads.length);
    this.#payloads.clear();
  }

  clear(): void {
    this.fieldCounts.length = 0;
    this.fields.length = 0;
    this.prefixLengths.length = 0;
    this.suffixLengths.length = 0;
    this.repeats.length = 0;
    this.positionSteps.length = 0;
    this.startSteps.length = 0;
    this.extraLengths.length = 0;
    this.payloadLengths.length = 0;
    this.text.clear();
  }

  /** To `text` and to the first `shared` bytes of the term, in one loop: suffixes are short, so loops cost most. */
  #appendSuffix(bytes: Uint8Array, start: number, end: number, shared: number): void {
    const { text } = this;
    const term = this.#term;
    const length = end - start;
    term.length = shared;
    term.reserve(length);
    text.reserve(length);
    const { bytes: termBytes } = term;
    const { bytes: textBytes, length: textStart } = text;
    for (let at = 0; at < length; at++) termBytes[shared + at] = textBytes[textStart + at] = bytes[start + at];
    term.length += length;
    text.length += length;
  }

  #finishTerm(): void {
    if (this.#hasTerm !== this.#freq > 0) {
      throw misuse("A term has no occurrence, or an occurrence no term. Follow each addTerm with addOccurrence");
    }
    if (this.#hasTerm) this.repeats.push(this.#freq - 1);
    this.#hasTerm = false;
    this.#freq = 0;
  }
}
