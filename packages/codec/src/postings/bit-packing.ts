// Unsigned integers of one width, least significant bit first, padded to a whole byte.
// A width is 0 to 24, or 32, so that one unaligned 32-bit load always holds a whole value.
import type { ByteWriter } from "../bytes/byte-writer.ts";

const WIDEST_SHIFTED = 24;

/** The width for `values[0..count)`. */
export function widthOf(values: Int32Array, count: number): number {
  let all = 0;
  for (let index = 0; index < count; index++) all |= values[index];
  const bits = 32 - Math.clz32(all);
  return bits > WIDEST_SHIFTED ? 32 : bits;
}

export function packedLength(count: number, width: number): number {
  return (count * width + 7) >>> 3;
}

export function maskOf(width: number): number {
  return width === 32 ? -1 : (1 << width) - 1;
}

export function pack(out: ByteWriter, values: Int32Array, count: number, width: number): void {
  if (width === 0) return;
  const length = packedLength(count, width);
  out.reserve(length + 4);
  const view = out.view;
  let at = out.length;
  let pending = 0;
  let pendingBits = 0;
  for (let index = 0; index < count; index++) {
    pending |= values[index] << pendingBits;
    pendingBits += width;
    view.setInt32(at, pending, true);
    at += pendingBits >>> 3;
    pending = width === 32 ? 0 : pending >>> (pendingBits & ~7);
    pendingBits &= 7;
  }
  out.length += length;
}

/** Reads `count` values and adds 1 to each. `view` must be readable for 4 bytes past them. */
export function unpack(view: DataView, offset: number, width: number, count: number, out: Int32Array): void {
  const mask = maskOf(width);
  for (let index = 0, bit = 0; index < count; index++, bit += width) {
    out[index] = ((view.getInt32(offset + (bit >>> 3), true) >>> (bit & 7)) & mask) + 1;
  }
}

/** Turns gaps into the values that they lead to from `base`. */
export function prefixSum(values: Int32Array, count: number, base: number): void {
  for (let index = 0, sum = base; index < count; index++) {
    sum = (sum + values[index]) | 0;
    values[index] = sum;
  }
}
