import { lazy } from "@limn/base";
import { KERNELS_BASE64 } from "./binary.generated.ts";
import { type Kernels, plainKernels } from "./plain.ts";

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels & { memory: { buffer: ArrayBuffer } } };
};

const MEMORY_BYTES = 131_072;

export interface LoadedKernels extends Kernels {
  /** It never grows, so views of it stay valid. */
  readonly memory: ArrayBuffer;
}

/** Undefined where there is no WebAssembly or no SIMD, as under `node --jitless`. */
export function simdKernels(): LoadedKernels | undefined {
  try {
    const module = new WebAssembly.Module(Buffer.from(KERNELS_BASE64, "base64"));
    const { memory, ...kernels } = new WebAssembly.Instance(module).exports;
    return { ...kernels, memory: memory.buffer };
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
  return { memory, unpack: choose("unpack"), prefixSum: choose("prefixSum"), inflate: choose("inflate") };
}

/** Postings use the first 4 KB of their memory, and LZ4 the rest. */
export const sharedKernels: () => LoadedKernels = lazy(loadKernels);
