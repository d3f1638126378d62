import { lazy } from "@limn/base";
import type { ByteReader } from "../bytes/byte-reader.ts";
import { type LoadedKernels, sharedKernels } from "../kernels/kernels.ts";
import { LONGEST_LIST, PATCH_LENGTH, patchesIn, widthIn } from "./bit-packing.ts";

// In the kernels' memory, a list's bytes are at 0, with room to read past them, and its values follow.
const VALUES_ADDRESS = 2048;

/** Decodes one list at a time in the kernels' memory. Copying in and out costs less than managing that memory would. */
class ListDecoder {
  readonly #kernels: LoadedKernels = sharedKernels();
  readonly #packed = new Int32Array(this.#kernels.memory, 0, VALUES_ADDRESS / 4);
  /** The list decoded last. */
  readonly values: Int32Array = new Int32Array(this.#kernels.memory, VALUES_ADDRESS, LONGEST_LIST);

  /** Unpacks the list in [start, end), and adds `bias` to each value. */
  decode({ bytes, view }: ByteReader, start: number, end: number, count: number, bias: number): void {
    const packed = this.#packed;
    const { values } = this;
    const width = widthIn(bytes[start]);
    const patches = end - patchesIn(bytes[start]) * PATCH_LENGTH;
    // For so few bytes a loop beats `set`, which would need a new view.
    for (let at = start + 1, to = 0; at < patches; at += 4) packed[to++] = view.getInt32(at, true);
    this.#kernels.unpack(0, width, count, bias, VALUES_ADDRESS);
    for (let at = patches; at < end; at += PATCH_LENGTH) values[bytes[at]] += bytes[at + 1] << width;
  }

  /** Turns the values into their running sums from `base`. */
  sum(count: number, base: number): void {
    this.#kernels.prefixSum(VALUES_ADDRESS, count, base);
  }
}

export const sharedDecoder: () => ListDecoder = lazy(() => new ListDecoder());
