import { maskOf } from "../postings/bit-packing.ts";

/** The inner loops of decoding. Arguments named for arrays are byte addresses in the kernels' memory. */
export interface Kernels {
  /** Reads `count` values of `width` bits, and adds 1 to each. */
  unpack(packed: number, width: number, count: number, values: number): void;
  /** Turns gaps into the values that they lead to from `base`. */
  prefixSum(values: number, count: number, base: number): void;
  /** Writes the BM25 score of each document as a float. `count` is rounded up to four. */
  score(docs: number, freqs: number, count: number, norms: number, scales: number, weight: number, out: number): void;
  /** Writes the index in `values` of each wanted value plus `shift`, or -1. `values` ends with eight of 2^31 - 1. */
  intersect(wanted: number, count: number, shift: number, values: number, out: number): void;
}

/** The kernels in JavaScript: what runs where there is no WebAssembly, and what the SIMD ones are tested against. */
export function plainKernels(memory: ArrayBuffer): Kernels {
  const view = new DataView(memory);
  const ints = new Int32Array(memory);
  const floats = new Float32Array(memory);
  const { fround } = Math;
  return {
    score(docs, freqs, count, norms, scales, weight, out): void {
      for (let at = 0; at < count; at++) {
        const scale = floats[scales / 4 + view.getUint8(norms + ints[docs / 4 + at])];
        floats[out / 4 + at] = weight - fround(weight / fround(1 + fround(ints[freqs / 4 + at] * scale)));
      }
    },
    intersect(wanted, count, shift, values, out): void {
      for (let index = 0, at = values / 4; index < count; index++) {
        const value = ints[wanted / 4 + index] + shift;
        while (ints[at] < value) at++;
        ints[out / 4 + index] = ints[at] === value ? at - values / 4 : -1;
      }
    },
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
  };
}
