import { crc32 } from "node:zlib";
import { corruption, LimnError } from "@limn/base";
import { PAGE_SIZE, type Source } from "@limn/codec";
import type { InputFile } from "./directory.ts";
import { attempt, quietly } from "./io-errors.ts";
import type { Page, PageCache } from "./page-cache.ts";

/** Below this length a loop beats `set`, which needs a new view for each call. */
const SHORT_COPY = 40;
/** A read this long would only push more useful pages out of the cache. */
const UNCACHED_READ = 64 * PAGE_SIZE;

/**
 * A segment file, read through the cache. Each page is checked against its CRC-32 as it comes from disk,
 * so the decoders above never see damaged bytes.
 */
export class CachedFile implements Source {
  readonly name: string;
  readonly length: number;
  readonly #file: InputFile;
  readonly #checksums: Int32Array;
  readonly #cache: PageCache;
  readonly #pages: (Page | undefined)[];
  #isClosed = false;

  constructor(name: string, file: InputFile, checksums: Int32Array, cache: PageCache) {
    this.name = name;
    this.length = file.length;
    this.#file = file;
    this.#checksums = checksums;
    this.#cache = cache;
    this.#pages = new Array(checksums.length).fill(undefined);
  }

  read(offset: number, length: number, target: Uint8Array, targetOffset: number): void {
    if (!(offset >= 0 && offset + length <= this.length)) throw corruption(this.name, "a pointer leads outside it");
    for (let done = 0; done < length; ) {
      const index = ((offset + done) / PAGE_SIZE) | 0;
      const from = (offset + done) & (PAGE_SIZE - 1);
      const to = targetOffset + done;
      if (from === 0 && length - done >= UNCACHED_READ) {
        this.readPages(index, target.subarray(to, to + UNCACHED_READ));
        done += UNCACHED_READ;
        continue;
      }
      const count = Math.min(length - done, PAGE_SIZE - from);
      const { bytes, buffer } = this.#page(index);
      if (count < SHORT_COPY) for (let at = 0; at < count; at++) target[to + at] = bytes[from + at];
      else target.set(new Uint8Array(buffer, from, count), to);
      done += count;
    }
  }

  pageOf(offset: number, length: number): Page | undefined {
    const isInOne = offset >= 0 && length > 0 && (offset & (PAGE_SIZE - 1)) + length <= PAGE_SIZE;
    return isInOne && offset + length <= this.length ? this.#page((offset / PAGE_SIZE) | 0) : undefined;
  }

  // A fixed-width value must be aligned to its size, so that it lies within one page.

  uint8(offset: number): number {
    return this.#page((offset / PAGE_SIZE) | 0).bytes[offset & (PAGE_SIZE - 1)];
  }

  uint16(offset: number): number {
    return this.#page((offset / PAGE_SIZE) | 0).view.getUint16(offset & (PAGE_SIZE - 1), true);
  }

  int32(offset: number): number {
    return this.#page((offset / PAGE_SIZE) | 0).view.getInt32(offset & (PAGE_SIZE - 1), true);
  }

  float64(offset: number): number {
    return this.#page((offset / PAGE_SIZE) | 0).view.getFloat64(offset & (PAGE_SIZE - 1), true);
  }

  /** Fills `target` from disk, starting at a page. It must end with a page or with the file. */
  readPages(first: number, target: Uint8Array): void {
    if (this.#isClosed) throw new LimnError("INDEX_CLOSED", `${this.name} was closed while in use. Repeat the call.`);
    for (let done = 0; done < target.length; ) {
      const rest = done === 0 ? target : target.subarray(done);
      const count = attempt(`read ${this.name}`, () => this.#file.read(first * PAGE_SIZE + done, rest));
      if (count === 0) throw corruption(this.name, "it is truncated");
      done += count;
    }
    for (let at = 0, index = first; at < target.length; at += PAGE_SIZE, index++) {
      if ((crc32(target.subarray(at, at + PAGE_SIZE)) | 0) !== this.#checksums[index]) {
        throw corruption(this.name, `the page at byte ${index * PAGE_SIZE} fails its checksum`);
      }
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const page of this.#pages) if (page) this.#cache.release(page);
    quietly(() => this.#file.close());
  }

  #page(index: number): Page {
    const page = this.#pages[index];
    if (page === undefined) return this.#load(index);
    page.used = true;
    return page;
  }

  #load(index: number): Page {
    if (!(index >= 0 && index < this.#pages.length)) throw corruption(this.name, "a pointer leads outside it");
    const page = this.#cache.take();
    this.readPages(index, page.bytes.subarray(0, Math.min(PAGE_SIZE, this.length - index * PAGE_SIZE)));
    page.attach(this.#pages, index);
    return page;
  }
}
