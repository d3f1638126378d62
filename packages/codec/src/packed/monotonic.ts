// Rising integers, stored as their distances from one straight line for each block. The metadata of a block is:
//   i64 the least distance, f32 the slope, i64 where its data starts within the array's, byte the width
// Its data, absent if the width is 0, is each distance less the least, in the direct form.
import { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { bitLength, packedLength } from "./packed.ts";

function onLine(slope: number, index: number): number {
  return Math.trunc(Math.fround(slope * index));
}

export function writeMonotonic(meta: ByteWriter, data: ByteWriter, values: readonly number[], shift: number): void {
  const start = data.length;
  for (let from = 0; from < values.length; from += 1 << shift) {
    const block = values.slice(from, from + (1 << shift));
    const slope = Math.fround((block[block.length - 1] - block[0]) / Math.max(1, block.length - 1));
    const distances = block.map((value, index) => value - onLine(slope, index));
    const least = Math.min(...distances);
    const spread = Math.max(...distances) - least;
    const width = spread === 0 ? 0 : directWidth(spread);
    meta.int64(least);
    meta.float32(slope);
    meta.int64(data.length - start);
    meta.byte(width);
    const residuals = distances.map((distance) => distance - least);
    if (width > 0) writeDirect(data, residuals, block.length, width);
  }
}

interface Block {
  readonly least: number;
  readonly slope: number;
  readonly offset: number;
  readonly width: number;
  /** Read at first use and kept: it is a few bytes for each value. */
  data: DataView | undefined;
}

export class MonotonicReader {
  readonly count: number;
  readonly #data: Source;
  readonly #shift: number;
  readonly #blocks: Block[] = [];

  /** Takes the array's metadata from `meta`. Its data is at `start` in `data`. */
  constructor(meta: ByteReader, data: Source, start: number, count: number, shift: number) {
    this.count = count;
    this.#data = data;
    this.#shift = shift;
    for (let from = 0; from < count; from += 1 << shift) {
      const least = meta.int64();
      const slope = meta.float32();
      const offset = start + meta.int64();
      const width = meta.byte();
      if (!Number.isFinite(slope) || (width !== 0 && !isDirectWidth(width))) {
        throw meta.corrupt("a block of offsets has an impossible slope or width");
      }
      this.#blocks.push({ least, slope, offset, width, data: undefined });
    }
  }

  /** `index` must be below `count`. */
  get(index: number): number {
    const block = this.#blocks[index >>> this.#shift];
    const within = index & ((1 << this.#shift) - 1);
    const expected = block.least + onLine(block.slope, within);
    if (block.width === 0) return expected;
    block.data ??= this.#load(block, index - within);
    return expected + readDirect(block.data, 0, block.width, within);
  }

  /** The index of the last value that is at most `value`, or 0 if there is none. */
  floorIndex(value: number): number {
    let low = 0;
    for (let high = this.count - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (this.get(middle) <= value) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #load(block: Block, first: number): DataView {
    const length = directLength(Math.min(1 << this.#shift, this.count - first), block.width);
    return new ByteReader().load(this.#data, block.offset, length).view;
  }
}

// Unsigned values of one width, least significant bit first, zero-filled to a whole byte. Padding follows, so that
// a reader may load the last value as a word of 16, 32 or 64 bits.

/** The least width that holds `largest`, out of 1, 2, 4, then multiples of 4 up to 32, then multiples of 8. */
export function directWidth(largest: number): number {
  if (largest >= 2 ** 32) return 32 + ((bitLength(largest / 2 ** 32) + 7) & ~7);
  const bits = bitLength(largest);
  return bits <= 2 ? Math.max(1, bits) : (bits + 3) & ~3;
}

export function isDirectWidth(width: number): boolean {
  return width === 1 || width === 2 || (width > 0 && width <= 64 && width % (width <= 32 ? 4 : 8) === 0);
}

/** In bytes, with the padding. */
export function directLength(count: number, width: number): number {
  const word = width <= 8 ? width : 1 << bitLength(width - 1);
  return packedLength(count, width) + packedLength(1, word - width);
}

export function writeDirect(out: ByteWriter, values: ArrayLike<number>, count: number, width: number): void {
  const length = directLength(count, width);
  out.reserve(length);
  const { bytes, length: start } = out;
  bytes.fill(0, start, start + length);
  for (let index = 0, bit = 0; index < count; index++, bit += width) {
    let rest = values[index] * (1 << (bit & 7));
    for (let at = start + (bit >>> 3); rest > 0; rest = Math.floor(rest / 256)) bytes[at++] |= rest & 0xff;
  }
  out.length += length;
}

/** Value `index` of those at byte `start`. Loads whole words, so seven bytes past it must be readable. */
export function readDirect(view: DataView, start: number, width: number, index: number): number {
  const bit = index * width;
  const at = start + (bit >>> 3);
  if (width < 32) return (view.getInt32(at, true) >>> (bit & 7)) & ((1 << width) - 1);
  return view.getUint32(at, true) + (view.getUint32(at + 4, true) % 2 ** (width - 32)) * 2 ** 32;
}
