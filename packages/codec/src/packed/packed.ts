// Values of 0 to 32 bits each, most significant bit first, zero-filled to a whole byte. What is stored is each
// value's distance from a base, modulo 2^32.
import type { ByteWriter } from "../bytes/byte-writer.ts";

/** For an unsigned 32-bit value. Zero has no bits. */
export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

export function packedLength(count: number, bits: number): number {
  return Math.ceil((count * bits) / 8);
}

export function pack(out: ByteWriter, values: Int32Array, from: number, to: number, bits: number, base: number): void {
  const length = packedLength(to - from, bits);
  out.reserve(length + 4);
  const view = out.view;
  let at = out.length;
  let word = 0;
  let free = 32;
  for (let index = from; index < to; index++) {
    const value = (values[index] - base) | 0;
    free -= bits;
    if (free > 0) {
      word |= value << free;
    } else {
      view.setInt32(at, word | (value >>> -free));
      at += 4;
      free += 32;
      // Two shifts, because one of 32 would be taken as 0.
      word = (value << 1) << (free - 1);
    }
  }
  view.setInt32(at, word);
  out.length += length;
}

/**
 * Fills `target[from..to)` with the values that start `firstBit` bits after byte `start`.
 * Loads whole words, so five bytes past the last value must be readable.
 */
export function unpack(
  view: DataView,
  start: number,
  firstBit: number,
  bits: number,
  base: number,
  target: Int32Array,
  from: number,
  to: number,
): void {
  const drop = 32 - bits;
  let bit = firstBit;
  let at = from;
  if (bits === 0) {
    for (; at < to; at++) target[at] = base;
  } else if (bits <= 25) {
    // A word loaded at any bit has 25 good ones, which hold four short values.
    if (bits <= 6) {
      for (; at + 4 <= to; at += 4, bit += 4 * bits) {
        const word = view.getInt32(start + (bit >>> 3)) << (bit & 7);
        target[at] = base + (word >>> drop);
        target[at + 1] = base + ((word << bits) >>> drop);
        target[at + 2] = base + ((word << (2 * bits)) >>> drop);
        target[at + 3] = base + ((word << (3 * bits)) >>> drop);
      }
    }
    for (; at < to; at++, bit += bits) {
      target[at] = base + ((view.getInt32(start + (bit >>> 3)) << (bit & 7)) >>> drop);
    }
  } else {
    for (; at < to; at++, bit += bits) {
      const byte = start + (bit >>> 3);
      const word = (view.getInt32(byte) << (bit & 7)) | (view.getUint8(byte + 4) >>> (8 - (bit & 7)));
      target[at] = base + (word >>> drop);
    }
  }
}

/**
 * As `unpack` from the first bit, but adds each value to the entry of `sums` before it, modulo 2^32. Loading a chunk
 * of term vectors spends most of its time here.
 */
export function unpackSums(
  view: DataView,
  start: number,
  bits: number,
  base: number,
  sums: Int32Array,
  from: number,
  to: number,
): void {
  const drop = 32 - bits;
  let sum = sums[from - 1];
  let bit = 0;
  let at = from;
  // Four values start on a byte, or in the middle of one if `bits` is odd, so up to 8 bits they fit one word.
  if (bits > 0 && bits <= 8) {
    for (; at + 4 <= to; at += 4, bit += 4 * bits) {
      let word = view.getInt32(start + (bit >>> 3)) << (bit & 7);
      sums[at] = sum = (sum + base + (word >>> drop)) | 0;
      word <<= bits;
      sums[at + 1] = sum = (sum + base + (word >>> drop)) | 0;
      word <<= bits;
      sums[at + 2] = sum = (sum + base + (word >>> drop)) | 0;
      word <<= bits;
      sums[at + 3] = sum = (sum + base + (word >>> drop)) | 0;
    }
  }
  if (at < to) unpack(view, start, bit, bits, base, sums, at, to);
  for (; at < to; at++) sums[at] = sum = (sum + sums[at]) | 0;
}
