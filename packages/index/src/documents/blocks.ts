// Stored documents lie in the catalog in two tables, whose `data` is LZ4 sealed with the row's key:
//   blocks  records in order of key. For each: vlong distance from the key before (or from `first`), vint length, bytes
//   pieces  one piece of a long string, as MessagePack. Its key is the document's times 2^14, plus its own number
import { type ByteReader, ByteWriter, compress, decompress } from "@limn/codec";
import { checkedBlob, withChecksum } from "../catalog/checksum.ts";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";

/** Every hit pays for decoding a block, but a third of this size saves only 7% of a page and takes 11% more disk. */
export const BLOCK_BYTES = 8192;
/** A document within the limit on size has fewer. */
export const PIECES_PER_DOCUMENT = 2 ** 14;

export interface BlockHeader {
  /** The keys of its first and last record. */
  readonly first: number;
  readonly last: number;
  readonly count: number;
  /** Before compression. */
  readonly size: number;
}

export interface Block extends BlockHeader {
  readonly data: Uint8Array;
}

export const compressRow = (plain: Uint8Array, key: number): Uint8Array => withChecksum(compress(plain), key);

/** Still compressed. */
export const verified = (data: unknown, key: number): Buffer => checkedBlob(data, key, "a block of stored documents");

export const decompressRow = (data: unknown, key: number): Buffer => decompress(CATALOG_FILE, verified(data, key));

export class BlockBuilder {
  readonly #out = new ByteWriter(2 * BLOCK_BYTES);
  #first = 0;
  #last = 0;
  #count = 0;

  get isFull(): boolean {
    return this.#out.length >= BLOCK_BYTES;
  }

  add(key: number, record: Uint8Array): void {
    if (this.#count++ === 0) this.#first = this.#last = key;
    this.#out.vlong(key - this.#last);
    this.#out.vint(record.length);
    this.#out.append(record);
    this.#last = key;
  }

  /** The records so far, as a block holds them before compression, if `key` lies among theirs. */
  holding(key: number): { first: number; plain: Uint8Array } | undefined {
    return this.#count > 0 && key >= this.#first ? { first: this.#first, plain: this.#out.written() } : undefined;
  }

  /** The block so far, if it has a record. The builder is empty afterwards. */
  take(): Block[] {
    if (this.#count === 0) return [];
    const data = compressRow(this.#out.written(), this.#first);
    const block = { first: this.#first, last: this.#last, count: this.#count, size: this.#out.length, data };
    this.#out.clear();
    this.#count = 0;
    return [block];
  }
}

/** Calls back for each record of a block, with `input` standing at it, until `visit` returns true. */
export function findRecord(input: ByteReader, first: number, visit: (key: number, length: number) => boolean): number {
  input.position = 0;
  for (let key = first; input.remaining > 0; ) {
    key += input.vlong();
    const length = input.vint();
    if (visit(key, length)) return length;
    input.skip(length);
  }
  return -1;
}

export function insertBlocks(connection: Connection, blocks: readonly Block[]): void {
  for (const { last, first, count, size, data } of blocks) {
    connection.run("INSERT INTO blocks VALUES (?, ?, ?, ?, ?)", last, first, count, size, data);
  }
}

/** Deletes every stored document below a key at which a block starts. */
export function deleteBelow(connection: Connection, key: number): void {
  connection.run("DELETE FROM blocks WHERE last < ?", key);
  deletePieces(connection, 0, key);
}

/** Deletes the pieces of the documents with keys in [start, end). */
export function deletePieces(connection: Connection, start: number, end: number): void {
  connection.run(
    "DELETE FROM pieces WHERE key >= ? AND key < ?",
    start * PIECES_PER_DOCUMENT,
    end * PIECES_PER_DOCUMENT,
  );
}
