import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkIndex, repairIndex } from "@limn/limn";
import { expect, test } from "vitest";
import { addForeignFiles, coded, expectForeignFiles, segmentFiles, withCatalog, withIndex } from "../support/health.ts";
import { catchWarnings } from "./support/clock.ts";
import { expectRecovery } from "./support/recovery.ts";
import { open } from "./support/sample.ts";
import { contentsOf, Ledger, type Note, SCHEMA } from "./support/script.ts";
import { flip, specimen } from "./support/specimen.ts";
import { systemError, WatchedDirectory } from "./support/watched-directory.ts";

const NO_LOSS = { lostDocuments: 0, lostIds: [], lostFields: [], lostDeletions: false, lostMetadata: 0 };
const holding = (notes: Note[]) =>
  new Ledger().apply({ do: "mark", mark: 1 }, { do: "import", notes, threads: 0 }).contents;
const run = (folder: string, sql: string) => withCatalog(folder, (catalog) => catalog.exec(sql));

test("a sound index is left as it is, less what a killed repair left", async () => {
  const { folder, live } = specimen(20);
  const files = segmentFiles(folder);
  writeFileSync(join(folder, "catalog.db.new"), "unfinished");
  expect(await repairIndex(folder)).toEqual({ ...NO_LOSS, documents: live.length, rebuiltSegments: 0 });
  expect(segmentFiles(folder)).toEqual(files);
  await expectRecovery(folder, [holding(live)]);
});

test("a segment with any file damaged or missing is rebuilt, with its documents in their order", async () => {
  const { folder, live, edit, restore } = specimen(40);
  for (const [at, name] of segmentFiles(folder).entries()) {
    addForeignFiles(folder);
    if (at % 2) rmSync(join(folder, name));
    else edit(name, flip(100));
    expect(await repairIndex(folder)).toEqual({ ...NO_LOSS, documents: live.length, rebuiltSegments: 1 });
    await expectRecovery(folder, [holding(live)]);
    expectForeignFiles(folder);
    restore();
  }
});

test("documents whose stored copy is damaged are named and dropped", async () => {
  const { folder, live } = specimen(300);
  run(folder, "UPDATE blocks SET data = zeroblob(50) WHERE first = 0; DELETE FROM pieces WHERE key % 2 = 1");
  const { lostIds, lostDocuments, documents } = await repairIndex(folder);
  expect(lostIds).toEqual(expect.arrayContaining(["n0", "long"]));
  expect([lostDocuments, documents]).toEqual([lostIds.length, live.length - lostIds.length]);
  expect(documents).toBeGreaterThan(100);
  await expectRecovery(folder, [holding(live.filter(({ id }) => !lostIds.includes(id)))]);
});

test("a field that is not stored is said to be lost", async () => {
  const { folder } = specimen(20, { ...SCHEMA, tag: { type: "keyword", stored: false } });
  rmSync(join(folder, segmentFiles(folder)[0]));
  expect(await repairIndex(folder)).toMatchObject({ lostFields: ["tag"], lostDocuments: 0 });
});

test.each(["deletions", "segments"])(
  "without its record of %s, deleted documents may be back, and it says so",
  async (table) => {
    const { folder, live } = specimen(20);
    run(folder, `UPDATE ${table} SET data = zeroblob(50); UPDATE metadata SET data = zeroblob(50)`);
    expect(await repairIndex(folder)).toMatchObject({ lostDeletions: true, lostMetadata: 1, lostDocuments: 0 });
    expect(withIndex(folder, {}, (index) => [...index.documents()].filter(({ id }) => id !== "n3"))).toEqual(live);
    expect((await checkIndex(folder)).problems).toEqual([]);
  },
);

test("without the record of its last commit, an index is beyond repair, and is not touched", async () => {
  const { folder } = specimen(20);
  run(folder, "UPDATE state SET data = zeroblob(50)");
  const before = [segmentFiles(folder), readFileSync(join(folder, "catalog.db")).subarray(100)];
  await expect(repairIndex(folder)).rejects.toEqual(coded("CORRUPT_INDEX", /beyond repair.*backup/));
  expect([segmentFiles(folder), readFileSync(join(folder, "catalog.db")).subarray(100)]).toEqual(before);
});

test("it is refused beside a writer, while readers that stay open follow it and harm nothing", async () => {
  const { folder, live, edit } = specimen(40);
  edit(segmentFiles(folder).find((name) => name.endsWith("terms")) as string, flip(100));
  const reader = open(folder, { readonly: true });
  const writer = open(folder);
  expect(() => reader.count("oak")).toThrow(coded("CORRUPT_INDEX"));
  await expect(repairIndex(folder)).rejects.toEqual(coded("INDEX_LOCKED"));
  writer.close();

  await repairIndex(folder);
  expect(contentsOf(reader)).toEqual(holding(live));
  const next = open(folder);
  next.delete("n0");
  next.commit();
  expect(reader.has("n0")).toBe(false);
  reader.close();
  next.close();
  await expectRecovery(folder, [holding(live.slice(1))]);
});

test("a repair that fails at any write can be run again", async () => {
  catchWarnings();
  const { folder, live } = specimen(20);
  rmSync(join(folder, segmentFiles(folder)[0]));
  let failures = 0;
  for (let isDone = false; !isDone; ) {
    const directory = new WatchedDirectory(folder);
    let writes = 0;
    directory.before = (operation) => {
      if (/create|write|sync/.test(operation) && writes++ === failures) throw systemError("ENOSPC");
    };
    const error = await repairIndex(folder, { directory }).then(
      () => undefined,
      (cause) => cause,
    );
    isDone = !error;
    if (error) expect(error, `write ${failures++}`).toEqual(coded("IO_ERROR", /Free some disk space/));
  }
  expect(failures).toBeGreaterThan(30);
  await expectRecovery(folder, [holding(live)]);
});
