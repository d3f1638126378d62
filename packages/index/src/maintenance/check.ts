import { corruption, describeValue } from "@limn/base";
import { ByteReader } from "@limn/codec";
import { CATALOG_FILE } from "../catalog/connection.ts";
import { listMetadata } from "../catalog/metadata.ts";
import { decompressRow, findRecord, PIECES_PER_DOCUMENT } from "../documents/blocks.ts";
import type { CheckReport } from "../reports.ts";
import { type LiveSegment, sharingIds } from "../segment/live-segment.ts";
import type { IndexSettings } from "../settings.ts";
import { runInSlices, type Steps } from "../steps.ts";
import { isCorruption } from "../store/io-errors.ts";
import { checkSegment } from "./check-segment.ts";
import { type InspectedSegment, Inspection } from "./inspection.ts";

const ROWS_PER_STEP = 64;

export async function checkFolder(folder: string, settings: IndexSettings): Promise<CheckReport> {
  let inspection: Inspection;
  try {
    inspection = new Inspection(folder, settings);
  } catch (error) {
    if (!isCorruption(error)) throw error;
    return { ok: false, documents: 0, segments: 0, problems: [{ file: error.file, message: error.problem }] };
  }
  try {
    await runInSlices(checkEverything(inspection));
    const { problems, segments } = inspection;
    return { ok: problems.length === 0, documents: documentsIn(inspection), segments: segments.length, problems };
  } finally {
    inspection.close();
  }
}

export function documentsIn({ segments }: Inspection): number {
  return segments.reduce((sum, { row, deletions }) => sum + (row?.keys.count ?? 0) - (deletions?.count ?? 0), 0);
}

/** Notes every problem in `inspection`, and returns the segments whose files are sound. */
export function* checkEverything(inspection: Inspection): Steps<Set<InspectedSegment>> {
  const { connection, state } = inspection;
  inspection.attempt(() => {
    const verdict = connection.value("SELECT * FROM pragma_integrity_check");
    if (verdict !== "ok") throw corruption(CATALOG_FILE, `SQLite reports ${describeValue(verdict)}`);
  });
  for (const read of inspection.attempt(() => listMetadata(connection)) ?? []) inspection.attempt(read);
  yield* inspection.passes(checkRows(inspection, "blocks", "last", state.nextKey, checkBlock));
  yield* inspection.passes(checkRows(inspection, "pieces", "key", state.nextKey * PIECES_PER_DOCUMENT, checkPiece));

  const sound = new Set<InspectedSegment>();
  for (const inspected of inspection.segments) if (yield* checkSegment(inspection, inspected)) sound.add(inspected);
  const comparable = [...sound].filter(({ lostDeletions }) => !lostDeletions) as LiveSegment[];
  yield* inspection.passes(checkUniqueIds(comparable));
  return sound;
}

/** Checks every committed row of stored documents, those of deleted ones too. `key` is the table's first column. */
function* checkRows<Row extends [key: number, ...unknown[]]>(
  { connection }: Inspection,
  table: string,
  key: string,
  end: number,
  checkRow: (row: Row) => void,
): Steps {
  const sql = `SELECT * FROM ${table} WHERE ${key} > ? AND ${key} < ? ORDER BY ${key} LIMIT ${ROWS_PER_STEP}`;
  for (let after = -1; ; yield) {
    const rows = connection.rows<Row>(sql, after, end);
    if (rows.length === 0) return;
    for (const row of rows) {
      if (!(row[0] > after)) throw corruption(CATALOG_FILE, "its stored documents are out of order");
      checkRow(row);
      after = row[0];
    }
  }
}

/** No checksum covers the numbers beside a block, so they are worked out again. */
function checkBlock([last, first, count, size, data]: [number, number, number, number, unknown]): void {
  const block = decompressRow(data, first);
  const keys: number[] = [];
  findRecord(ByteReader.of(CATALOG_FILE, block), first, (key) => {
    keys.push(key);
    return false;
  });
  if (keys.at(-1) === last && keys.length === count && block.length === size) return;
  throw corruption(CATALOG_FILE, "a block of stored documents disagrees with its row");
}

function checkPiece([key, data]: [number, unknown]): void {
  decompressRow(data, key);
}

function* checkUniqueIds(entries: readonly LiveSegment[]): Steps {
  for (const [index, entry] of entries.entries()) {
    for (const later of entries.slice(index + 1)) {
      for (const doc of sharingIds(entry, later)) {
        throw corruption(CATALOG_FILE, `two live documents have the id ${describeValue(entry.segment.ids.idOf(doc))}`);
      }
      yield;
    }
  }
}
