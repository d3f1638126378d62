// Up to 128 documents of one term:
//   byte    width of the gaps
//   byte    width of the frequencies
//   packed  each document's distance from the one before, less 1
//   packed  each frequency, less 1
import { ByteReader } from "../bytes/byte-reader.ts";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { pack, packedLength, prefixSum, unpack, widthOf } from "./bit-packing.ts";

export const BLOCK_SIZE = 128;
const HEADER_LENGTH = 2;

/** Both arrays hold their values less 1, as they are packed. */
export function writePostingsBlock(out: ByteWriter, gaps: Int32Array, freqs: Int32Array, count: number): void {
  const gapWidth = widthOf(gaps, count);
  const freqWidth = widthOf(freqs, count);
  out.byte(gapWidth);
  out.byte(freqWidth);
  pack(out, gaps, count, gapWidth);
  pack(out, freqs, count, freqWidth);
}

/** A reusable decoder of blocks. Frequencies are unpacked only when asked for. */
export class PostingsBlock {
  readonly docs: Int32Array = new Int32Array(BLOCK_SIZE);
  count = 0;
  readonly #freqs = new Int32Array(BLOCK_SIZE);
  readonly #input = new ByteReader();
  #hasFreqs = false;

  /** `previousDoc` is the last document of the block before, or -1. */
  load(source: Source, offset: number, length: number, count: number, previousDoc: number): void {
    const { bytes, view } = this.#input.load(source, offset, length);
    if (length !== HEADER_LENGTH + packedLength(count, bytes[0]) + packedLength(count, bytes[1])) {
      throw this.#input.corrupt("a block of postings has the wrong length");
    }
    this.count = count;
    this.#hasFreqs = false;
    unpack(view, HEADER_LENGTH, bytes[0], count, this.docs);
    prefixSum(this.docs, count, previousDoc);
  }

  freqs(): Int32Array {
    if (!this.#hasFreqs) {
      const { bytes, view } = this.#input;
      unpack(view, HEADER_LENGTH + packedLength(this.count, bytes[0]), bytes[1], this.count, this.#freqs);
      this.#hasFreqs = true;
    }
    return this.#freqs;
  }
}
