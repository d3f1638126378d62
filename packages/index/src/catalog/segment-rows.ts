// A segment's row is a series of parts, each a vint length and its bytes: the SegmentInfo as JSON, the checksums of
// its pages as i32, its document keys and, if its files live here, each of them.
import { corruption } from "@limn/base";
import { ByteReader, ByteWriter } from "@limn/codec";
import { DocumentKeys } from "../documents/document-keys.ts";
import { Deletions } from "../segment/deletions.ts";
import type { Segment } from "../segment/segment.ts";
import { filesOf, type SegmentInfo, type WrittenSegment } from "../segment/segment-info.ts";
import { CATALOG_FILE, type Connection } from "./connection.ts";
import { seal, unseal } from "./seal.ts";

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
  connection.run("INSERT INTO segments VALUES (?, ?)", number, seal(out.written(), number));
}

export function readSegment(connection: Connection, number: number): SegmentRow {
  const data = connection.value("SELECT data FROM segments WHERE number = ?", number);
  const input = ByteReader.of(CATALOG_FILE, unseal(data, number, `the record of segment ${number}`));
  const part = (): Uint8Array => input.take(input.vint());
  const info: SegmentInfo = JSON.parse(Buffer.from(part()).toString());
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
  connection.run("REPLACE INTO deletions VALUES (?, ?)", number, seal(deletions.encode(), number));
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
  const deletions = Deletions.decode(ByteReader.of(CATALOG_FILE, unseal(data, number, what)), docCount);
  if (deletions.count !== count) throw corruption(CATALOG_FILE, `${what} belongs to another commit`);
  deletions.isFrozen = true;
  return deletions;
}
