import { corruption } from "@limn/base";
import type { Source } from "./io.ts";

/** Bytes in memory, read as a file. */
export function memorySource(name: string, bytes: Uint8Array): Source {
  return {
    name,
    length: bytes.length,
    read(offset: number, length: number, target: Uint8Array, targetOffset: number): void {
      if (!(offset >= 0 && offset + length <= bytes.length)) throw corruption(name, "it ends too early");
      target.set(bytes.subarray(offset, offset + length), targetOffset);
    },
  };
}

export const NO_SOURCE: Source = memorySource("no file", new Uint8Array(0));
