// Up to 128 documents of one term, as two packed lists:
//   each document's distance from the one before, less 1
//   each frequency, less 1

import { corruption, lazy } from "@limn/base";
import type { ByteWriter } from "../bytes/byte-writer.ts";
import type { Source } from "../bytes/io.ts";
import { NO_SOURCE } from "../bytes/io.ts";
import { type LoadedKernels, sharedKernels } from "../kernels/kernels.ts";
import { listLength, PATCH_LENGTH, patchesIn, widthIn, writeList } from "./bit-packing.ts";

export const BLOCK_SIZE = 128;

/** Both arrays hold their values less 1, as they are packed. */
export function writePostingsBlock(out: ByteWriter, gaps: Int32Array, freqs: Int32Array, count: number): void {
  writeList(out, gaps, count);
  writeList(out, freqs, count);
}

// In the kernels' memory, a block's bytes are at 0, with room to read past them, and its values follow.
const VALUES_ADDRESS = 2048;
const LONGEST_BLOCK = 2 * (1 + BLOCK_SIZE * 4);

/** Decodes one list at a time in the kernels' memory. Copying in and out costs less than managing that memory would. */
class BlockDecoder {
  readonly kernels: LoadedKernels = sharedKernels();
  readonly bytes = new Uint8Array(this.kernels.memory, 0, VALUES_ADDRESS);
  readonly values = new Int32Array(this.kernels.memory, VALUES_ADDRESS, BLOCK_SIZE);
  /** Counts the blocks loaded, so that a block can tell whether `bytes` is still its own. */
  loads = 0;

  load(source: Source, offset: number, length: number): number {
    // Counts the load before it starts, since a read that fails may already have overwritten the previous block.
    this.loads = (this.loads + 1) % 2 ** 30;
    source.read(offset, length, this.bytes, 0);
    return this.loads;
  }

  decode(start: number, count: number): void {
    const { bytes, values } = this;
    const width = widthIn(bytes[start]);
    this.kernels.unpack(start + 1, width, count, VALUES_ADDRESS);
    const end = start + listLength(bytes[start], count);
    for (let at = end - patchesIn(bytes[start]) * PATCH_LENGTH; at < end; at += PATCH_LENGTH) {
      values[bytes[at]] += bytes[at + 1] << width;
    }
  }
}

const sharedDecoder = lazy(() => new BlockDecoder());

/** A reusable holder of one decoded block. Frequencies are unpacked only when asked for. */
export class PostingsBlock {
  readonly docs: Int32Array = new Int32Array(BLOCK_SIZE);
  count = 0;
  readonly #freqs = new Int32Array(BLOCK_SIZE);
  readonly #decoder = sharedDecoder();
  // Where the frequencies are: in the decoder as of a load, and in the file. Their length is 0 once they are decoded.
  #load = 0;
  #source = NO_SOURCE;
  #offset = 0;
  #freqsStart = 0;
  #freqsLength = 0;

  /** `previousDoc` is the last document of the block before, or -1. */
  load(source: Source, offset: number, length: number, count: number, previousDoc: number): void {
    const decoder = this.#decoder;
    this.#load = decoder.load(source, offset, Math.min(length, LONGEST_BLOCK));
    this.#source = source;
    this.#offset = offset;
    this.#freqsStart = listLength(decoder.bytes[0], count);
    this.#freqsLength = listLength(decoder.bytes[this.#freqsStart], count);
    if (length !== this.#freqsStart + this.#freqsLength) {
      throw corruption(source.name, "a block of postings has the wrong length");
    }
    this.count = count;
    decoder.decode(0, count);
    decoder.kernels.prefixSum(VALUES_ADDRESS, count, previousDoc);
    this.docs.set(decoder.values);
  }

  /** Holds one document that came from elsewhere. */
  setSingle(doc: number, freq: number): void {
    this.docs[0] = doc;
    this.#freqs[0] = freq;
    this.count = 1;
    this.#freqsLength = 0;
  }

  freqs(): Int32Array {
    if (this.#freqsLength > 0) this.#decodeFreqs();
    return this.#freqs;
  }

  release(): void {
    this.#source = NO_SOURCE;
  }

  #decodeFreqs(): void {
    const decoder = this.#decoder;
    const isLoaded = decoder.loads === this.#load;
    if (!isLoaded) decoder.load(this.#source, this.#offset + this.#freqsStart, this.#freqsLength);
    decoder.decode(isLoaded ? this.#freqsStart : 0, this.count);
    this.#freqs.set(decoder.values);
    this.#freqsLength = 0;
  }
}
