import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { openTermVectorFiles } from "@limn/codec";
import { checkIndex, mergeIndexes } from "@limn/limn";
import { describe, expect, test, vi } from "vitest";
import { coded, expectTidy, openHandles, segmentFiles, withCatalog, withIndex } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { useCountingClock } from "./support/clock.ts";
import { newFolder, open, sampleIndex } from "./support/sample.ts";
import { contentsOf, Ledger, noise, note, notes, SCHEMA } from "./support/script.ts";
import { WatchedDirectory } from "./support/watched-directory.ts";

const bytesIn = (folder: string) =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
const holding = (all: ReturnType<typeof notes>) =>
  new Ledger().apply({ do: "import", notes: all, threads: 0 }).contents;

describe("the merge policy", () => {
  test("keeps segments logarithmic under one-document commits from a program that never yields", () => {
    useCountingClock(() => 0.05);
    const { index, folder, random } = sampleIndex(0);
    const all = notes(random, rounds(700));
    for (const [before, added] of all.entries()) {
      index.put(added);
      index.commit();
      // Under eight to a tier, each tier a fifth of the one above, and eight more that are being merged.
      expect(index.stats().segments).toBeLessThanOrEqual(8 + 7 * Math.ceil(Math.log(before + 1) / Math.log(8)));
    }
    index.close();
    expect(withIndex(folder, {}, contentsOf)).toEqual(holding(all));
    const blocks = withCatalog(folder, (catalog) => catalog.prepare("SELECT count(*) FROM blocks").pluck().get());
    expect(blocks, "blocks of stored documents").toBeLessThan(all.length / 20);
    expectTidy(folder);
  });

  test("gives back the space of replaced and deleted documents, in the catalog too", () => {
    const folder = newFolder();
    const random = new Random(SEED);
    const write = (ids: number[]) =>
      withIndex(folder, { schema: SCHEMA }, (index) => {
        for (const id of ids) index.put(note(random, `n${id}`, id % 50 === 0 ? 20_000 : 600));
      });
    write([...Array(500).keys()]);
    const fresh = bytesIn(folder);
    for (let round = 0; round < 40; round++) write(random.list(60, 60, () => random.int(0, 499)));
    expect(bytesIn(folder)).toBeLessThan(fresh * 1.5);

    withIndex(folder, {}, (index) => {
      for (let id = 50; id < 500; id++) index.delete(`n${id}`);
    });
    expect(bytesIn(folder)).toBeLessThan(fresh / 4);
    expectTidy(folder);
  });
});

describe("a large merge", () => {
  test("adds only a small share of its work to any put, commit, search or idle turn", () => {
    const folder = newFolder();
    const random = new Random(SEED);
    withIndex(folder, { schema: SCHEMA, merges: false } as object, (index) => {
      for (let id = 0; id < 8 * 1500; id++) {
        index.put({ id: `n${id}`, body: `oak ${random.list(40, 40, () => `w${random.int(0, 30_000)}`).join(" ")}` });
        if (id % 1500 === 1499) index.commit();
      }
    });
    // A step of a merge is meant to take about a millisecond.
    useCountingClock(() => 0.9);
    const directory = new WatchedDirectory(folder);
    const index = open(folder, { directory, cacheBudget: 1_000_000 });
    // Work is counted in bytes read, since writes are buffered.
    const read = (call: () => unknown) => {
      const before = directory.bytesRead;
      call();
      return directory.bytesRead - before;
    };
    const inputs = segmentFiles(folder);
    const shares: number[] = [];
    for (let added = 0; segmentFiles(folder).includes(inputs[0]); added++) {
      expect(read(() => index.put({ id: `new${added}`, body: "oak" }))).toBe(0);
      shares.push(read(() => index.commit()));
      shares.push(read(() => vi.advanceTimersByTime(1)));
      shares.push(read(() => expect(index.count("oak")).toBe(12_001 + added)));
      expect(added, "commits before the merge is done").toBeLessThan(2000);
    }
    expect(shares.length / 3, "commits during the merge").toBeGreaterThan(30);
    expect(Math.max(...shares)).toBeLessThan(directory.bytesWritten / 10);
  });

  test("copies the clean chunks of term vectors, and records those that it has to close early", async () => {
    const { index, folder, random } = sampleIndex(3000, { merges: false });
    for (const added of notes(random, 3000, 3000)) index.put(added);
    index.commit();
    const chunksOf = (name: string) => {
      const files = openTermVectorFiles(join(folder, name.replace(".tvd", "")));
      const { chunks, files: sources } = files;
      const tails = Array.from(chunks.extents(), ({ offset, length }) => {
        // A chunk starts with the number of its first document, which a merge changes.
        const tail = Buffer.alloc(Math.floor(length * 0.9));
        sources.data.read(offset + length - tail.length, tail.length, tail, 0);
        return tail.toString("hex").slice(-400);
      });
      files.close();
      return { tails, dirty: chunks.dirtyChunks };
    };
    const vectorFiles = () => segmentFiles(folder).filter((name) => name.endsWith(".tvd"));
    const clean = vectorFiles().flatMap((name) => chunksOf(name).tails.slice(0, -1));
    await index.optimize();
    const merged = chunksOf(vectorFiles()[0]);
    expect(clean.length).toBeGreaterThan(20);
    expect(clean.filter((tail) => !merged.tails.includes(tail))).toEqual([]);
    expect(merged.dirty).toBe(2);
  });
});

