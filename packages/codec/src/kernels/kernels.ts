import { corruption, lazy } from "@limn/base";
import { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { decompress, LZ4_PREFIX_LENGTH } from "../bytes/lz4.ts";
import { maskOf } from "../postings/bit-packing.ts";
import { KERNELS_BASE64 } from "./binary.generated.ts";

/** The inner loops of decoding. Arguments named for arrays are byte addresses in the kernels' memory. */
export interface Kernels {
  /** Reads `count` values of `width` bits, and adds `bias` to each. */
  unpack(packed: number, width: number, count: number, bias: number, values: number): void;
  /** Turns gaps into the values that they lead to from `base`. */
  prefixSum(values: number, count: number, base: number): void;
  /** Decodes a raw LZ4 block, which must follow its `size` as an i32. Returns 0 unless that is what it decodes to. */
  inflate(block: number, blockLength: number, plain: number, size: number): number;
}

/**
 * The inner loops of `PhraseFilter`. Each works on a block of `count` documents and its run of positions, which the caller
 * has copied in, and on the list of starts. Each returns the new length of that list, or -1 if the block is too large.
 */
export interface PhraseKernels {
  /** Adds every occurrence in the documents [from, to) to the `known` starts. */
  addStarts(count: number, previousDoc: number, runLength: number, from: number, to: number, known: number): number;
  /**
   * Of the starts [next, stop), keeps those that have an occurrence within `slop` of `distance`, and moves them up to the
   * `known` ones. With a negative `slop`, an occurrence anywhere in the document will do.
   */
  keepStarts(
    count: number,
    previousDoc: number,
    runLength: number,
    next: number,
    stop: number,
    known: number,
    distance: number,
    slop: number,
  ): number;
  /**
   * After `keepStarts` has kept [next, stop), puts the sloppy frequency of each document in the place of its first start,
   * as a float. Its plain twin is `SloppyPhrase`.
   */
  weighPairs(next: number, stop: number, distance: number, slop: number, isLeadFirst: boolean): void;
}

/** The kernels without SIMD: what runs where there is no WebAssembly, and what the SIMD ones are tested against. */
export function plainKernels(memory: ArrayBuffer): Kernels {
  const view = new DataView(memory);
  const ints = new Int32Array(memory);
  return {
    unpack(packed: number, width: number, count: number, bias: number, values: number): void {
      const mask = maskOf(width);
      for (let at = values >>> 2, end = at + count, bit = 0; at < end; at++, bit += width) {
        ints[at] = ((view.getInt32(packed + (bit >>> 3), true) >>> (bit & 7)) & mask) + bias;
      }
    },
    prefixSum(values: number, count: number, base: number): void {
      for (let at = values >>> 2, end = at + count, sum = base; at < end; at++) {
        sum = (sum + ints[at]) | 0;
        ints[at] = sum;
      }
    },
    inflate(block: number, blockLength: number, plain: number): number {
      const bytes = new Uint8Array(memory);
      try {
        bytes.set(decompress("", bytes.subarray(block - LZ4_PREFIX_LENGTH, block + blockLength)), plain);
        return 1;
      } catch {
        return 0;
      }
    },
  };
}

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels & PhraseKernels & { memory: { buffer: ArrayBuffer } } };
};

const MEMORY_BYTES = 131_072;

export interface LoadedKernels extends Kernels {
  /** It never grows, so views of it stay valid. */
  readonly memory: ArrayBuffer;
  /** Without them, phrases are matched a document at a time. */
  readonly phrases?: PhraseKernels | undefined;
}

/** Undefined where there is no WebAssembly or no SIMD, as under `node --jitless`. */
export function simdKernels(): LoadedKernels | undefined {
  try {
    const module = new WebAssembly.Module(Buffer.from(KERNELS_BASE64, "base64"));
    const { memory, ...kernels } = new WebAssembly.Instance(module).exports;
    return { ...kernels, memory: memory.buffer, phrases: kernels };
  } catch {
    return undefined;
  }
}

/** The benchmark weighs each kernel through `LIMN_KERNELS`: the names of those to run as SIMD, or `none`. */
function loadKernels(): LoadedKernels {
  const wanted = process.env.LIMN_KERNELS?.split(",");
  const simd = simdKernels();
  const memory = simd?.memory ?? new ArrayBuffer(MEMORY_BYTES);
  const plain = plainKernels(memory);
  const choose = <Name extends keyof Kernels>(name: Name): Kernels[Name] =>
    (simd && (wanted?.includes(name) ?? true) ? simd : plain)[name];
  const phrases = (wanted?.includes("phrases") ?? true) ? simd?.phrases : undefined;
  return { memory, phrases, unpack: choose("unpack"), prefixSum: choose("prefixSum"), inflate: choose("inflate") };
}

/** Postings use the first 4 KB of their memory, LZ4 the rest of the first 128 KB, and phrases what follows. */
export const sharedKernels: () => LoadedKernels = lazy(loadKernels);

// lz4-napi returns a new buffer for each block. At three blocks a hit, those that wait for the garbage collector add
// about 10 MB to a search. So blocks of the usual size are decoded in the kernels' memory.

const FRAMED_ADDRESS = 4096;
const PLAIN_ADDRESS = 65_536;
/**
 * The largest block, compressed or plain, that fits its part of the kernel's memory with room for the kernel to
 * overrun.
 */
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
