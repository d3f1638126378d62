// Checksums keep damage from the decoders. Here they are forged, so that the decoders and the cross-checks meet it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
import { crc32 } from "node:zlib";
import { LimnError } from "@limn/base";
import { FOOTER_LENGTH, PAGE_SIZE, SEGMENT_ID_LENGTH } from "@limn/codec";
import { expect, test } from "vitest";
import { connectToExisting, readState } from "../../packages/index/src/catalog/catalog.ts";
import type { Connection } from "../../packages/index/src/catalog/connection.ts";
import { insertSegment, readSegment } from "../../packages/index/src/catalog/segment-rows.ts";
import { compressRow, decompressRow } from "../../packages/index/src/documents/blocks.ts";
import { checkEverything } from "../../packages/index/src/maintenance/check.ts";
import { Inspection } from "../../packages/index/src/maintenance/inspection.ts";
import { filesOf } from "../../packages/index/src/segment/segment-info.ts";
import { runAtOnce } from "../../packages/index/src/steps.ts";
import { segmentFiles } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { readEverything, specimen } from "./support/specimen.ts";

/** Far above what a sound index of this size takes. The first only turns a hang into a failure. */
const HANG_MILLISECONDS = 10_000;
const MOST_BYTES = 256 * 2 ** 20;

function garble(bytes: Buffer, random: Random): Buffer {
  const at = random.int(0, bytes.length - 1);
  if (random.chance(0.5)) bytes[at] ^= 1 << random.int(0, 7);
  else for (let next = at; next < at + 5; next++) bytes[next] = random.pick([0, 0x7f, 0xff, random.int(0, 255)]);
  return bytes;
}

function withConnection(folder: string, use: (connection: Connection) => void): void {
  const connection = connectToExisting(folder, "write");
  use(connection);
  connection.close();
}

function forgeChecksums(folder: string): void {
  withConnection(folder, (connection) => {
    const [[number]] = readState(connection).segments;
    const { written, keys } = readSegment(connection, number);
    let page = 0;
    for (const name of filesOf(written.info.name)) {
      const bytes = readFileSync(join(folder, name));
      for (let at = 0; at < bytes.length; at += PAGE_SIZE)
        written.checksums[page++] = crc32(bytes.subarray(at, at + PAGE_SIZE));
    }
    connection.run("DELETE FROM segments WHERE number = ?", number);
    insertSegment(connection, { number, written, keys } as never);
  });
}

function garbleRow(folder: string, table: string, seed: string, random: Random): void {
  withConnection(folder, (connection) => {
    const [row, key, data] = random.pick(
      connection.rows<[number, number, Buffer]>(`SELECT rowid, ${seed}, data FROM ${table}`),
    );
    const plain = decompressRow(data, key);
    // After its type and length, a piece is text, in which any byte may stand.
    garble(table === "pieces" ? plain.subarray(0, 3) : plain, random);
    connection.run(`UPDATE ${table} SET data = ? WHERE rowid = ?`, compressRow(plain, key), row);
  });
}

function problemsOf(folder: string): string[] {
  const inspection = new Inspection(folder, {});
  try {
    runAtOnce(checkEverything(inspection));
    return inspection.problems.map(({ file }) => file);
  } finally {
    inspection.close();
  }
}

/** Past the header, where the version is, and before the footer, which only other programs read. */
const contentOf = (bytes: Buffer) => bytes.subarray(readHeaderLength(bytes), -FOOTER_LENGTH);
const readHeaderLength = (bytes: Buffer) => 4 + 1 + bytes[4] + 4 + SEGMENT_ID_LENGTH + 1;

test.each(["terms", "docs", "pos", "cols", "tvd", "tvx", "tvm", "blocks", "pieces"])(
  "garbled %s are read in bounded time and memory, and fail the check whenever a read is refused or wrong",
  (part) => {
    const { folder, edit, restore, answers } = specimen(400);
    const name = segmentFiles(folder).find((file) => file.endsWith(`.${part}`));
    const faults: string[] = [];
    let found = 0;
    for (let seed = SEED; seed < SEED + rounds(25); seed++) {
      const random = new Random(seed);
      if (name) {
        edit(name, (bytes) => void garble(contentOf(bytes), random));
        forgeChecksums(folder);
      } else {
        garbleRow(folder, part, part === "blocks" ? "first" : "key", random);
      }
      const before = process.memoryUsage().arrayBuffers;
      const run = () => [readEverything(folder), problemsOf(folder)];
      const [outcomes, problems] = runInNewContext("run()", { run }, { timeout: HANG_MILLISECONDS });
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(MOST_BYTES);
      const refusals = outcomes.filter((outcome) => outcome instanceof LimnError);
      for (const { code } of refusals)
        if (!/^(CORRUPT_INDEX|UNKNOWN_ID)$/.test(code)) faults.push(`seed ${seed}: ${code}`);
      // Nothing else records a stored letter, so only its checksum can tell that it has changed.
      const isNoticeable = refusals.length > 0 || (name !== undefined && !isDeepStrictEqual(outcomes, answers));
      if (isNoticeable && problems.length === 0) faults.push(`seed ${seed}: the check passes`);
      if (problems.length > 0) found++;
      restore();
    }
    expect(faults).toEqual([]);
    expect(found).toBeGreaterThan(rounds(part === "blocks" ? 5 : 12));
  },
  rounds(120_000),
);
