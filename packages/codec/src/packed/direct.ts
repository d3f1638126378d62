// Unsigned values of one width, least significant bit first, zero-filled to a whole byte. Padding follows, so that
// a reader may load the last value as a word of 16, 32 or 64 bits.
import type { ByteWriter } from "../bytes/byte-writer.ts";
import { bitLength, packedLength } from "./packed.ts";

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
