import { ByteReader, corruption } from "@limn/codec";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";
import type { Schema } from "../schema/schema.ts";
import { expand, findRecord, PIECES_PER_DOCUMENT } from "./blocks.ts";
import { StoredRecord } from "./stored-record.ts";
import { messagePack, unpackedText } from "./stored-values.ts";

type BlockRow = [first: number, last: number, data: unknown];

/** Reads stored documents by key. It keeps the last block, which serves a scan in order of key. */
export class DocumentReader {
  readonly #connection: Connection;
  readonly #block = new ByteReader();
  #first = 0;
  #last = -1;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  record(schema: Schema, key: number): StoredRecord {
    return new StoredRecord(schema, this.bytes(key), (piece) => {
      const pieceKey = key * PIECES_PER_DOCUMENT + piece;
      const data = this.#connection.value("SELECT data FROM pieces WHERE key = ?", pieceKey);
      return unpackedText(messagePack().unpack(expand(data, pieceKey)));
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
    return rows.map(([data], piece) => expand(data, start + piece));
  }

  #load(key: number): void {
    const sql = "SELECT first, last, data FROM blocks WHERE last >= ? ORDER BY last LIMIT 1";
    const row = this.#connection.row<BlockRow>(sql, key);
    if (!row) throw corruption(CATALOG_FILE, "a stored document is missing");
    const [first, last, data] = row;
    this.#block.reset(CATALOG_FILE, expand(data, first));
    this.#first = first;
    this.#last = last;
  }
}
