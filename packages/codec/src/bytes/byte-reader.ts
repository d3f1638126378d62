import { corruption, type LimnError } from "@limn/base";
import { PAGE_SIZE, type SharedPage, type Source } from "./io.ts";

/** Bytes kept readable past `end`, so that unpacking may load a whole word at the last value. */
const SLACK = 16;
const EMPTY = new Uint8Array(SLACK);
const EMPTY_VIEW = new DataView(EMPTY.buffer);

/** A reusable cursor over some bytes. Reading past the end is corruption. */
export class ByteReader {
  bytes: Uint8Array = EMPTY;
  view: DataView = EMPTY_VIEW;
  position = 0;
  end = 0;
  /** The file that the bytes came from, for error messages. */
  name = "";
  #ownBytes: Uint8Array = EMPTY;
  #ownView: DataView = EMPTY_VIEW;
  #page: SharedPage | undefined;

  static of(name: string, bytes: Uint8Array): ByteReader {
    return new ByteReader().reset(name, bytes);
  }

  /** Replaces the content with a copy of `bytes`. */
  reset(name: string, bytes: Uint8Array): this {
    this.#prepare(name, bytes.length);
    this.bytes.set(bytes);
    return this;
  }

  /** Replaces the content with a range of `source`, which then starts at position 0. */
  load(source: Source, offset: number, length: number): this {
    if (!(offset >= 0 && length >= 0 && offset + length <= source.length)) {
      throw corruption(source.name, `it has ${source.length} bytes, and ${length} are wanted at ${offset}`);
    }
    this.#prepare(source.name, length);
    source.read(offset, length, this.bytes, 0);
    return this;
  }

  /** As `load`, but without a copy where the source allows. The range then starts at `position`, not at 0. */
  peek(source: Source, offset: number, length: number): this {
    const page = source.pageOf?.(offset, length);
    if (!page) return this.load(source, offset, length);
    this.#standOn(page);
    this.bytes = page.bytes;
    this.view = page.view;
    this.name = source.name;
    this.position = offset & (PAGE_SIZE - 1);
    this.end = this.position + length;
    return this;
  }

  #standOn(page: SharedPage | undefined): void {
    if (this.#page) this.#page.readers--;
    if (page) page.readers++;
    this.#page = page;
  }

  #prepare(name: string, length: number): void {
    if (this.#ownBytes.length < length + SLACK) {
      this.#ownBytes = new Uint8Array(Math.max(256, length + (length >>> 2) + SLACK));
      this.#ownView = new DataView(this.#ownBytes.buffer);
    }
    this.#standOn(undefined);
    this.bytes = this.#ownBytes;
    this.view = this.#ownView;
    this.name = name;
    this.position = 0;
    this.end = length;
  }

  get remaining(): number {
    return this.end - this.position;
  }

  /** Steps over `count` bytes and returns where they start. */
  skip(count: number): number {
    const start = this.position;
    if (!(count >= 0 && count <= this.end - start)) throw this.corrupt("a record runs past its end");
    this.position = start + count;
    return start;
  }

  byte(): number {
    if (this.position >= this.end) throw this.corrupt("a record runs past its end");
    return this.bytes[this.position++];
  }

  /** An unsigned 32-bit integer. */
  vint(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.#continueNumber(first, 2 ** 32 - 1);
  }

  vlong(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.#continueNumber(first, Number.MAX_SAFE_INTEGER);
  }

  #continueNumber(first: number, max: number): number {
    let value = first & 0x7f;
    for (let scale = 128; scale <= max; scale *= 128) {
      const next = this.byte();
      value += (next & 0x7f) * scale;
      if (next < 0x80 && value <= max) return value;
    }
    throw this.corrupt("a number is too large");
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), true);
  }

  int64(): number {
    const low = this.int32() >>> 0;
    const value = this.int32() * 2 ** 32 + low;
    if (!Number.isSafeInteger(value)) throw this.corrupt("a number is too large");
    return value;
  }

  float32(): number {
    return this.view.getFloat32(this.skip(4), true);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), true);
  }

  /** A view of the next `count` bytes, good until the next `load`. */
  take(count: number): Uint8Array {
    const start = this.skip(count);
    return this.bytes.subarray(start, start + count);
  }

  corrupt(problem: string): LimnError {
    return corruption(this.name, problem);
  }
}
