// The released format-1 index becomes format 2 step by step, and is whole after each of them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { checkIndex, type Index, mergeIndexes, openIndex } from "@limn/limn";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { ODD } from "../../packages/limn/test/format-sample.ts";
import { copyOfFixture, opened } from "../../packages/limn/test/support.ts";
import { scratchFolder } from "../support/folders.ts";
import { expectTidy, withIndex } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { startProgram } from "./support/children.ts";
import { catchWarnings } from "./support/clock.ts";
import { systemError, WatchedDirectory } from "./support/watched-directory.ts";

const KILLS = Number(process.env.LIMN_KILLS ?? rounds(8));

/** Both fixtures were written by Limn 1.0.0. `optimized-format-1` is what its `optimize` made of the other. */
const releasedIndex = (name = "format-1") => copyOfFixture(name);

const QUERIES = ['"quick fox"', "title:runn*", "otter~1", "size:[30 TO 90]", "added:2020-02", "secret:treasure"];

/** All that an upgrade must keep. Scores are left out, since they count deleted documents until a merge. */
function contentsOf(index: Index) {
  return {
    documents: [...index.documents()].filter(({ id }) => !id.startsWith("new")),
    found: QUERIES.map((query) => index.search(query, { limit: 400, sort: "-added" }).hits.map(({ id }) => id)),
    unstored: index.tokens(ODD.id, "secret"),
    metadata: index.getMetadata("source"),
  };
}

const released = () => withIndex(releasedIndex(), { readonly: true }, contentsOf);
const bytesIn = (folder: string) => readdirSync(folder).map((name) => [name, crc32(readFileSync(join(folder, name)))]);

/** The two things that a reader of format 1 checks: the version as it opens, and the state's checksum at each commit. */
function passesForFormat1(folder: string): boolean[] {
  const catalog = new Database(join(folder, "catalog.db"), { readonly: true });
  const { generation, data } = catalog.prepare("SELECT * FROM state").get() as { generation: number; data: Buffer };
  const version = catalog.pragma("user_version", { simple: true });
  catalog.close();
  return [version === 1, crc32(data.subarray(4), generation) === data.readUInt32LE(0)];
}

test("reading, checking and backing up change no byte, and the backup is in format 1", async () => {
  const folder = releasedIndex();
  const before = bytesIn(folder);
  const backup = scratchFolder();
  const index = openIndex(folder, { readonly: true });
  expect(contentsOf(index).found.every((ids) => ids.length > 0)).toBe(true);
  expect(index.stats()).toMatchObject({ formatVersion: 1, outdatedSegments: 3 });
  await index.backup(backup);
  index.close();
  expect((await checkIndex(folder)).problems).toEqual([]);
  expect(bytesIn(folder)).toEqual(before);
  expect(passesForFormat1(backup)).toEqual([true, true]);
  expect(withIndex(backup, { readonly: true }, contentsOf)).toEqual(released());
});

test.each<[string, (index: Index) => unknown]>([
  ["a put", (index) => index.put({ id: "new", nested: { value: 1 } })],
  ["a deletion", (index) => index.delete("n1")],
  ["metadata", (index) => index.setMetadata("key", 1)],
  ["a reindex", (index) => index.reindex({ language: "en", discard: ["secret"] })],
])("%s makes it format 2 with its commit", async (_, change) => {
  const folder = releasedIndex();
  const index = opened(folder);
  expect(passesForFormat1(folder)).toEqual([true, true]);
  await change(index);
  index.commit();
  expect(passesForFormat1(folder)).toEqual([false, false]);
  expect(index.stats().formatVersion).toBe(2);
});

test("a new field makes it format 2 at once, and a new index starts so", () => {
  for (const folder of [releasedIndex(), scratchFolder()]) {
    opened(folder, { schema: { page: { type: "text", language: "de", format: "html" } } });
    expect(passesForFormat1(folder)).toEqual([false, false]);
  }
});

test("old and new segments serve side by side until they are merged", async () => {
  const folder = releasedIndex();
  const reader = opened(folder, { readonly: true });
  const index = opened(folder);
  index.put({ id: "new", body: "A newcomer." });
  index.commit();
  expect(reader.stats()).toMatchObject({ formatVersion: 2, segments: 4, outdatedSegments: 3 });
  expect(contentsOf(reader)).toEqual(released());

  await index.optimize();
  expect(reader.stats()).toMatchObject({ segments: 1, outdatedSegments: 0 });
  expect(contentsOf(reader)).toEqual(released());
});

