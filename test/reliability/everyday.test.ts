// What people do to an index's folder while it is in use: rebuild it, copy it, link it, restore it.
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { checkIndex, openIndex } from "@limn/limn";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Connection } from "../../packages/index/src/catalog/connection.ts";
import { coded, withCatalog, withIndex } from "../support/health.ts";
import { Random } from "../support/random.ts";
import { refusalOf } from "../support/refusal.ts";
import { Actor, builtLimn, startProgram } from "./support/children.ts";
import { catchWarnings } from "./support/clock.ts";
import { newFolder, open, sampleIndex } from "./support/sample.ts";
import { contentsOf, note, SCHEMA } from "./support/script.ts";

async function writerOf(folder: string, ...ids: string[]) {
  const writer = new Actor();
  await writer.call("open", folder, { schema: SCHEMA });
  await writer.call("commit", ids);
  return writer;
}

const idsIn = (folder: string) =>
  withIndex(folder, { readonly: true }, (index) => Array.from(index.documents(), ({ id }) => id));
const bytesOf = (folder: string) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "hex")]);

/** A reader that opens the catalog in the middle of a removal makes its log anew, and the folder is then not empty. */
function remove(folder: string) {
  try {
    rmSync(folder, { recursive: true });
  } catch (error) {
    expect(error.code).toBe("ENOTEMPTY");
    rmSync(folder, { recursive: true });
  }
}

describe.each([
  ["removed", remove],
  ["renamed", (folder: string) => renameSync(folder, `${folder}-old`)],
])("when the folder is %s and built again", (_, takeAway) => {
  test.each([false, true])("a reader moves on, and harms nothing (the old writer is open: %s)", async (staysOpen) => {
    const folder = newFolder();
    const old = await writerOf(folder, "old");
    if (!staysOpen) await old.call("close");
    const reader = open(folder, { readonly: true });
    takeAway(folder);
    expect(reader.get("old")?.id).toBe("old");

    const writer = await writerOf(folder, "a");
    expect(reader.search("oak").hits.map(({ doc }) => doc.id)).toEqual(["a"]);
    reader.close();
    if (staysOpen) await expect(old.call("commit", ["late"])).rejects.toMatchObject({ code: "IO_ERROR" });
    await old.call("close").catch(() => {});
    await writer.call("commit", ["b"]);
    await writer.kill();
    expect(idsIn(folder)).toEqual(["a", "b"]);
    expect(new Set(readdirSync(folder).flatMap((name) => /^\w{8}(?=_)/.exec(name) ?? [])).size).toBe(1);
  });

  test("a reader that searches all the while sees each build", async () => {
    const folder = newFolder();
    await (await writerOf(folder, "v0")).call("close");
    const reader = startProgram(
      folder,
      `const index = limn.openIndex(folder, { readonly: true });
      for (let next = 0; next <= 8; ) {
        try {
          if (index.search("oak").hits[0]?.doc.id === "v" + next) console.log(next++);
        } catch (error) {
          // A removal may take the segments of a commit before it takes the catalog.
          const isHalfRemoved = error.file !== "catalog.db" && error.problem === "it is missing";
          if (error.code !== "INDEX_NOT_FOUND" && !isHalfRemoved) throw error;
        }
      }`,
    );
    for (let round = 1; round <= 8; round++) {
      await reader.printed(round);
      takeAway(folder);
      rmSync(`${folder}-old`, { recursive: true, force: true });
      withIndex(folder, { schema: SCHEMA }, (index) => index.put({ id: `v${round}`, body: "oak" }));
      expect(idsIn(folder)).toEqual([`v${round}`]);
    }
    expect(await reader.ended).toMatchObject({ stderr: "", code: 0 });
  });
});

