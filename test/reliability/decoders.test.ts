// Checksums keep damage from the decoders. Here they are forged, so that the decoders and the cross-checks meet it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { crc32 } from "node:zlib";
import type { LimnError } from "@limn/base";
import { PAGE_SIZE } from "@limn/codec";
import { expect, test } from "vitest";
import { connectToExisting, readState } from "../../packages/index/src/catalog/catalog.ts";
import type { Connection } from "../../packages/index/src/catalog/connection.ts";
import { insertSegment, readSegment } from "../../packages/index/src/catalog/segment-rows.ts";
import { expand, squeeze } from "../../packages/index/src/documents/blocks.ts";
import { checkEverything } from "../../packages/index/src/maintenance/check.ts";
import { Inspection } from "../../packages/index/src/maintenance/inspection.ts";
import { filesOf } from "../../packages/index/src/segment/segment-info.ts";
import { runAtOnce } from "../../packages/index/src/steps.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { segmentFiles } from "./support/health.ts";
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
    const plain = expand(data, key);
    // Most of a piece is text, which any byte may be.
    garble(table === "pieces" ? plain.subarray(0, 8) : plain, random);
    connection.run(`UPDATE ${table} SET data = ? WHERE rowid = ?`, squeeze(plain, key), row);
  });
}

function problemsOf(folder: string): number {
  const inspection = new Inspection(folder, {});
  try {
    runAtOnce(checkEverything(inspection));
    return inspection.problems.length;
  } catch (error) {
    // What was garbled may be the version in a file's header.
    if ((error as LimnError).code === "UNSUPPORTED_VERSION") return 1;
    throw error;
  } finally {
    inspection.close();
  }
}

test.each(["terms", "docs", "pos", "cols", "tvd", "tvx", "tvm", "blocks", "pieces"])(
  "garbled %s give an answer or a LimnError, in bounded time and memory, and fail the check",
  (part) => {
    const { folder, edit, restore } = specimen(400);
    const name = segmentFiles(folder).find((file) => file.endsWith(`.${part}`));
    const faults: string[] = [];
    let found = 0;
    for (let seed = SEED; seed < SEED + rounds(25); seed++) {
      const random = new Random(seed);
      if (name) {
        edit(name, (bytes) => garble(bytes, random));
        forgeChecksums(folder);
      } else {
        garbleRow(folder, part, part === "blocks" ? "first" : "key", random);
      }
      const before = process.memoryUsage().arrayBuffers;
      const run = () => [readEverything(folder), problemsOf(folder)][1];
      try {
        if (runInNewContext("run()", { run }, { timeout: HANG_MILLISECONDS, displayErrors: false }) > 0) found++;
        expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(MOST_BYTES);
      } catch (error) {
        faults.push(`seed ${seed}: ${(error as Error).stack?.split("\n", 3).join("")}`);
      }
      restore();
    }
    expect(faults).toEqual([]);
    expect(found).toBeGreaterThan(rounds(5));
  },
  rounds(120_000),
);
