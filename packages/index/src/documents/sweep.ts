import { ByteReader } from "@limn/codec";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";
import { isLive, type LiveSegment } from "../segment/live-segment.ts";
import { isCorruption } from "../store/io-errors.ts";
import {
  BLOCK_BYTES,
  BlockBuilder,
  type BlockHeader,
  decompressRow,
  deletePieces,
  findRecord,
  insertBlocks,
} from "./blocks.ts";

/** Keys from `start` up to `end`, among which dead documents or undersized blocks may lie. */
export type KeyRange = readonly [start: number, end: number];

interface Candidate extends BlockHeader {
  readonly live: ReadonlySet<number>;
}

const BLOCKS_PER_STEP = 32;

/**
 * Drops dead documents from the first few blocks of a range, and joins small blocks. Runs within the transaction
 * that commits `segments`. Returns what is left of the range, if anything.
 */
export function sweep(connection: Connection, segments: readonly LiveSegment[], [start, end]: KeyRange): KeyRange[] {
  const sql = "SELECT first, last, count, size FROM blocks WHERE last >= ? ORDER BY last LIMIT ?";
  const rows = connection.rows<number[]>(sql, start, BLOCKS_PER_STEP).filter(([first]) => first < end);
  const groups: Candidate[][] = [[]];
  for (const [first, last, count, size] of rows) {
    const live = liveKeys(segments, first, last + 1);
    if (live.size < count || size < BLOCK_BYTES / 2) groups[groups.length - 1].push({ first, last, count, size, live });
    else groups.push([]);
  }
  for (const group of groups) {
    if (group.length > 1 || group.some(({ live, count }) => live.size < count)) rewrite(connection, group);
  }
  return rows.length < BLOCKS_PER_STEP ? [] : [[rows[rows.length - 1][1] + 1, end]];
}

function liveKeys(segments: readonly LiveSegment[], start: number, end: number): Set<number> {
  const live = new Set<number>();
  for (const entry of segments) {
    const { keys } = entry.segment;
    for (let doc = keys.countBelow(start), stop = keys.countBelow(end); doc < stop; doc++) {
      if (isLive(entry, doc)) live.add(keys.keyOf(doc));
    }
  }
  return live;
}

function rewrite(connection: Connection, group: readonly Candidate[]): void {
  const builder = new BlockBuilder();
  const input = new ByteReader();
  for (const { first, last, live } of group) {
    try {
      input.reset(CATALOG_FILE, decompressRow(connection.value("SELECT data FROM blocks WHERE last = ?", last), first));
    } catch (error) {
      if (!isCorruption(error)) throw error;
      // A damaged block is left for `check` to report. It must not stop commits, nor end up inside another's keys.
      insertBlocks(connection, builder.take());
      continue;
    }
    connection.run("DELETE FROM blocks WHERE last = ?", last);
    findRecord(input, first, (key, length) => {
      if (!live.has(key)) deletePieces(connection, key, key + 1);
      else builder.add(key, input.bytes.subarray(input.position, input.position + length));
      if (builder.isFull) insertBlocks(connection, builder.take());
      return false;
    });
  }
  insertBlocks(connection, builder.take());
}
