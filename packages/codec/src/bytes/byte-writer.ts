/** Below this length a loop beats `set`, which needs a new view for each call. */
const SHORT_COPY = 48;

/** A growing buffer. Numbers are little-endian. */
export class ByteWriter {
  /** Replaced, with `view`, when the buffer grows: read both again after `reserve`. */
  bytes: Uint8Array;
  view: DataView;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = new Uint8Array(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes, so that a hot loop can fill `bytes` itself and then set `length`. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.#grow(this.length + count);
  }

  #grow(needed: number): void {
    const larger = new Uint8Array(Math.max(needed, this.bytes.length * 2));
    larger.set(this.written());
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** Seven bits a byte, low group first. `value` is taken as an unsigned 32-bit integer. */
  vint(value: number): void {
    this.reserve(5);
    const bytes = this.bytes;
    let at = this.length;
    let rest = value;
    for (; (rest & ~0x7f) !== 0; rest >>>= 7) bytes[at++] = rest | 0x80;
    bytes[at++] = rest;
    this.length = at;
  }

  /** As `vint`, for 0 <= `value` <= 2^53. */
  vlong(value: number): void {
    let rest = value;
    for (; rest > 0x7fffffff; rest = Math.floor(rest / 128)) this.byte((rest % 128) | 0x80);
    this.vint(rest);
  }

  int32(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, value, true);
    this.length += 4;
  }

  /** `value` must be a safe integer. */
  int64(value: number): void {
    this.int32(value | 0);
    this.int32(Math.floor(value / 2 ** 32));
  }

  float32(value: number): void {
    this.reserve(4);
    this.view.setFloat32(this.length, value, true);
    this.length += 4;
  }

  float64(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  append(source: Uint8Array, start = 0, end: number = source.length): void {
    this.reserve(end - start);
    const bytes = this.bytes;
    if (end - start < SHORT_COPY) {
      for (let from = start, to = this.length; from < end; from++, to++) bytes[to] = source[from];
    } else {
      bytes.set(source.subarray(start, end), this.length);
    }
    this.length += end - start;
  }

  /** A view of what was written, good until the next write. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  clear(): void {
    this.length = 0;
  }
}
