import { LIMITS } from "@limn/base";
import { ByteWriter, readUtf8, writeUtf8 } from "@limn/codec";
import type { Token } from "./token.ts";

/** The tokens of one text, in columns, so that analysis makes no object or string for a token. */
export class TokenBuffer {
  count = 0;
  /** The UTF-8 bytes of all terms. Term i lies between `termBounds[i]` and `termBounds[i + 1]`. */
  readonly terms: ByteWriter = new ByteWriter(1024);
  termBounds: Int32Array = new Int32Array(129);
  /** Never falling. */
  positions: Int32Array = new Int32Array(128);
  starts: Int32Array = new Int32Array(128);
  ends: Int32Array = new Int32Array(128);
  /** By token index; empty when no token has a payload. */
  payloads: (Uint8Array | undefined)[] = [];

  clear(): void {
    this.count = 0;
    this.terms.clear();
    if (this.payloads.length > 0) this.payloads = [];
  }

  /** Ends a token whose term is the bytes written to `terms` since the last one. */
  close(position: number, start: number, end: number): void {
    if (this.count === this.positions.length) this.#grow();
    const index = this.count++;
    this.termBounds[index + 1] = this.terms.length;
    this.positions[index] = position;
    this.starts[index] = start;
    this.ends[index] = end;
  }

  /** As `close`, but an empty or over-long term is discarded, which leaves a gap at its position. */
  closeIfValid(position: number, start: number, end: number, payload?: Uint8Array): void {
    const termStart = this.termBounds[this.count];
    const length = this.terms.length - termStart;
    if (length === 0 || length > LIMITS.termBytes) {
      this.terms.length = termStart;
      return;
    }
    if (payload) this.payloads[this.count] = payload;
    this.close(position, start, end);
  }

  add({ term, position, start, end, payload }: Token): void {
    if (payload) this.payloads[this.count] = payload;
    writeUtf8(this.terms, term);
    this.close(position, start, end);
  }

  term(index: number): string {
    return readUtf8(this.terms.bytes, this.termBounds[index], this.termBounds[index + 1]);
  }

  token(index: number): Token {
    const { positions, starts, ends, payloads } = this;
    const token: Token = { term: this.term(index), position: positions[index], start: starts[index], end: ends[index] };
    if (payloads[index]) token.payload = payloads[index];
    return token;
  }

  #grow(): void {
    const capacity = this.positions.length * 2;
    this.termBounds = widened(this.termBounds, capacity + 1);
    this.positions = widened(this.positions, capacity);
    this.starts = widened(this.starts, capacity);
    this.ends = widened(this.ends, capacity);
  }
}

function widened(values: Int32Array, capacity: number): Int32Array {
  const larger = new Int32Array(capacity);
  larger.set(values);
  return larger;
}

/** A buffer that one huge text has grown past this is left to the garbage collector. */
const MAX_KEPT_BYTES = 1 << 20;

const idle: TokenBuffer[] = [];

/** Lends an empty buffer for the length of the call. */
export function withScratch<T>(use: (buffer: TokenBuffer) => T): T {
  const buffer = idle.pop() ?? new TokenBuffer();
  const result = use(buffer);
  buffer.clear();
  if (buffer.terms.bytes.length <= MAX_KEPT_BYTES) idle.push(buffer);
  return result;
}
