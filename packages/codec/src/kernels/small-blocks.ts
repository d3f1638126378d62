// lz4-napi returns a new buffer for each block. At three blocks a hit, those that wait for the garbage collector add
// about 10 MB to a search. So blocks of the usual size are decoded in the kernels' memory.

import { corruption, lazy } from "@limn/base";
import { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { decompress, LZ4_PREFIX_LENGTH } from "../bytes/lz4.ts";
import { sharedKernels } from "./kernels.ts";

const FRAMED_ADDRESS = 4096;
const PLAIN_ADDRESS = 65_536;
/** Either fits in its part of the memory, with room to overrun. */
const LARGEST = 60_000;

const memory = lazy(() => Buffer.from(sharedKernels().memory));

/** As `decompress`, but the result is good only until the next call. */
export function decompressShared(file: string, block: Uint8Array): Buffer {
  if (block.length <= LZ4_PREFIX_LENGTH || block.length > LARGEST) return decompress(file, block);
  const bytes = memory();
  bytes.set(block, FRAMED_ADDRESS);
  const size = bytes.readUInt32LE(FRAMED_ADDRESS);
  if (size > LARGEST) return decompress(file, block);
  const raw = FRAMED_ADDRESS + LZ4_PREFIX_LENGTH;
  if (!sharedKernels().inflate(raw, block.length - LZ4_PREFIX_LENGTH, PLAIN_ADDRESS, size)) {
    throw corruption(file, "an LZ4 block does not decode");
  }
  return bytes.subarray(PLAIN_ADDRESS, PLAIN_ADDRESS + size);
}

/** Reads blocks that are stored without their plain size. Each is good until it reads the next. */
export class RawBlockReader {
  readonly #buffer = new ByteWriter(0);

  read(source: Source, offset: number, length: number, size: number): Uint8Array {
    const buffer = this.#buffer;
    buffer.clear();
    buffer.int32(size);
    buffer.reserve(length);
    source.read(offset, length, buffer.bytes, LZ4_PREFIX_LENGTH);
    buffer.length += length;
    const plain = decompressShared(source.name, buffer.written());
    if (size > LARGEST) return plain;
    buffer.clear();
    buffer.reserve(size);
    buffer.bytes.set(plain);
    return buffer.bytes.subarray(0, size);
  }
}
