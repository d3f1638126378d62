import { readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { checkIndex, LimnError, openIndex, repairIndex } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { coded, openHandles, segmentFiles, withCatalog, withIndex } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { catchWarnings } from "./support/clock.ts";
import { newFolder, open } from "./support/sample.ts";
import { flip, readEverything, specimen } from "./support/specimen.ts";

const badFiles = async (folder: string) =>
  [...new Set((await checkIndex(folder)).problems.map(({ file }) => file))].sort();

/** Returns how many reads were refused. */
function expectRightOrRefused(folder: string, answers: unknown[], label: string): number {
  const outcomes = readEverything(folder);
  for (const [at, outcome] of outcomes.entries()) {
    expect(outcome, `read ${at} with ${label}`).toEqual(
      outcome instanceof LimnError ? coded("CORRUPT_INDEX") : answers[at],
    );
  }
  return outcomes.filter((outcome) => outcome instanceof LimnError).length;
}

describe("check names the segment file, and no read gives a wrong answer, after", () => {
  type Harm = (sample: ReturnType<typeof specimen>, name: string, random: Random) => unknown;
  const lengthOf = (folder: string, name: string) => statSync(join(folder, name)).size;

  test.each<[string, number, Harm]>([
    [
      "a flipped bit",
      rounds(6),
      ({ edit, folder }, name, random) => edit(name, flip(random.int(0, lengthOf(folder, name) * 8 - 1))),
    ],
    ["a flip of the first bit", 1, ({ edit }, name) => edit(name, flip(0))],
    ["a flip of the last bit", 1, ({ edit, folder }, name) => edit(name, flip(lengthOf(folder, name) * 8 - 1))],
    [
      "truncation",
      rounds(2),
      ({ edit }, name, random) => edit(name, (bytes) => bytes.subarray(0, random.int(0, bytes.length - 1))),
    ],
    ["growth", 1, ({ edit }, name) => edit(name, (bytes) => Buffer.concat([bytes, Buffer.alloc(1)]))],
    ["zeroing", 1, ({ edit }, name) => edit(name, (bytes) => bytes.fill(0))],
    ["removal", 1, ({ folder }, name) => rmSync(join(folder, name))],
  ])("%s", async (label, times, harm) => {
    const sample = specimen(500);
    const random = new Random(SEED);
    let refused = 0;
    for (const name of segmentFiles(sample.folder)) {
      for (let time = 0; time < times; time++) {
        harm(sample, name, random);
        expect(await badFiles(sample.folder)).toEqual([name]);
        refused += expectRightOrRefused(sample.folder, sample.answers, `${label} in ${name}`);
        sample.restore();
      }
    }
    expect(refused).toBeGreaterThan(0);
    expect(openHandles(sample.folder)).toEqual([]);
  });

  test("a swap with its like in another segment, or in another index of the same documents", async () => {
    const { folder, answers, restore, edit } = specimen(30);
    const twin = specimen(30).folder;
    const names = segmentFiles(folder);
    for (const [at, name] of names.entries()) {
      const other = names[(at + names.length / 2) % names.length];
      for (const [from, to] of [
        [name, "spare"],
        [other, name],
        ["spare", other],
      ])
        renameSync(join(folder, from), join(folder, to));
      expect(await badFiles(folder)).toEqual([name, other].sort());
      expectRightOrRefused(folder, answers, `${name} swapped`);
      restore();
      edit(name, () => readFileSync(join(twin, segmentFiles(twin)[at])));
      expect(await badFiles(folder)).toEqual([name]);
      restore();
    }
  });
});

async function mend(folder: string): Promise<void> {
  await repairIndex(folder);
  expect((await checkIndex(folder)).problems).toEqual([]);
  withIndex(folder, {}, (index) => index.put({ id: "n1", body: "oak" }));
}

describe("the catalog", () => {
  test.each(["state", "segments", "deletions", "blocks", "pieces", "metadata"])(
    "has a flipped bit found in any row of %s",
    async (table) => {
      const { folder, answers, restore } = specimen(300);
      const random = new Random(SEED);
      const rows = withCatalog(folder, (catalog) =>
        catalog.prepare(`SELECT rowid, data FROM ${table}`).raw().all(),
      ) as [number, Buffer][];
      expect(rows).not.toEqual([]);
      for (const [row, data] of rows) {
        flip(random.int(0, data.length * 8 - 1))(data);
        withCatalog(folder, (catalog) =>
          catalog.prepare(`UPDATE ${table} SET data = ? WHERE rowid = ?`).run(data, row),
        );
        expect(await badFiles(folder)).toEqual(["catalog.db"]);
        expectRightOrRefused(folder, answers, `row ${row}`);
        restore();
      }
    },
  );

  test.each([
    "DELETE FROM blocks WHERE first = 0",
    "DELETE FROM pieces WHERE key % 2 = 1",
    "DELETE FROM deletions",
    "DELETE FROM segments",
    "DELETE FROM state",
    "DROP TABLE pieces",
    "UPDATE blocks SET last = last - 1",
    "UPDATE blocks SET first = first + 1",
    "UPDATE blocks SET count = count + 1",
    "UPDATE blocks SET size = 1",
    "UPDATE blocks SET data = 'text'",
    "UPDATE metadata SET key = 'other'",
  ])("fails its check after %s", async (sql) => {
    const { folder, answers } = specimen(300);
    withCatalog(folder, (catalog) => catalog.exec(sql));
    expect(await badFiles(folder)).toEqual(["catalog.db"]);
    expectRightOrRefused(folder, answers, sql);
  });

  test(
    "may lose any bit or its end: the check then fails, or else all answers are right",
    async () => {
      const { folder, answers, restore, edit } = specimen(20);
      const random = new Random(SEED);
      const bytes = readFileSync(join(folder, "catalog.db"));
      // The bytes in use, and their neighbours, less the two versions: Limn's, and SQLite's for writing.
      const places = [...bytes.keys()].filter(
        (at) => (bytes[at] || bytes[at + 1]) && (at < 60 || at > 63) && at !== 18,
      );
      const structural = places.filter((at) => at % 4096 < 120);
      let found = 0;
      for (let round = 0; round < rounds(120); round++) {
        const bit = random.pick(round % 2 ? places : structural) * 8 + random.int(0, 7);
        edit("catalog.db", round % 20 ? flip(bit) : (whole) => whole.subarray(0, bit >> 3));
        const refused = expectRightOrRefused(folder, answers, `bit ${bit} in round ${round}`);
        const { ok } = await checkIndex(folder);
        if (ok) expect(refused, `reads refused with bit ${bit}, which passed the check`).toBe(0);
        else found++;
        // A repair makes it sound and writable, or says that it cannot.
        const refusal = await mend(folder).catch((error) => error);
        if (refusal) expect(refusal, `writing with bit ${bit}`).toEqual(coded(ok ? "none" : "CORRUPT_INDEX"));
        restore();
      }
      expect(found).toBeGreaterThan(rounds(60));
      expect(openHandles(folder)).toEqual([]);
    },
    rounds(120_000),
  );

  test("is not made anew over segments that have lost it", async () => {
    const { folder } = specimen(20);
    const files = segmentFiles(folder);
    rmSync(join(folder, "catalog.db"));
    expect(() => openIndex(folder, { schema: { body: "text" } })).toThrow(coded("CORRUPT_INDEX", /catalog\.db/));
    expect(await badFiles(folder)).toEqual(["catalog.db"]);
    expect(segmentFiles(folder)).toEqual(files);
  });

  test("of a newer format is refused by name, and left alone", async () => {
    const { folder } = specimen(20);
    withCatalog(folder, (catalog) => catalog.pragma("user_version = 3"));
    const before = readFileSync(join(folder, "catalog.db"));
    const refusal = coded("UNSUPPORTED_VERSION", /format version 3\b.*Upgrade/);
    for (const readonly of [false, true]) expect(() => openIndex(folder, { readonly })).toThrow(refusal);
    for (const job of [checkIndex, repairIndex]) await expect(job(folder)).rejects.toEqual(refusal);
    expect(readFileSync(join(folder, "catalog.db")).equals(before)).toBe(true);
  });
});

test.each(["terms", "docs", "pos", "cols", "tvd"])(
  "damage to a .%s file is not passed on by a merge or backup",
  async (extension) => {
    const warnings = catchWarnings();
    const { folder, edit, live } = specimen(500);
    const name = segmentFiles(folder).find((file) => file.endsWith(extension)) as string;
    edit(name, flip(800));
    const index = open(folder);
    await expect(index.optimize()).rejects.toEqual(coded("CORRUPT_INDEX", new RegExp(name)));
    const target = newFolder();
    await expect(index.backup(target)).rejects.toEqual(coded("CORRUPT_INDEX", new RegExp(name)));
    index.close();
    expect(warnings.join()).toContain(name);
    await expect(checkIndex(target)).rejects.toEqual(coded("INDEX_NOT_FOUND"));
    expect(await badFiles(folder)).toEqual([name]);
    expect(withIndex(folder, {}, (reopened) => reopened.stats().documents)).toBe(live.length);
  },
);
