import { lazy } from "../lazy.ts";
import { loadKernels } from "./load.ts";

const [LEFT, RIGHT, OUT, SCALES, NORMS] = [0, 4096, 8192, 12_288, 16_384];
export const LONGEST_LIST = 1000;
export const WIDEST_SPAN = 8192;

/** Copies the operands of the search kernels into their memory. */
class SearchKernels {
  readonly #kernels = loadKernels();
  readonly #ints = new Int32Array(this.#kernels.memory);
  readonly #floats = new Float32Array(this.#kernels.memory);
  readonly #bytes = new Uint8Array(this.#kernels.memory);
  readonly #indexes = this.#ints.subarray(OUT / 4);
  readonly #scores = this.#floats.subarray(OUT / 4);
  #scales: Float32Array | undefined;

  score(
    docs: Int32Array,
    freqs: Int32Array,
    count: number,
    norms: Uint8Array,
    scales: Float32Array,
    weight: number,
  ): Float32Array {
    if (scales !== this.#scales) this.#floats.set(scales, SCALES / 4);
    this.#scales = scales;
    this.#ints.set(docs, LEFT / 4);
    for (let at = count; at < count + 3; at++) this.#ints[at] = docs[0];
    this.#ints.set(freqs, RIGHT / 4);
    this.#bytes.set(norms.subarray(docs[0], docs[count - 1] + 1), NORMS);
    this.#kernels.score(LEFT, RIGHT, count, NORMS - docs[0], SCALES, weight, OUT);
    return this.#scores;
  }

  intersect(
    wanted: Int32Array,
    from: number,
    to: number,
    shift: number,
    values: Int32Array,
    count: number,
  ): Int32Array {
    const ints = this.#ints;
    for (let at = from; at < to; at++) ints[at - from] = wanted[at];
    ints.set(values.length <= 128 ? values : values.subarray(0, count), RIGHT / 4);
    for (let at = 0; at < 8; at++) ints[RIGHT / 4 + count + at] = 2 ** 31 - 1;
    this.#kernels.intersect(LEFT, to - from, shift, RIGHT, OUT);
    return this.#indexes;
  }
}

export const searchKernels: () => SearchKernels = lazy(() => new SearchKernels());
