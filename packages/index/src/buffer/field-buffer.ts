import type { TokenBuffer } from "@limn/analysis";
import { LIMITS } from "@limn/base";
import { ByteWriter, VECTOR_OFFSETS, VECTOR_PAYLOADS, writeUtf8 } from "@limn/codec";
import { withRoom } from "../arrays.ts";
import { normOfLength } from "../postings/layout.ts";
import { TermTable } from "./term-table.ts";

/** What a flush allocates for each token and each term. */
const FLUSH_BYTES_PER_TOKEN = 12;
const FLUSH_BYTES_PER_TERM = 24;
const BYTES_PER_PAYLOAD = 200;
/** Arrays for this many tokens are worth keeping however little of them was used. */
const FEW_TOKENS = 16_384;
const SMALL_TABLE_BYTES = 256 * 1024;

const FIRST_ID = 2;

const termBytes = new ByteWriter(64);

type ScratchName = "entries" | "positions" | "entryTerms";

/**
 * The tokens of one field in the order they came. Adding one is a hash lookup and a few appends; all ordering is
 * left to the flush, which does it in linear passes.
 */
export class FieldBuffer {
  readonly number: number;
  /** False for a keyword field, which has neither norms nor positions. */
  readonly isText: boolean;
  readonly vectorFlags: number | undefined;
  readonly terms: TermTable = new TermTable();

  /** One entry for each document that has a token: its number and its norm. Its tokens start at `tokenBounds[entry]`. */
  readonly docs: number[] = [];
  readonly norms: number[] = [];
  readonly tokenBounds: number[] = [0];

  /** By token. Offsets and payloads are kept only for a vector that wants them. */
  termIds: Int32Array = new Int32Array(0);
  positions: Int32Array = this.termIds;
  starts: Int32Array = this.termIds;
  ends: Int32Array = this.termIds;
  readonly payloads: Map<number, Uint8Array> = new Map();
  #payloadBytes = 0;
  /** For `addMapped`, by the other field's term id: `FIRST_ID` plus the result of `#idOf`, or 0 if it is not known. */
  #mapped: Int32Array = new Int32Array(0);
  readonly #scratch: Partial<Record<ScratchName, Int32Array>> = {};

  constructor(number: number, isText: boolean, vectorFlags: number | undefined) {
    this.number = number;
    this.isText = isText;
    this.vectorFlags = vectorFlags;
  }

  get tokenCount(): number {
    return this.tokenBounds[this.docs.length];
  }

  get keepsOffsets(): boolean {
    return ((this.vectorFlags ?? 0) & VECTOR_OFFSETS) !== 0;
  }

  /** Memory in use, and that a flush will need. Pages of an array that nothing has written take none. */
  get byteLength(): number {
    const perToken = FLUSH_BYTES_PER_TOKEN + (this.keepsOffsets ? 16 : 8);
    const terms = this.terms.byteLength + this.terms.count * FLUSH_BYTES_PER_TERM;
    return this.tokenCount * perToken + terms + this.docs.length * 24 + this.#payloadBytes;
  }

  /** An array of the flush's, with room for an entry for each token. Its content is undefined. */
  scratch(name: ScratchName): Int32Array {
    const kept = this.#scratch[name];
    const array = kept && kept.length >= this.tokenCount ? kept : new Int32Array(this.termIds.length);
    this.#scratch[name] = array;
    return array;
  }

  /** Empties it for the next segment, unless its arrays have proved much too large. */
  recycle(): this | undefined {
    if (this.termIds.length > Math.max(FEW_TOKENS, 4 * this.tokenCount)) return undefined;
    if (this.terms.capacity > Math.max(SMALL_TABLE_BYTES, 4 * this.terms.byteLength)) return undefined;
    this.terms.clear();
    this.payloads.clear();
    this.docs.length = this.norms.length = this.#payloadBytes = 0;
    this.#mapped.fill(0);
    this.tokenBounds.length = 1;
    return this;
  }

  add(doc: number, tokens: TokenBuffer): void {
    const { count, termBounds, positions } = tokens;
    if (count === 0) return;
    const first = this.tokenCount;
    this.#reserve(first + count);
    tokens.terms.reserve(8);
    const { terms, termIds, positions: allPositions } = this;
    // As in Lucene, tokens that share a position count once towards the length.
    let length = 0;
    for (let index = 0, previous = -1; index < count; index++) {
      termIds[first + index] = terms.intern(tokens.terms, termBounds[index], termBounds[index + 1]);
      if (positions[index] !== previous) length++;
      previous = allPositions[first + index] = positions[index];
    }
    if (this.keepsOffsets) {
      const { starts, ends } = this;
      for (let index = 0; index < count; index++) {
        starts[first + index] = tokens.starts[index];
        ends[first + index] = tokens.ends[index];
      }
    }
    if ((this.vectorFlags ?? 0) & VECTOR_PAYLOADS) this.#addPayloads(first, tokens);
    this.#close(doc, length, first + count);
  }

  /**
   * Adds at position 0 what `map` makes of each term of the last document of `source`, which must always be the same
   * field. Each distinct term is mapped only once.
   */
  addMapped(doc: number, source: FieldBuffer, map: (term: string) => string): void {
    const [from, to] = source.tokenBounds.slice(-2);
    const first = this.tokenCount;
    this.#reserve(first + to - from);
    const mapped = withRoom(this.#mapped, source.terms.count);
    this.#mapped = mapped;
    let count = first;
    for (let token = from; token < to; token++) {
      const id = source.termIds[token];
      if (mapped[id] === 0) mapped[id] = FIRST_ID + this.#idOf(map(source.terms.text(id)));
      this.termIds[count] = mapped[id] - FIRST_ID;
      this.positions[count] = 0;
      count += +(mapped[id] >= FIRST_ID);
    }
    if (count > first) this.#close(doc, 1, count);
  }

  /** Forgets `doc` if it was the last one added. Its terms stay in the table, and a flush leaves them out. */
  discard(doc: number): void {
    if (this.docs.at(-1) !== doc) return;
    const end = this.tokenBounds.pop() as number;
    this.docs.pop();
    this.norms.pop();
    for (let token = this.tokenCount; token < end; token++) this.payloads.delete(token);
  }

  #close(doc: number, length: number, end: number): void {
    this.docs.push(doc);
    this.norms.push(normOfLength(length));
    this.tokenBounds.push(end);
  }

  /** -1 for a term that is empty or too long. */
  #idOf(term: string): number {
    termBytes.clear();
    writeUtf8(termBytes, term);
    termBytes.reserve(8);
    return term === "" || termBytes.length > LIMITS.termBytes ? -1 : this.terms.intern(termBytes, 0, termBytes.length);
  }

  #reserve(size: number): void {
    if (size <= this.termIds.length) return;
    this.termIds = withRoom(this.termIds, size);
    this.positions = withRoom(this.positions, size);
    if (!this.keepsOffsets) return;
    this.starts = withRoom(this.starts, size);
    this.ends = withRoom(this.ends, size);
  }

  #addPayloads(first: number, { payloads }: TokenBuffer): void {
    for (const [index, payload] of payloads.entries()) {
      if (!payload) continue;
      this.payloads.set(first + index, new Uint8Array(payload));
      this.#payloadBytes += BYTES_PER_PAYLOAD + payload.length;
    }
  }
}
