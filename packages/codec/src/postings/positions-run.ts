// The positions of one block of documents, as one run of differences that restarts from 0 with each document.
// The run is cut into groups of 128, the last shorter:  byte width, packed differences.
import { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { NO_SOURCE } from "../bytes/memory-file.ts";
import { maskOf, pack, packedLength, widthOf } from "./bit-packing.ts";

const GROUP_SIZE = 128;
const LONGEST_GROUP = 1 + packedLength(GROUP_SIZE, 32);
/** How much of a run is held at once. A run over very long documents can take megabytes. */
const WINDOW_BYTES = 4096;

export class PositionsWriter {
  readonly #out: ByteWriter;
  readonly #group = new Int32Array(GROUP_SIZE);
  #count = 0;

  constructor(out: ByteWriter) {
    this.#out = out;
  }

  /** Adds one document's positions, which must not fall. */
  add(positions: Int32Array, start: number, end: number): void {
    const group = this.#group;
    for (let index = start, previous = 0; index < end; index++) {
      group[this.#count++] = positions[index] - previous;
      previous = positions[index];
      if (this.#count === GROUP_SIZE) this.finishRun();
    }
  }

  finishRun(): void {
    if (this.#count === 0) return;
    const width = widthOf(this.#group, this.#count);
    this.#out.byte(width);
    pack(this.#out, this.#group, this.#count, width);
    this.#count = 0;
  }
}

/** Reads forwards through a run, stepping over unwanted groups by their headers. */
export class PositionsReader {
  readonly #window = new ByteReader();
  #source = NO_SOURCE;
  #windowOffset = 0;
  #runEnd = 0;
  /** The current group: where it is in the window, and the ordinal in the run of its first value. */
  #groupAt = 0;
  #groupFirst = 0;

  open(source: Source, offset: number, end: number): void {
    this.#source = source;
    this.#runEnd = end;
    this.#groupFirst = 0;
    this.#slideTo(offset);
  }

  release(): void {
    this.#source = NO_SOURCE;
  }

  /** Reads the document whose `count` positions start at `ordinal`, which must not be before the last read. */
  read(ordinal: number, count: number, out: Int32Array): void {
    let position = 0;
    for (let done = 0; done < count; ) {
      while (ordinal + done >= this.#groupFirst + GROUP_SIZE) this.#nextGroup();
      const { bytes, view } = this.#window;
      const width = bytes[this.#groupAt];
      const mask = maskOf(width);
      const data = this.#groupAt + 1;
      const first = ordinal + done - this.#groupFirst;
      const stop = Math.min(count, done + GROUP_SIZE - first);
      for (let bit = first * width; done < stop; bit += width) {
        position = (position + ((view.getInt32(data + (bit >>> 3), true) >>> (bit & 7)) & mask)) | 0;
        out[done++] = position;
      }
    }
  }

  #nextGroup(): void {
    const window = this.#window;
    this.#groupAt += 1 + packedLength(GROUP_SIZE, window.bytes[this.#groupAt]);
    this.#groupFirst += GROUP_SIZE;
    if (this.#groupAt + LONGEST_GROUP <= window.end) return;
    if (this.#windowOffset + window.end < this.#runEnd) this.#slideTo(this.#windowOffset + this.#groupAt);
    else if (this.#groupAt >= window.end) throw window.corrupt("a term has fewer positions than occurrences");
  }

  #slideTo(offset: number): void {
    this.#window.load(this.#source, offset, Math.min(WINDOW_BYTES, this.#runEnd - offset));
    this.#windowOffset = offset;
    this.#groupAt = 0;
  }
}
