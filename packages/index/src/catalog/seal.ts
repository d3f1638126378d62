// SQLite has no checksums, so every blob in the catalog starts with the CRC-32 of the rest. The sum is seeded with
// a number that belongs to the row, so that a blob under the wrong key fails too.
import { crc32 } from "node:zlib";
import { corruption } from "@limn/base";
import { CATALOG_FILE } from "./connection.ts";

const SEAL_LENGTH = 4;

export function seal(content: Uint8Array, seed: number): Uint8Array {
  const sealed = Buffer.allocUnsafe(SEAL_LENGTH + content.length);
  sealed.writeUInt32LE(crc32(content, seed >>> 0));
  sealed.set(content, SEAL_LENGTH);
  return sealed;
}

/** `what` names the row for the error. */
export function unseal(sealed: unknown, seed: number, what: string): Buffer {
  if (!Buffer.isBuffer(sealed) || sealed.length <= SEAL_LENGTH) throw corruption(CATALOG_FILE, `${what} is missing`);
  const content = sealed.subarray(SEAL_LENGTH);
  if (crc32(content, seed >>> 0) !== sealed.readUInt32LE(0))
    throw corruption(CATALOG_FILE, `${what} fails its checksum`);
  return content;
}