test.each([
  ["is at rest", false],
  ["is moving on to a newer one", true],
])("a reader whose index %s mixes no two builds, whichever statement a rebuild comes before", (_, isMoving) => {
  const build = (folder: string, id: string) => {
    rmSync(folder, { recursive: true, force: true });
    const writer = open(folder, { schema: SCHEMA });
    writer.put({ id, body: "oak" });
    return writer;
  };
  const { row } = Connection.prototype;
  const spy = vi.spyOn(Connection.prototype, "row");
  onTestFinished(() => spy.mockRestore());
  const leftovers = {
    "a writer's log": (folder: string) => build(folder, "new").commit(),
    "a writer's journal": (folder: string) => {
      build(folder, "new").close();
      // So it looks while a writer gives the catalog a log.
      writeFileSync(join(folder, "catalog.db-journal"), "x");
    },
    nothing: (folder: string) => rmSync(folder, { recursive: true }),
  };
  for (const [left, rebuild] of Object.entries(leftovers)) {
    for (let target = 0, statements = 1; target < statements; target++) {
      const folder = newFolder();
      build(folder, "old").close();
      const reader = open(folder, { readonly: true });
      if (isMoving) build(folder, "newer").close();
      statements = 0;
      spy.mockImplementation(function (...args) {
        if (statements++ === target) {
          spy.mockImplementation(row);
          rebuild(folder);
          statements = Number.POSITIVE_INFINITY;
        }
        return row.apply(this, args);
      });
      const context = `${left} before statement ${target}`;
      let hit = { id: "none", doc: { id: "another" } };
      const refusal = refusalOf(() => ([hit] = reader.search("oak").hits));
      spy.mockImplementation(row);
      if (refusal && left === "nothing") expect(refusal, context).toMatch(/^INDEX_NOT_FOUND/);
      else expect([refusal, hit.doc.id], context).toEqual([undefined, hit.id]);
    }
  }
});

test("a reader follows a link that is turned to another index, and a catalog that is copied over its own", () => {
  const [first, second, third] = [1, 2, 3].map((size) => sampleIndex(size));
  for (const { index } of [first, second, third]) index.close();
  const link = newFolder();
  symlinkSync(first.folder, link);
  const reader = open(link, { readonly: true });
  rmSync(link);
  symlinkSync(second.folder, link);
  expect(contentsOf(reader).notes).toEqual(second.all);
  cpSync(third.folder, second.folder, { recursive: true });
  expect(contentsOf(reader).notes).toEqual(third.all);
});

test("an index has one writer under all its names", () => {
  const { folder, index } = sampleIndex(2);
  const link = newFolder();
  symlinkSync(folder, link);
  expect(() => openIndex(link)).toThrow(coded("INDEX_LOCKED"));
  const reader = open(link, { readonly: true });
  index.put({ id: "new" });
  index.commit();
  expect(reader.has("new")).toBe(true);
});

test("a backup made of hard links is not changed by writes to the index", async () => {
  const { folder, index, all } = sampleIndex(20);
  index.close();
  const backup = newFolder();
  mkdirSync(backup);
  for (const name of readdirSync(folder)) linkSync(join(folder, name), join(backup, name));
  const writer = open(folder);
  writer.delete("n0");
  await writer.optimize();
  writer.close();
  expect(withIndex(backup, { readonly: true }, contentsOf).notes).toEqual(all);
});

test("a writer whose folder was restored from a copy removes none of the copy's files", async () => {
  catchWarnings();
  const { folder, index, all } = sampleIndex(20);
  cpSync(folder, `${folder}-copy`, { recursive: true });
  index.delete("n0");
  await index.optimize();
  rmSync(folder, { recursive: true });
  renameSync(`${folder}-copy`, folder);
  index.rollback();
  index.close();
  expect((await checkIndex(folder)).problems).toEqual([]);
  expect(withIndex(folder, {}, contentsOf).notes).toEqual(all);
});

test("a writer whose log was deleted acknowledges nothing more", async () => {
  const folder = newFolder();
  const writer = await writerOf(folder, "a");
  rmSync(join(folder, "catalog.db-wal"));
  await expect(writer.call("commit", ["b"])).rejects.toMatchObject({ code: "IO_ERROR" });
});

describe.each(["copy", "readFiles"])("after %s in its own process", (action) => {
  test.runIf(process.platform === "linux")("a writer stays alone, and its commits survive a kill", async () => {
    const folder = newFolder();
    const writer = await writerOf(folder, "a");
    await writer.call(action, folder, `${folder}-copy`);
    expect(idsIn(folder)).toEqual(["a"]);
    expect(() => openIndex(folder, { lockTimeout: 50 })).toThrow(coded("INDEX_LOCKED"));
    for (const id of "bcdef") await writer.call("commit", [id]);
    await writer.kill();
    expect(idsIn(folder)).toEqual([..."abcdef"]);
  });

  test("a reader sees a commit that has already left the log", async () => {
    const folder = newFolder();
    await (await writerOf(folder, "a")).call("close");
    const writer = new Actor();
    // Both the first and the last log are empty, so that they look the same to SQLite if it makes their index anew.
    withCatalog(folder, (catalog) => catalog.pragma("journal_mode = WAL"));
    const reader = new Actor();
    await reader.call("open", folder, { readonly: true });
    expect(await reader.call("count")).toBe(1);
    await reader.call(action, folder, `${folder}-copy`);
    const bystander = open(folder, { readonly: true });
    await writer.call("open", folder, {});
    await writer.call("commit", ["b"]);
    await writer.call("close");
    bystander.close();
    expect(idsIn(folder)).toEqual(["a", "b"]);
    expect(await reader.call("count")).toBe(2);
  });

  test("a reader sees later writers, and undoes none of their commits", async () => {
    const folder = newFolder();
    const first = await writerOf(folder, "a");
    const reader = new Actor();
    await reader.call("open", folder, { readonly: true });
    await reader.call(action, folder, `${folder}-copy`);
    await first.call("close");
    const second = await writerOf(folder, "b");
    expect(await reader.call("count")).toBe(2);
    await reader.call("close");
    await second.kill();
    expect(idsIn(folder)).toEqual(["a", "b"]);
  });
});

