// Rising integers, stored as their distances from one straight line for each block. The metadata of a block is:
//   i64 the least distance, f32 the slope, i64 where its data starts within the array's, byte the width
// Its data, absent if the width is 0, is each distance less the least, in the direct form.
import { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { directLength, directWidth, isDirectWidth, readDirect, writeDirect } from "./direct.ts";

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
