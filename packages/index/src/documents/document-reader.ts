import { corruption } from "@limn/base";
import { ByteReader, decompressShared } from "@limn/codec";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";
import type { Schema } from "../schema/schema.ts";
import type { PageCache } from "../store/page-cache.ts";
import { decompressRow, findRecord, PIECES_PER_DOCUMENT, verified } from "./blocks.ts";
import { type Row, RowCache } from "./row-cache.ts";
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
