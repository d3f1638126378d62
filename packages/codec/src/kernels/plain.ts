import { decompress, LZ4_PREFIX_LENGTH } from "../bytes/lz4.ts";
import { maskOf } from "../postings/bit-packing.ts";

/** The inner loops of decoding. Arguments named for arrays are byte addresses in the kernels' memory. */
export interface Kernels {
  /** Reads `count` values of `width` bits, and adds 1 to each. */
  unpack(packed: number, width: number, count: number, values: number): void;
  /** Turns gaps into the values that they lead to from `base`. */
  prefixSum(values: number, count: number, base: number): void;
  /** Decodes a raw LZ4 block, which must follow its `size` as an i32. Returns 0 unless that is what it decodes to. */
  inflate(block: number, blockLength: number, plain: number, size: number): number;
}

/** The kernels without SIMD: what runs where there is no WebAssembly, and what the SIMD ones are tested against. */
export function plainKernels(memory: ArrayBuffer): Kernels {
  const view = new DataView(memory);
  const ints = new Int32Array(memory);
  return {
    unpack(packed: number, width: number, count: number, values: number): void {
      const mask = maskOf(width);
      for (let at = values >>> 2, end = at + count, bit = 0; at < end; at++, bit += width) {
        ints[at] = ((view.getInt32(packed + (bit >>> 3), true) >>> (bit & 7)) & mask) + 1;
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
