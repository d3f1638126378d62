import { corruption } from "@limn/base";

/** Where the bytes of a new file go, in order. */
export interface Sink {
  /** Takes all of `bytes` or throws. The caller may reuse `bytes` afterwards. */
  write(bytes: Uint8Array): void;
}

/** An immutable file, read by position. */
export interface Source {
  /** For error messages. */
  readonly name: string;
  readonly length: number;
  /** Copies exactly `length` bytes into `target`, or throws: a range outside the file is corruption. */
  read(offset: number, length: number, target: Uint8Array, targetOffset: number): void;
  /** @internal The page that holds the whole range, if the source has pages and the range lies in one. */
  pageOf?(offset: number, length: number): SharedPage | undefined;
}

/** A power of two. */
export const PAGE_SIZE = 8192;

/** Part of a file in memory, from a multiple of `PAGE_SIZE`, with a few readable bytes after it. */
export interface SharedPage {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** While any reader is on the page, its bytes stay as they are. */
  readers: number;
}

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
