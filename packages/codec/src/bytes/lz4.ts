// LZ4 blocks as lz4-napi frames them: the plain size in 4 little-endian bytes, then the raw block.
import { createRequire } from "node:module";
import { corruption, lazyDependency } from "@limn/base";

const lz4 = lazyDependency("lz4-napi", (): typeof import("lz4-napi") => createRequire(import.meta.url)("lz4-napi"));

export const LZ4_PREFIX_LENGTH = 4;

/** One more byte of a match's length adds at most 255 plain bytes. */
const GREATEST_RATIO = 255;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function compress(plain: Uint8Array): Buffer {
  return lz4().compressSync(asBuffer(plain));
}

/** The size is checked first, since the library allocates whatever the prefix asks for. */
export function decompress(file: string, block: Uint8Array): Buffer {
  const framed = asBuffer(block);
  const size = block.length > LZ4_PREFIX_LENGTH ? framed.readUInt32LE(0) : Number.POSITIVE_INFINITY;
  if (size > block.length * GREATEST_RATIO) throw corruption(file, "an LZ4 block has an impossible size");
  let plain: Buffer;
  try {
    plain = lz4().uncompressSync(framed);
  } catch (cause) {
    throw corruption(file, "an LZ4 block does not decode", { cause });
  }
  if (plain.length !== size) throw corruption(file, "an LZ4 block has the wrong size");
  return plain;
}
