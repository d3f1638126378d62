import { ByteReader } from "@limn/codec";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";
import type { Schema } from "../schema/schema.ts";
import {
  type Block,
  BlockBuilder,
  compressRow,
  decompressRow,
  deletePieces,
  findRecord,
  insertBlocks,
  PIECES_PER_DOCUMENT,
} from "./blocks.ts";
import type { PreparedDocument } from "./prepare.ts";
import { StoredRecord } from "./stored-record.ts";
import { pack, packableText, unpack, unpackedText } from "./stored-values.ts";

/** Compressed bytes held back before they go to the catalog ahead of their commit. */
const SPILL_BYTES = 1024 * 1024;

/**
 * Gives new documents their keys and stores them. Rows may reach the catalog before their commit: nothing refers to
 * a key until a commit does, so they need no open transaction, and the next writer clears any that were left.
 */
export class DocumentWriter {
  nextKey: number;
  readonly #connection: Connection;
  readonly #beforeSpill: () => void;
  readonly #builder = new BlockBuilder();
  #blocks: Block[] = [];
  #pieces: [key: number, data: Uint8Array][] = [];
  #heldBytes = 0;
  /** Rows from this key on are left from work that was never committed. */
  #orphansFrom: number | undefined;

  /** `beforeSpill` runs in the transaction of each early write, and throws if the keys may not be this writer's. */
  constructor(connection: Connection, nextKey: number, beforeSpill: () => void) {
    this.#connection = connection;
    this.#beforeSpill = beforeSpill;
    this.nextKey = nextKey;
    this.rollBackTo(nextKey);
  }

  add({ record, pieces }: PreparedDocument): void {
    for (const [number, text] of pieces.entries()) this.#addPiece(number, pack(packableText(text)));
    this.#addRecord(record);
  }

  addPacked(record: Uint8Array, pieces: readonly Uint8Array[]): void {
    for (const [number, piece] of pieces.entries()) this.#addPiece(number, piece);
    this.#addRecord(record);
  }

  /** A document added since the last commit, wherever it now lies. Nothing is cached: a rollback reuses keys. */
  record(schema: Schema, key: number): StoredRecord {
    const { first, plain } = this.#builder.holding(key) ?? this.#closedBlock(key);
    const input = new ByteReader();
    input.reset(CATALOG_FILE, plain);
    return new StoredRecord(schema, input.take(findRecord(input, first, (found) => found === key)), (piece) => {
      const pieceKey = key * PIECES_PER_DOCUMENT + piece;
      const held = this.#pieces.findLast(([other]) => other === pieceKey)?.[1];
      const data = held ?? this.#connection.value("SELECT data FROM pieces WHERE key = ?", pieceKey);
      return unpackedText(unpack(decompressRow(data, pieceKey)));
    });
  }

  /** Call before `add`, so that a failure leaves no document half added. */
  spillIfLarge(): void {
    if (this.#heldBytes < SPILL_BYTES) return;
    const spill = (): void => {
      this.#beforeSpill();
      this.#insertHeld();
    };
    this.#connection.write(spill, { durable: false });
    this.markSaved();
  }

  /** Writes all that is held, within the caller's transaction. Call `markSaved` once that has succeeded. */
  save(): void {
    this.#closeBlock();
    this.#insertHeld();
  }

  markSaved(): void {
    this.#blocks = [];
    this.#pieces = [];
    this.#heldBytes = 0;
    this.#orphansFrom = undefined;
  }

  rollBackTo(key: number): void {
    this.#builder.take();
    this.markSaved();
    this.nextKey = this.#orphansFrom = key;
  }

  get hasOrphans(): boolean {
    const from = this.#orphansFrom;
    if (from === undefined) return false;
    const sql = "SELECT EXISTS (SELECT 1 FROM blocks WHERE last >= ?) OR EXISTS (SELECT 1 FROM pieces WHERE key >= ?)";
    return this.#connection.value(sql, from, from * PIECES_PER_DOCUMENT) === 1;
  }

  #closedBlock(key: number): { first: number; plain: Uint8Array } {
    const held = this.#blocks.find(({ first, last }) => first <= key && key <= last);
    const sql = "SELECT first, data FROM blocks WHERE last >= ? ORDER BY last LIMIT 1";
    const [first, data] = held ? [held.first, held.data] : (this.#connection.row<[number, unknown]>(sql, key) ?? [0]);
    return { first, plain: decompressRow(data, first) };
  }

  #addPiece(number: number, packed: Uint8Array): void {
    const key = this.nextKey * PIECES_PER_DOCUMENT + number;
    const data = compressRow(packed, key);
    this.#pieces.push([key, data]);
    this.#heldBytes += data.length;
  }

  #addRecord(record: Uint8Array): void {
    this.#builder.add(this.nextKey++, record);
    if (this.#builder.isFull) this.#closeBlock();
  }

  #closeBlock(): void {
    for (const block of this.#builder.take()) {
      this.#blocks.push(block);
      this.#heldBytes += block.data.length;
    }
  }

  #insertHeld(): void {
    const connection = this.#connection;
    if (this.#orphansFrom !== undefined) {
      connection.run("DELETE FROM blocks WHERE last >= ?", this.#orphansFrom);
      deletePieces(connection, this.#orphansFrom, Number.POSITIVE_INFINITY);
    }
    insertBlocks(connection, this.#blocks);
    for (const [key, data] of this.#pieces) connection.run("INSERT INTO pieces VALUES (?, ?)", key, data);
  }
}