test("a search that loses its locks, and is overtaken by a writer, answers from the newer commit", async () => {
  const folder = newFolder();
  const ids = Array.from({ length: 30 }, (_, at) => `n${at}`);
  await (await writerOf(folder, ...ids)).kill();
  const reader = open(folder, { readonly: true });
  const replaceAll = `const index = (await import(${JSON.stringify(builtLimn())})).openIndex(process.argv[1]);
    for (const id of ${JSON.stringify(ids)}) index.delete(id);
    index.put({ id: "new", body: "oak" });
    await index.optimize();
    index.close();`;
  const { row } = Connection.prototype;
  const spy = vi.spyOn(Connection.prototype, "row").mockImplementation(function (sql, ...parameters) {
    if (sql.includes("FROM blocks")) {
      spy.mockRestore();
      // Another thread does as much when it closes the index.
      readFileSync(join(folder, "catalog.db-shm"));
      execFileSync(process.execPath, ["--input-type=module", "--eval", replaceAll, folder]);
    }
    return row.call(this, sql, ...parameters);
  });
  onTestFinished(() => spy.mockRestore());
  expect(reader.search("oak").hits.map(({ doc }) => doc.id)).toEqual(["new"]);
});

test("no way of reading changes a byte", async () => {
  const { folder, index } = sampleIndex(20);
  index.close();
  const before = bytesOf(folder);
  const reader = open(folder, { readonly: true });
  const scan = reader.documents();
  scan.next();
  await reader.check();
  await reader.backup(newFolder());
  expect(bytesOf(folder)).toEqual(before);
  reader.close();
  expect(bytesOf(folder)).toEqual(before);
});

test("a scan that is paused holds up no writer, and still gives its own commit", async () => {
  const folder = newFolder();
  const ids = Array.from({ length: 30 }, (_, at) => `n${at}`);
  await (await writerOf(folder, ...ids)).call("close");
  const reader = new Actor();
  await reader.call("open", folder, { readonly: true });
  await reader.call("startScan");
  const writer = await writerOf(folder, "new");
  await writer.call("commit", [], ids);
  await writer.call("optimize");
  expect(await reader.call("ids")).toEqual(["new"]);
  expect(await reader.call("finishScan")).toEqual(ids);
});

test.runIf(process.platform === "linux")("a scan keeps its commit when another thread closes the index", async () => {
  const folder = newFolder();
  const worker = await import(builtLimn().replace("limn.js", "worker.js"));
  const remote = await worker.openIndex(folder, { schema: SCHEMA });
  const all = Array.from({ length: 30 }, (_, at) => note(new Random(at), `n${at}`, 9000));
  await remote.import(all);
  const scan = open(folder, { readonly: true }).documents();
  await remote.close();
  const writer = await writerOf(folder, "new");
  await writer.call(
    "commit",
    [],
    all.map(({ id }) => id),
  );
  await writer.call("optimize");
  await writer.call("close");
  expect([...scan]).toEqual(all);
  await (await writerOf(folder, "last")).call("close");
  expect(idsIn(folder)).toEqual(["new", "last"]);
});

test.runIf(process.getuid?.() === 0)(
  "a reader that may not write does not vouch for what a power cut left",
  async () => {
    const folder = newFolder();
    chmodSync(dirname(folder), 0o755);
    const writer = await writerOf(folder, "a");
    const reader = new Actor();
    await reader.call("open", folder, { readonly: true });
    await reader.call("startScan");
    await reader.call("close");
    await reader.call("becomeNobody");
    // The log is synced, and its index in this file never is.
    const shared = join(folder, "catalog.db-shm");
    const stale = readFileSync(shared);
    await writer.call("commit", ["b"]);
    await writer.kill();
    writeFileSync(shared, stale);

    await reader.call("open", folder, { readonly: true });
    await reader.call("startScan");
    await (await writerOf(folder, "c")).call("close");
    expect(idsIn(folder)).toEqual(["a", "b", "c"]);
    expect(await reader.call("finishScan")).toEqual(["a", "b"]);
  },
);
