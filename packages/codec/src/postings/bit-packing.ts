// A list of up to 128 unsigned integers, patched so that a few large ones do not widen the rest:
//   byte     the width in its low five bits (25 stands for 32), and the number of patches in its high three
//   packed   the low `width` bits of each value, least significant first, padded to a whole byte
//   patches  for each: byte index, byte with the next eight bits of that value
// A width is 0 to 24, or 32, so that one unaligned 32-bit load always holds a whole value.
import type { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";

export const LONGEST_LIST = 128;
const WIDEST_SHIFTED = 24;
const WIDTH_BITS = 5;
const MOST_PATCHES = 7;
const PATCH_BITS = 8;
export const PATCH_LENGTH = 2;
/** In a shorter list, a patch seldom saves its own two bytes. */
const FEWEST_TO_PATCH = 8;

/** How many values have each length in bits. All zeros between uses. */
const lengths = new Int32Array(33);

export function widthIn(header: number): number {
  const code = header & ((1 << WIDTH_BITS) - 1);
  return code > WIDEST_SHIFTED ? 32 : code;
}

export function patchesIn(header: number): number {
  return header >>> WIDTH_BITS;
}

export function packedLength(count: number, width: number): number {
  return (count * width + 7) >>> 3;
}

/** The header included. */
export function listLength(header: number, count: number): number {
  return 1 + packedLength(count, widthIn(header)) + patchesIn(header) * PATCH_LENGTH;
}

export function maskOf(width: number): number {
  return width === 32 ? -1 : (1 << width) - 1;
}

export function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** One value of the list at `start`, without unpacking the others. */
export function valueAt({ bytes, view }: ByteReader, start: number, count: number, index: number): number {
  const width = widthIn(bytes[start]);
  const bit = index * width;
  const value = (view.getInt32(start + 1 + (bit >>> 3), true) >>> (bit & 7)) & maskOf(width);
  const patches = start + 1 + packedLength(count, width);
  for (let at = patches, end = at + patchesIn(bytes[start]) * PATCH_LENGTH; at < end; at += PATCH_LENGTH) {
    if (bytes[at] === index) return value + (bytes[at + 1] << width);
  }
  return value;
}

function bestHeader(values: Int32Array, count: number): number {
  let all = 0;
  for (let index = 0; index < count; index++) all |= values[index];
  const widest = 32 - Math.clz32(all);
  if (widest > WIDEST_SHIFTED) return WIDEST_SHIFTED + 1;
  if (count < FEWEST_TO_PATCH || widest === 0) return widest;

  for (let index = 0; index < count; index++) lengths[32 - Math.clz32(values[index])]++;
  let best = widest;
  for (let width = widest - 1, patches = 0; width >= Math.max(0, widest - PATCH_BITS); width--) {
    patches += lengths[width + 1];
    if (patches > MOST_PATCHES) break;
    const header = width | (patches << WIDTH_BITS);
    if (listLength(header, count) < listLength(best, count)) best = header;
  }
  for (let bits = 0; bits <= widest; bits++) lengths[bits] = 0;
  return best;
}

export function writeList(out: ByteWriter, values: Int32Array, count: number): void {
  const header = bestHeader(values, count);
  const width = widthIn(header);
  out.reserve(listLength(header, count) + 4);
  const { bytes, view } = out;
  bytes[out.length] = header;
  const mask = maskOf(width);
  let at = out.length + 1;
  for (let index = 0, pending = 0, pendingBits = 0; width > 0 && index < count; index++) {
    pending |= (values[index] & mask) << pendingBits;
    pendingBits += width;
    view.setInt32(at, pending, true);
    at += pendingBits >>> 3;
    pending = width === 32 ? 0 : pending >>> (pendingBits & ~7);
    pendingBits &= 7;
  }
  at = out.length + 1 + packedLength(count, width);
  out.length += listLength(header, count);
  for (let index = 0; at < out.length; index++) {
    if (values[index] <= mask) continue;
    bytes[at++] = index;
    bytes[at++] = values[index] >>> width;
  }
}
