// The positions of one block of documents, as one run of differences that restarts from 0 with each document.
// The run is cut into groups of 128, each a packed list. The last may be shorter.
import { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { NO_SOURCE } from "../bytes/memory-file.ts";
import { listLength, maskOf, PATCH_LENGTH, packedLength, patchesIn, widthIn, writeList } from "./bit-packing.ts";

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

  /** Forgets a run that is shorter than a group. */
  discardRun(): void {
    this.#count = 0;
  }

  finishRun(): void {
    if (this.#count > 0) writeList(this.#out, this.#group, this.#count);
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
      const first = ordinal + done - this.#groupFirst;
      const taken = Math.min(count - done, GROUP_SIZE - first);
      this.#readDifferences(first, taken, out, done);
      for (const end = done + taken; done < end; done++) {
        position = (position + out[done]) | 0;
        out[done] = position;
      }
    }
  }

  #readDifferences(first: number, count: number, out: Int32Array, to: number): void {
    const { bytes, view, end } = this.#window;
    const header = bytes[this.#groupAt];
    const width = widthIn(header);
    const mask = maskOf(width);
    const data = this.#groupAt + 1;
    for (let index = 0, bit = first * width; index < count; index++, bit += width) {
      out[to + index] = (view.getInt32(data + (bit >>> 3), true) >>> (bit & 7)) & mask;
    }
    // Only the last group can be short, and it ends where the window does.
    const groupEnd = Math.min(this.#groupAt + listLength(header, GROUP_SIZE), end);
    for (let at = groupEnd - patchesIn(header) * PATCH_LENGTH; at < groupEnd; at += PATCH_LENGTH) {
      const index = bytes[at] - first;
      if (index >= 0 && index < count) out[to + index] += bytes[at + 1] << width;
    }
  }

  #nextGroup(): void {
    const window = this.#window;
    this.#groupAt += listLength(window.bytes[this.#groupAt], GROUP_SIZE);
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
