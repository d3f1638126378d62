// Signed 32-bit integers, 64 to a block; the count is known from context. A block is:
//   byte    bits << 1, plus 1 if the base is 0
//   vlong   zigzag(base) - 1, unless the base is 0
//   packed  each value - base
import type { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import { IntList } from "./int-list.ts";
import { bitLength, pack, unpack, unpackSums } from "./packed.ts";
import { type SourceWindow, WINDOW_LENGTH } from "./source-window.ts";

const BLOCK_SHIFT = 6;
const BLOCK_SIZE = 1 << BLOCK_SHIFT;
const LONGEST_HEADER = 6;

export function writeBlocks(out: ByteWriter, { values, length }: IntList): void {
  for (let from = 0; from < length; from += BLOCK_SIZE) {
    const to = Math.min(from + BLOCK_SIZE, length);
    let min = values[from];
    let max = min;
    for (let index = from + 1; index < to; index++) {
      const value = values[index];
      // Without branches, which would be mispredicted several times in each block.
      min ^= (min ^ value) & (0 - +(value < min));
      max ^= (max ^ value) & (0 - +(value > max));
    }
    const bits = bitLength(max - min);
    // A positive base is lowered as far as the bits allow, which makes it shorter to write.
    const base = min > 0 ? Math.max(0, max - ~(-1 << bits)) : min;
    out.byte((bits << 1) | (base === 0 ? 1 : 0));
    if (base !== 0) out.vint(((base << 1) ^ (base >> 31)) - 1);
    if (bits > 0) pack(out, values, from, to, bits, base);
  }
}

/** Random access to one run of blocks: `locate` steps over them by their headers, and `read` unpacks only a part. */
export class BlocksReader {
  count = 0;
  readonly #window: SourceWindow;
  /** Where each block starts in the window's range, and where the last one ends. */
  readonly #starts = new IntList();
  /** Of the block last entered. */
  #bits = 0;
  #base = 0;

  constructor(window: SourceWindow) {
    this.#window = window;
  }

  /** Takes the `count` values at the window's position, and moves the window past them. */
  locate(count: number): void {
    const window = this.#window;
    // A block takes at least a byte, so the size of the file bounds all that is allocated for the values.
    if (!(count >= 0 && count < 2 ** 31 && count <= window.remaining * BLOCK_SIZE)) {
      throw window.input.corrupt("it counts more values than it holds");
    }
    const blocks = (count + BLOCK_SIZE - 1) >>> BLOCK_SHIFT;
    const starts = this.#starts.reset(blocks + 1);
    let position = window.position;
    let bits = 0;
    for (let block = 0; block < blocks; ) {
      const { bytes, position: first, end } = window.seek(position, LONGEST_HEADER, WINDOW_LENGTH);
      const origin = position - first;
      let at = first;
      do {
        starts[block++] = origin + at;
        const token = bytes[at++];
        if ((token & 1) === 0) while (bytes[at++] >= 0x80 && at < end);
        bits = token >>> 1;
        at += bits * (BLOCK_SIZE / 8);
      } while (block < blocks && at + LONGEST_HEADER <= end);
      position = origin + at;
    }
    // The loop took the last block to be full, so step back over the values that it lacks.
    position -= ((blocks * BLOCK_SIZE - count) * bits) >>> 3;
    starts[blocks] = position;
    window.seek(position, 0, WINDOW_LENGTH);
    this.count = count;
  }

  /** Throws unless values `first` to `first + count` exist. */
  checkRange(first: number, count: number): void {
    if (!(first >= 0 && count >= 0 && first + count <= this.count)) {
      throw this.#window.input.corrupt("it refers to values that it does not hold");
    }
  }

  /** Unpacks `count` values, from value `first` on, into `target`. Moves the window. */
  read(first: number, count: number, target: Int32Array): void {
    this.checkRange(first, count);
    if (count === 0) return;
    const input = this.#seek(first, count);
    for (let at = 0, skipped = first & (BLOCK_SIZE - 1); at < count; skipped = 0) {
      const to = Math.min(count, at + BLOCK_SIZE - skipped);
      const data = this.#enterBlock(input, skipped + to - at);
      unpack(input.view, data, skipped * this.#bits, this.#bits, this.#base, target, at, to);
      at = to;
    }
  }

  /**
   * Fills `sums` so that entry i is the sum, modulo 2^32, of the values before value i, with `bias` added to each.
   * There is one more entry than there are values. Leaves the window just past them, unless there are none.
   */
  readSums(sums: IntList, bias = 0): Int32Array {
    const count = this.count;
    const values = sums.reset(count + 1);
    values[0] = 0;
    if (count === 0) return values;
    const input = this.#seek(0, count);
    for (let at = 0; at < count; at += BLOCK_SIZE) {
      const length = Math.min(BLOCK_SIZE, count - at);
      const data = this.#enterBlock(input, length);
      unpackSums(input.view, data, this.#bits, (this.#base + bias) | 0, values, at + 1, at + 1 + length);
    }
    return values;
  }

  /** Makes the blocks that hold those values readable. */
  #seek(first: number, count: number): ByteReader {
    const starts = this.#starts.values;
    const start = starts[first >>> BLOCK_SHIFT];
    return this.#window.seek(start, starts[((first + count - 1) >>> BLOCK_SHIFT) + 1] - start);
  }

  /** Reads a block's header, steps over its first `count` values, and returns where they start. */
  #enterBlock(input: ByteReader, count: number): number {
    const token = input.byte();
    const zigzag = token & 1 ? 0 : input.vint() + 1;
    this.#bits = token >>> 1;
    this.#base = (zigzag >>> 1) ^ -(zigzag & 1);
    if (this.#bits > 32) throw input.corrupt("a block of values is too wide");
    return input.skip((count * this.#bits + 7) >>> 3);
  }
}
