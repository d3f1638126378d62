// SQLite has no checksums, so every blob in the catalog starts with the CRC-32 of the rest. The sum is seeded with
// a number that belongs to the row, so that a blob under the wrong key fails too.
import { crc32 } from "node:zlib";
import { corruption } from "@limn/base";
import { CATALOG_FILE } from "./connection.ts";

const CHECKSUM_LENGTH = 4;

export function withChecksum(content: Uint8Array, seed: number): Uint8Array {
  const sealed = Buffer.allocUnsafe(CHECKSUM_LENGTH + content.length);
  sealed.writeUInt32LE(crc32(content, seed >>> 0));
  sealed.set(content, CHECKSUM_LENGTH);
  return sealed;
}

/** `what` names the row for the error. */
export function checkedBlob(sealed: unknown, seed: number, what: string): Buffer {
  if (!Buffer.isBuffer(sealed) || sealed.length <= CHECKSUM_LENGTH)
    throw corruption(CATALOG_FILE, `${what} is missing`);
  const content = sealed.subarray(CHECKSUM_LENGTH);
  if (crc32(content, seed >>> 0) !== sealed.readUInt32LE(0))
    throw corruption(CATALOG_FILE, `${what} fails its checksum`);
  return content;
}
