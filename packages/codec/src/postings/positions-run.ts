// The positions of one block of documents, as one run of differences that restarts from 0 with each document.
// The run is cut into groups of 128, each a packed list. The last may be shorter.

import { corruption } from "@limn/base";
import { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import { NO_SOURCE, PAGE_SIZE, type Source } from "../bytes/io.ts";
import { listLength, maskOf, PATCH_LENGTH, patchesIn, widthIn, writeList } from "./bit-packing.ts";
import { sharedDecoder } from "./list-decoder.ts";

const GROUP_SIZE = 128;
/** A group is unpacked whole once this much has been asked of it, where a read counts as several values. */
const WORTH_UNPACKING = 20;
const COST_OF_READ = 6;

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
  /** The rest of the current page of the run, or the one group that straddles two. It stands at the current group. */
  readonly #window = new ByteReader();
  #source = NO_SOURCE;
  /** Where the window ends in the file, and where the run does. */
  #windowEnd = 0;
  #runEnd = 0;
  /** The current group: the ordinal in the run of its first value, its header, and its end in the window. */
  #groupFirst = 0;
  #header = 0;
  #groupEnd = 0;
  /** How much has been asked of the group and, from `WORTH_UNPACKING` on, the running sums of its values. */
  #asked = 0;
  readonly #sums = new Int32Array(GROUP_SIZE);
  readonly #decoder = sharedDecoder();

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
    for (let done = 0; done < count; ) {
      while (ordinal + done >= this.#groupFirst + GROUP_SIZE) this.#nextGroup();
      const first = ordinal + done - this.#groupFirst;
      const taken = Math.min(count - done, GROUP_SIZE - first);
      // A group that lies wholly in one document is wanted only once, so it goes straight to its place.
      if (taken === GROUP_SIZE) out.set(this.#unpack(done > 0 ? out[done - 1] : 0), done);
      else if (this.#ask(taken)) this.#copySums(first, taken, out, done);
      else this.#readInGroup(first, taken, out, done);
      done += taken;
    }
  }

  /** Returns whether the group is unpacked. */
  #ask(count: number): boolean {
    if (this.#asked >= WORTH_UNPACKING) return true;
    this.#asked += count + COST_OF_READ;
    if (this.#asked < WORTH_UNPACKING) return false;
    this.#sums.set(this.#unpack(0));
    return true;
  }

  /** The running sums of the group, from `base`. What lies past the end of a short one is unpacked too, and never read. */
  #unpack(base: number): Int32Array {
    const decoder = this.#decoder;
    decoder.decode(this.#window, this.#window.position, this.#groupEnd, GROUP_SIZE, 0);
    decoder.sum(GROUP_SIZE, base);
    return decoder.values;
  }

  #copySums(first: number, count: number, out: Int32Array, to: number): void {
    const sums = this.#sums;
    const shift = ((to > 0 ? out[to - 1] : 0) - (first > 0 ? sums[first - 1] : 0)) | 0;
    for (let index = 0; index < count; index++) out[to + index] = sums[first + index] + shift;
  }

  #readInGroup(first: number, count: number, out: Int32Array, to: number): void {
    const { bytes, view } = this.#window;
    const width = widthIn(this.#header);
    const mask = maskOf(width);
    const data = this.#window.position + 1;
    const groupEnd = this.#groupEnd;
    let patch = groupEnd - patchesIn(this.#header) * PATCH_LENGTH;
    while (patch < groupEnd && bytes[patch] < first) patch += PATCH_LENGTH;
    let patched = patch < groupEnd ? bytes[patch] : GROUP_SIZE;
    let position = to > 0 ? out[to - 1] : 0;
    for (let index = first, bit = first * width, at = to; at < to + count; index++, bit += width) {
      position = (position + ((view.getInt32(data + (bit >>> 3), true) >>> (bit & 7)) & mask)) | 0;
      if (index === patched) {
        position = (position + (bytes[patch + 1] << width)) | 0;
        patch += PATCH_LENGTH;
        patched = patch < groupEnd ? bytes[patch] : GROUP_SIZE;
      }
      out[at++] = position;
    }
  }

  #nextGroup(): void {
    const window = this.#window;
    window.position = this.#groupEnd;
    this.#groupFirst += GROUP_SIZE;
    if (window.remaining === 0 || !this.#enterGroup()) this.#slideTo(this.#windowEnd - window.remaining);
  }

  /** Returns whether the window holds all of the group. Only the last can be short, and it ends with the run. */
  #enterGroup(): boolean {
    const { bytes, position, end } = this.#window;
    this.#asked = 0;
    this.#header = bytes[position];
    const fullEnd = position + listLength(this.#header, GROUP_SIZE);
    this.#groupEnd = Math.min(fullEnd, end);
    return fullEnd <= end || this.#windowEnd === this.#runEnd;
  }

  #slideTo(offset: number): void {
    if (offset >= this.#runEnd) throw corruption(this.#source.name, "a term has fewer positions than occurrences");
    this.#cover(offset, PAGE_SIZE - (offset & (PAGE_SIZE - 1)));
    if (this.#enterGroup()) return;
    this.#cover(offset, listLength(this.#header, GROUP_SIZE));
    this.#enterGroup();
  }

  #cover(offset: number, length: number): void {
    this.#windowEnd = Math.min(offset + length, this.#runEnd);
    this.#window.peek(this.#source, offset, this.#windowEnd - offset);
  }
}
