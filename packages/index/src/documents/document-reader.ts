import { corruption } from "@limn/base";
import { ByteReader, ByteWriter, decompressShared, PAGE_SIZE } from "@limn/codec";
import { firstIndex } from "../arrays.ts";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";
import type { Schema } from "../schema/schema.ts";
import type { Page, PageCache } from "../store/page-cache.ts";
import { decompressRow, findRecord, PIECES_PER_DOCUMENT, verified } from "./blocks.ts";
import { StoredRecord } from "./stored-record.ts";
import { unpack, unpackedText } from "./stored-values.ts";

type BlockRow = [first: number, last: number, data: unknown];

/** Reads stored documents by key. It keeps the last block, which serves a scan in order of key. */
export class DocumentReader {
  readonly #connection: Connection;
  readonly #blocks: RowCache;
  readonly #pieces: RowCache;
  readonly #block = new ByteReader();
  #first = 0;
  #last = -1;

  constructor(connection: Connection, cache: PageCache) {
    this.#connection = connection;
    this.#blocks = new RowCache(cache);
    this.#pieces = new RowCache(cache);
  }

  record(schema: Schema, key: number): StoredRecord {
    return new StoredRecord(schema, this.bytes(key), (piece) => {
      const pieceKey = key * PIECES_PER_DOCUMENT + piece;
      const { data } = this.#pieces.find(pieceKey) ?? this.#readPiece(pieceKey);
      return unpackedText(unpack(decompressShared(CATALOG_FILE, data)));
    });
  }

  /** The record as it is packed, good until the next call. */
  bytes(key: number): Uint8Array {
    if (!(key >= this.#first && key <= this.#last)) this.#load(key);
    const length = findRecord(this.#block, this.#first, (found) => found === key);
    if (length < 0) throw corruption(CATALOG_FILE, "a stored document is missing");
    return this.#block.take(length);
  }

  /** The pieces of a document's long strings, as they are packed. */
  pieces(key: number): Uint8Array[] {
    const start = key * PIECES_PER_DOCUMENT;
    const sql = "SELECT data FROM pieces WHERE key >= ? AND key < ? ORDER BY key";
    const rows = this.#connection.rows<[unknown]>(sql, start, start + PIECES_PER_DOCUMENT);
    return rows.map(([data], piece) => decompressRow(data, start + piece));
  }

  #load(key: number): void {
    const { first, last, data } = this.#blocks.find(key) ?? this.#readBlock(key);
    this.#block.reset(CATALOG_FILE, decompressShared(CATALOG_FILE, data));
    this.#first = first;
    this.#last = last;
  }

  #readBlock(key: number): Row {
    const sql = "SELECT first, last, data FROM blocks WHERE last >= ? ORDER BY last LIMIT 1";
    const found = this.#connection.row<BlockRow>(sql, key);
    if (!found) throw corruption(CATALOG_FILE, "a stored document is missing");
    const [first, last, data] = found;
    const row = { first, last, data: verified(data, first) };
    this.#blocks.add(row);
    return row;
  }

  #readPiece(key: number): Row {
    const data = this.#connection.value("SELECT data FROM pieces WHERE key = ?", key);
    const row = { first: key, last: key, data: verified(data, key) };
    this.#pieces.add(row);
    return row;
  }
}

/** A row of the catalog that holds the keys from `first` to `last`. */
export interface Row {
  readonly first: number;
  readonly last: number;
  readonly data: Uint8Array;
}

interface CachedRow {
  readonly first: number;
  readonly last: number;
  /** Its place in the run of pages. */
  readonly start: number;
  readonly end: number;
}

/** A larger row would push out more than it is worth. */
const LONGEST_ROW = 4 * PAGE_SIZE;

/** Evicted pages and their rows stay listed, until the lists are this much longer than the cache. */
const MOST_ENTRIES_PER_PAGE = 8;

const joined = new ByteWriter();

const pageAt = (offset: number): number => Math.floor(offset / PAGE_SIZE);

/**
 * Keeps rows of one table, still compressed, in the cache that segment files use. Asking SQLite for one costs five
 * times as much as decompressing it. The rows must not change, so each commit has its own.
 */
class RowCache {
  readonly #cache: PageCache;
  /** In order of key. */
  #rows: CachedRow[] = [];
  /** The rows lie end to end in these, in the order in which they were read. The cache clears those that it evicts. */
  #pages: (Page | undefined)[] = [];
  #end = 0;

  constructor(cache: PageCache) {
    this.#cache = cache;
  }

  /** Its data is good until the next use of any cache. */
  find(key: number): Row | undefined {
    const row = this.#rows[this.#placeOf(key)];
    if (!row || row.first > key) return undefined;
    const { first, last, start, end } = row;
    joined.clear();
    for (let index = pageAt(start); index * PAGE_SIZE < end; index++) {
      const page = this.#pages[index];
      if (!page) return undefined;
      page.used = true;
      joined.append(page.bytes, Math.max(0, start - index * PAGE_SIZE), Math.min(PAGE_SIZE, end - index * PAGE_SIZE));
    }
    return { first, last, data: joined.written() };
  }

  add({ first, last, data }: Row): void {
    if (data.length > LONGEST_ROW) return;
    if (this.#pages.length + this.#rows.length > MOST_ENTRIES_PER_PAGE * this.#cache.capacity) this.#startAfresh();
    // The rest of a page that was evicted stays unused.
    if (!this.#pages.at(-1)) this.#end = this.#pages.length * PAGE_SIZE;
    const start = this.#end;
    for (let done = 0; done < data.length; ) {
      const at = this.#end % PAGE_SIZE;
      if (at === 0) this.#cache.take().attach(this.#pages, this.#pages.length);
      const part = data.subarray(done, done + PAGE_SIZE - at);
      (this.#pages.at(-1) as Page).bytes.set(part, at);
      this.#end += part.length;
      done += part.length;
    }
    const place = this.#placeOf(last);
    this.#rows.splice(place, this.#rows[place]?.last === last ? 1 : 0, { first, last, start, end: this.#end });
  }

  #startAfresh(): void {
    for (const page of this.#pages) if (page) this.#cache.release(page);
    this.#rows = [];
    this.#pages = [];
    this.#end = 0;
  }

  #placeOf(key: number): number {
    const rows = this.#rows;
    return firstIndex(0, rows.length, (index) => rows[index].last >= key);
  }
}