describe("optimize", () => {
  test("leaves one segment, and nothing of deleted documents", async () => {
    const { index, folder, all } = sampleIndex(100, { memoryBudget: 10_000, merges: false });
    index.put({ id: "gone", extra: noise(new Random(1), 500_000) });
    index.commit();
    index.delete("gone");
    await index.optimize();
    expect(index.stats()).toMatchObject({ segments: 1, deletedDocuments: 0 });
    expect(bytesIn(folder)).toBeLessThan(150_000);
    expect(contentsOf(index)).toEqual(holding(all));
  });

  test("commits when it is called, and not what is put while it runs or waits", async () => {
    const { index } = sampleIndex(100, { memoryBudget: 10_000, merges: false });
    const both = Promise.all([index.optimize(), index.optimize()]);
    index.put({ id: "later" });
    await both;
    index.rollback();
    expect(index.has("later")).toBe(false);
    expect(index.stats().segments).toBe(1);
  });

  test("is finished by close", async () => {
    const { index, folder } = sampleIndex(100, { memoryBudget: 10_000, merges: false });
    const done = index.optimize();
    index.close();
    await done;
    expect(await checkIndex(folder)).toMatchObject({ ok: true, segments: 1, documents: 100 });
  });
});

describe("mergeIndexes", () => {
  test.each([
    ["the same schema", SCHEMA],
    ["fields in another order", { size: "number", tag: "keyword", body: "text" } as const],
  ])("joins indexes with %s, and a later id replaces an earlier one", async (_, schema) => {
    const first = sampleIndex(60);
    first.index.delete("n3");
    first.index.commit();
    const later = [...notes(first.random, 40, 50), note(first.random, "long", 40_000)];
    const [second, target] = [newFolder(), newFolder()];
    withIndex(second, { schema }, (index) => later.forEach((added) => void index.put(added)));

    expect(await mergeIndexes(target, [first.folder, second])).toEqual({ documents: 90 });
    expect(withIndex(target, {}, contentsOf)).toEqual(
      holding([...first.all.filter(({ id }) => id !== "n3"), ...later]),
    );
    expect((await checkIndex(target)).problems).toEqual([]);
    expectTidy(target);
  });

  test("refuses a folder in use and schemas that disagree, and leaves nothing open", async () => {
    const { folder, index } = sampleIndex(5);
    index.close();
    const other = newFolder();
    withIndex(other, { schema: { body: "keyword" } }, () => {});
    await expect(mergeIndexes(other, [folder])).rejects.toEqual(coded("INDEX_EXISTS"));
    await expect(mergeIndexes(newFolder(), [folder, other])).rejects.toEqual(coded("SCHEMA_MISMATCH"));
    await expect(mergeIndexes(newFolder(), [folder, newFolder()])).rejects.toEqual(coded("INDEX_NOT_FOUND"));
    expect([...openHandles(folder), ...openHandles(other)]).toEqual([]);
  });
});

test("backup copies the commit that it began at, while that is replaced and merged away", async () => {
  useCountingClock(() => 1);
  const { index, random } = sampleIndex(600, { memoryBudget: 100_000 });
  index.put(note(random, "long", 40_000));
  index.setMetadata("mark", 1);
  index.commit();
  const expected = contentsOf(index);
  index.put(note(random, "uncommitted"));

  const target = newFolder();
  let commits = 0;
  let isDone = false;
  const backup = index.backup(target).finally(() => (isDone = true));
  for (; !isDone; commits++) {
    index.delete("long");
    for (const added of notes(random, commits === 0 ? 600 : 5)) index.put(added);
    index.setMetadata("mark", 2);
    index.commit();
    await new Promise(setImmediate);
  }
  await backup;
  expect(commits).toBeGreaterThan(3);
  expect(withIndex(target, { readonly: true }, contentsOf)).toEqual(expected);
  expect((await checkIndex(target)).problems).toEqual([]);
  expectTidy(target);
});