test("optimize rewrites a lone old segment, and every score stays", async () => {
  const folder = releasedIndex("optimized-format-1");
  const before = bytesIn(folder).filter(([name]) => name !== "catalog.db");
  openIndex(folder).close();
  expect(bytesIn(folder)).toEqual(expect.arrayContaining(before));
  const index = opened(folder);
  const answers = () => QUERIES.map((query) => index.search(query, { limit: 400, highlight: true }));
  const expected = answers();
  expect(index.stats()).toMatchObject({ formatVersion: 1, segments: 1, outdatedSegments: 1, deletedDocuments: 0 });
  await index.optimize();
  expect(index.stats()).toMatchObject({ formatVersion: 2, segments: 1, outdatedSegments: 0 });
  expect(answers()).toEqual(expected);
  expect(contentsOf(index)).toEqual(released());
});

test("it can be joined with an index in format 2", async () => {
  const [other, joined] = [scratchFolder(), scratchFolder()];
  const { schema } = opened(releasedIndex(), { readonly: true });
  withIndex(other, { schema }, (index) => index.put({ id: "new", body: "A newcomer." }));
  await mergeIndexes(joined, [releasedIndex(), other]);
  expect(passesForFormat1(joined)).toEqual([false, false]);
  expect(withIndex(joined, { readonly: true }, contentsOf)).toEqual(released());
});

test("whichever file operation of the upgrade fails, the index is whole and can be upgraded later", async () => {
  const expected = released();
  catchWarnings();
  let failures = 0;
  for (let hasFailed = true; hasFailed; failures++) {
    const folder = releasedIndex();
    const directory = new WatchedDirectory(folder);
    const index = openIndex(folder, { directory });
    let left = failures * 3;
    directory.before = (operation) => {
      if (["create", "write", "sync"].includes(operation) && left-- === 0) throw systemError("ENOSPC");
    };
    hasFailed = await index.optimize().then(
      () => false,
      ({ code }) => code === "IO_ERROR",
    );
    expect(index.stats().formatVersion).toBe(hasFailed ? 1 : 2);
    expect(contentsOf(index)).toEqual(expected);
    directory.before = () => {};
    await index.optimize();
    expect(index.stats()).toMatchObject({ formatVersion: 2, outdatedSegments: 0 });
    index.close();
    expectTidy(folder);
  }
  expect(failures).toBeGreaterThan(5);
});

test(`it is whole after each of ${KILLS} kills during the upgrade`, { timeout: KILLS * 20_000 }, async () => {
  const random = new Random(SEED);
  const expected = released();
  const seen = new Set<number>();
  for (let kill = 0; kill < KILLS; kill++) {
    const folder = releasedIndex();
    const { child, printed, ended } = startProgram(
      folder,
      `const step = (name) => (console.log(name), new Promise((resolve) => process.stdin.once("data", resolve)));
      const index = limn.openIndex(folder);
      index.put({ id: "new", body: "A newcomer." });
      await step("open");
      index.commit();
      await step("committed");
      await index.optimize();
      await step("optimized");
      index.close();
      await step("closed");`,
    );
    // Each kill falls in or just after one step. The first comes before any, so that every stage is seen.
    const steps = kill % 4;
    for (let step = 1; step <= steps; step++) await printed(step).then(() => child.stdin.write("\n"));
    await (steps === 0 ? printed(1) : sleep(random.int(0, steps === 2 ? 120 : 15)));
    child.kill("SIGKILL");
    const { stdout, stderr } = await ended;
    expect(stderr).toBe("");

    withIndex(folder, { readonly: true }, (index) => {
      const { formatVersion, outdatedSegments } = index.stats();
      expect(contentsOf(index)).toEqual(expected);
      expect(index.count("newcomer")).toBe(formatVersion - 1);
      if (stdout.includes("committed")) expect(formatVersion).toBe(2);
      expect(stdout.includes("optimized") ? [0] : [0, 3]).toContain(outdatedSegments);
      seen.add(formatVersion);
    });
    expect((await checkIndex(folder)).problems).toEqual([]);
    const index = openIndex(folder);
    await index.optimize();
    expect(index.stats()).toMatchObject({ formatVersion: 2, outdatedSegments: 0 });
    expect(contentsOf(index)).toEqual(expected);
    index.close();
    expectTidy(folder);
  }
  expect([...seen]).toEqual([1, 2]);
});
