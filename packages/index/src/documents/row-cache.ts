import { ByteWriter, PAGE_SIZE } from "@limn/codec";
import { firstIndex } from "../arrays.ts";
import type { Page, PageCache } from "../store/page-cache.ts";

/** A row of the catalog that holds the keys from `first` to `last`. */
export interface Row {
  readonly first: number;
  readonly last: number;
  readonly data: Uint8Array;
}

interface CachedRow {
  readonly first: number;
  readonly last: number;
  readonly length: number;
  /** The cache clears those that it evicts. */
  readonly pages: (Page | undefined)[];
}

/** A larger row would push out more than it is worth. */
const LONGEST_ROW = 4 * PAGE_SIZE;

const joined = new ByteWriter();

const isWhole = ({ pages }: CachedRow): boolean => !pages.includes(undefined);

/**
 * Keeps rows of one table, still compressed, in the cache that segment files use. Asking SQLite for one costs five
 * times as much as decompressing it. The rows must not change, so each commit has its own.
 */
export class RowCache {
  readonly #cache: PageCache;
  /** In order of key. */
  #rows: CachedRow[] = [];

  constructor(cache: PageCache) {
    this.#cache = cache;
  }

  /** Its data is good until the next use of any cache. */
  find(key: number): Row | undefined {
    const row = this.#rows[this.#placeOf(key)];
    if (!row || row.first > key || !isWhole(row)) return undefined;
    const { first, last, length } = row;
    const pages = row.pages as Page[];
    for (const page of pages) page.used = true;
    if (pages.length === 1) return { first, last, data: pages[0].bytes.subarray(0, length) };
    joined.clear();
    for (const { bytes } of pages) joined.append(bytes, 0, Math.min(PAGE_SIZE, length - joined.length));
    return { first, last, data: joined.written() };
  }

  add({ first, last, data }: Row): void {
    if (data.length > LONGEST_ROW) return;
    const pages: (Page | undefined)[] = [];
    for (let at = 0; at < data.length; at += PAGE_SIZE) {
      const page = this.#cache.take();
      page.bytes.set(data.subarray(at, at + PAGE_SIZE));
      page.attach(pages, pages.length);
    }
    if (this.#rows.length > 2 * this.#cache.capacity) this.#rows = this.#rows.filter(isWhole);
    const place = this.#placeOf(last);
    this.#rows.splice(place, this.#rows[place]?.last === last ? 1 : 0, { first, last, length: data.length, pages });
  }

  #placeOf(key: number): number {
    const rows = this.#rows;
    return firstIndex(0, rows.length, (index) => rows[index].last >= key);
  }
}
