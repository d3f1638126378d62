// A segment's row is a series of parts, each a vint length and its bytes: the SegmentInfo as JSON, the checksums of
// its pages as i32, its document keys and, if its files live here, each of them.
import { corruption } from "@limn/base";
import { ByteReader, ByteWriter } from "@limn/codec";
import { DocumentKeys } from "../documents/document-keys.ts";
import { Deletions, deletedCount, type LiveSegment } from "../segment/live-segment.ts";
import { Segment } from "../segment/segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { filesOf, type SegmentInfo, type WrittenSegment } from "../segment/segment-info.ts";
import type { CatalogState } from "./catalog.ts";
import { checkedBlob, withChecksum } from "./checksum.ts";
import { CATALOG_FILE, type Connection } from "./connection.ts";

export interface SegmentRow {
  readonly written: WrittenSegment;
  readonly keys: DocumentKeys;
}

export function insertSegment(connection: Connection, { number, written, keys }: Segment): void {
  const { info, checksums, inline } = written;
  const files = inline ? filesOf(info.name).map((name) => inline.get(name) as Uint8Array) : [];
  const sums = new Uint8Array(checksums.buffer, checksums.byteOffset, checksums.byteLength);
  const out = new ByteWriter(2048);
  for (const part of [Buffer.from(JSON.stringify(info)), sums, keys.encode(), ...files]) {
    out.vint(part.length);
    out.append(part);
  }
  connection.run("INSERT INTO segments VALUES (?, ?)", number, withChecksum(out.written(), number));
}

export function readSegment(connection: Connection, number: number): SegmentRow {
  const data = connection.value("SELECT data FROM segments WHERE number = ?", number);
  const input = ByteReader.of(CATALOG_FILE, checkedBlob(data, number, `the record of segment ${number}`));
  const part = (): Uint8Array => input.take(input.vint());
  // Format 1 did not record a segment's version.
  const info: SegmentInfo = { version: 1, ...JSON.parse(Buffer.from(part()).toString()) };
  const checksums = new Int32Array(part().slice().buffer);
  const keys = DocumentKeys.decode(ByteReader.of(CATALOG_FILE, part()));
  const inline = input.remaining > 0 ? new Map(filesOf(info.name).map((name) => [name, part()])) : undefined;
  return { written: { info, checksums, inline }, keys };
}

export function deleteSegment(connection: Connection, number: number): void {
  connection.run("DELETE FROM segments WHERE number = ?", number);
  connection.run("DELETE FROM deletions WHERE segment = ?", number);
}

export function writeDeletions(connection: Connection, number: number, deletions: Deletions): void {
  connection.run("REPLACE INTO deletions VALUES (?, ?)", number, withChecksum(deletions.encode(), number));
}

/** `count` is what the state expects. */
export function readDeletions(
  connection: Connection,
  number: number,
  docCount: number,
  count: number,
): Deletions | undefined {
  if (count === 0) return undefined;
  const what = `the list of deletions of segment ${number}`;
  const data = connection.value("SELECT data FROM deletions WHERE segment = ?", number);
  const deletions = Deletions.decode(ByteReader.of(CATALOG_FILE, checkedBlob(data, number, what)), docCount);
  if (deletions.count !== count) throw corruption(CATALOG_FILE, `${what} belongs to another commit`);
  deletions.isFrozen = true;
  return deletions;
}

/** Opens the segments of `state`, reusing those of `held`. On failure it closes what it opened. */
export function loadSegments(
  connection: Connection,
  store: SegmentStore,
  state: CatalogState,
  held: readonly LiveSegment[],
): LiveSegment[] {
  const opened: Segment[] = [];
  try {
    return state.segments.map(([number, deleted]) => {
      const known = held.find((entry) => entry.segment.number === number);
      // A segment's deletions only grow, so their count tells them apart.
      if (known && deletedCount(known) === deleted) return known;
      let segment = known?.segment;
      if (!segment) {
        const { written, keys } = readSegment(connection, number);
        segment = new Segment(store, written, keys);
        opened.push(segment);
      }
      return { segment, deletions: readDeletions(connection, number, segment.docCount, deleted) };
    });
  } catch (error) {
    for (const segment of opened) segment.close();
    throw error;
  }
}
