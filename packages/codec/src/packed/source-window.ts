import { ByteReader } from "../bytes/byte-reader.ts";
import type { Source } from "../bytes/io.ts";

/** A range this long is read at once. A longer one passes through in pieces that stay in the processor's cache. */
export const WINDOW_LENGTH = 128 * 1024;

/** A cursor over a range of a file, of which it holds only a part. Positions count from the start of the range. */
export class SourceWindow {
  readonly input: ByteReader = new ByteReader();
  readonly source: Source;
  length = 0;
  #start = 0;
  /** The part that `input` holds. */
  #from = 0;
  #to = 0;

  constructor(source: Source) {
    this.source = source;
  }

  open(start: number, length: number): void {
    this.#start = start;
    this.length = length;
    this.#load(0, WINDOW_LENGTH);
  }

  get position(): number {
    return this.#from + this.input.position;
  }

  get remaining(): number {
    return this.length - this.position;
  }

  /** Moves to `position` and makes `count` bytes readable there, or as many as the range has. */
  seek(position: number, count: number, readAhead = 0): ByteReader {
    if (!(position >= 0 && position <= this.length)) throw this.input.corrupt("a record runs past its end");
    if (position < this.#from || Math.min(position + count, this.length) > this.#to) {
      this.#load(position, Math.max(count, readAhead));
    }
    this.input.position = position - this.#from;
    return this.input;
  }

  /** As `seek`, for reading on from the current position. */
  need(count: number): ByteReader {
    return this.seek(this.position, count, WINDOW_LENGTH);
  }

  #load(position: number, count: number): void {
    const end = Math.min(position + count, this.length);
    // Nothing counts as held until the read has succeeded.
    this.#to = -1;
    this.input.load(this.source, this.#start + position, end - position);
    this.#from = position;
    this.#to = end;
  }
}
