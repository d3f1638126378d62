import { appendFileSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { watchFolder } from "../src/index.ts";
import { fixture, library } from "./support.ts";

async function watched(files, options = {}, prepare = (_) => {}) {
  const shelf = library(files);
  prepare(shelf);
  const [reports, errors] = [[], []];
  const watcher = await watchFolder(shelf.index, shelf.folder, {
    onSync: (report) => reports.push(report),
    onError: (error) => errors.push(error),
    ...options,
  });
  onTestFinished(() => watcher.close());
  const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });
  const finds = (query, paths) => until(() => expect(shelf.paths(query)).toEqual(paths));
  return { ...shelf, watcher, reports, errors, until, finds };
}

test("files that are added, changed and removed are followed until it is closed", async () => {
  const w = await watched({ "a.md": "fox", "b.md": "bear" }, { exclude: ["*.log"] });
  expect(w.watcher.report.added).toBe(2);
  w.write("a.md", "owl");
  w.write("c.pdf", fixture("herons.pdf"));
  for (const name of ["x.log", ".hidden", "a.md~"]) w.write(name, "owl");
  rmSync(w.path("b.md"));
  await w.finds("*:*", ["a.md", "c.pdf"]);
  await w.finds("owl", ["a.md"]);
  await w.watcher.close();
  w.write("late.md", "late");
  rmSync(w.path("a.md"));
  await sleep(1000);
  expect([w.paths(), w.errors]).toEqual([["a.md", "c.pdf"], []]);

  await using again = await watchFolder(w.index, w.folder, { exclude: ["*.log"] });
  expect(again.report).toMatchObject({ added: 1, removed: 1, unchanged: 1 });
});

test("a save by renaming is one change", async () => {
  const w = await watched({ "a.md": "one" });
  w.write("a.md.4711", "two");
  renameSync(w.path("a.md.4711"), w.path("a.md"));
  await w.finds("two", ["a.md"]);
  renameSync(w.path("a.md"), w.path("a.md~"));
  w.write("a.md", "three");
  rmSync(w.path("a.md~"));
  await w.finds("three", ["a.md"]);
  expect(w.reports.slice(1)).toMatchObject(Array(2).fill({ added: 0, changed: 1, removed: 0 }));
});

test("subfolders that move in, about and out are followed, and so are later changes deep in them", async () => {
  const w = await watched({ "../outside/deep/er/a.md": "one", "b.md": "b" });
  renameSync(join(w.root, "outside"), w.path("in"));
  await w.finds("one", ["in/deep/er/a.md"]);
  w.write("in/deep/er/a.md", "two");
  await w.finds("two", ["in/deep/er/a.md"]);
  renameSync(w.path("in"), w.path("moved"));
  await w.finds("*:*", ["b.md", "moved/deep/er/a.md"]);
  await sleep(1500);
  w.write("moved/deep/er/a.md", "three");
  await w.finds("three", ["moved/deep/er/a.md"]);
  renameSync(w.path("moved"), join(w.root, "outside"));
  await w.finds("*:*", ["b.md"]);
  expect(w.errors).toEqual([]);
});

test("a burst of changes takes few commits", async () => {
  const w = await watched({});
  for (let at = 0; at < 2500; at++) w.write(`${at % 5}/${at % 3}/${at}.txt`, `note ${at}`);
  await w.until(() => expect(w.index.stats().documents).toBe(2500));
  rmSync(w.path("0"), { recursive: true });
  await w.until(() => expect(w.index.stats().documents).toBe(2000));
  expect(w.reports.length).toBeLessThan(25);
});

test("a file that is written slowly keeps its earlier document until it is whole", async () => {
  const w = await watched({ "a.docx": fixture("badgers.docx") });
  const bytes = fixture("otters.docx");
  w.write("a.docx", bytes.subarray(0, 3000));
  await w.until(() => expect(w.reports.at(-1).skipped).toMatchObject([{ path: "a.docx", reason: "damaged" }]));
  expect(w.paths("worms")).toEqual(["a.docx"]);
  appendFileSync(w.path("a.docx"), bytes.subarray(3000));
  await w.finds("lutra", ["a.docx"]);
});

test.each(["renamed", "removed"])("a folder that is %s loses nothing, and is followed when it is back", async (how) => {
  const w = await watched({ "a.md": "a", "sub/b.md": "b" });
  if (how === "renamed") renameSync(w.folder, `${w.folder}-away`);
  else rmSync(w.folder, { recursive: true });
  await w.until(() =>
    expect(w.errors).toMatchObject([{ code: "IO_ERROR", message: expect.stringMatching(/is missing/) }]),
  );
  await sleep(1200);
  expect(w.paths()).toEqual(["a.md", "sub/b.md"]);
  w.write("sub/b.md", "b");
  await w.finds("*:*", ["sub/b.md"]);
  w.write("sub/c.md", "c");
  await w.finds("*:*", ["sub/b.md", "sub/c.md"]);
});

test("a change to .gitignore takes effect", async () => {
  const w = await watched({ "sub/a.md": "a", "sub/b.md": "b" }, { gitignore: true });
  w.write("sub/.gitignore", "a.md");
  await w.finds("*:*", ["sub/b.md"]);
  rmSync(w.path("sub/.gitignore"));
  await w.finds("*:*", ["sub/a.md", "sub/b.md"]);
});

test("a linked folder is followed, and a linked file is found by the rescan", async () => {
  const w = await watched({ "../disk/a.md": "one" });
  symlinkSync(join(w.root, "disk"), w.path("link"));
  await w.finds("one", ["link/a.md"]);
  await sleep(500);
  w.write("../disk/a.md", "two");
  await w.finds("two", ["link/a.md"]);

  const link = ({ root, path }) => symlinkSync(join(root, "b.md"), path("b.md"));
  const other = await watched({ "../b.md": "one", "bad.pdf": "bad" }, { rescanInterval: 200 }, link);
  await sleep(600);
  writeFileSync(join(other.root, "b.md"), "two");
  await other.finds("two", ["b.md"]);
  expect(other.reports.at(-1).skipped).toEqual([]);
});

test("it waits for the program's own import, and stops when the index is closed", async () => {
  const w = await watched({});
  async function* slowly() {
    w.write("a.md", "fox");
    await sleep(1000);
    yield { id: "mine", path: "mine" };
  }
  await w.index.import(slowly());
  await w.finds("*:*", ["a.md", "mine"]);
  expect(w.errors).toEqual([]);
  w.index.close();
  w.write("b.md", "bear");
  await w.until(() => expect(w.errors).toMatchObject([{ code: "INDEX_CLOSED" }]));
});

test("a signal closes it", async () => {
  const stop = new AbortController();
  const w = await watched({}, { signal: stop.signal });
  stop.abort();
  mkdirSync(w.path("sub"));
  w.write("sub/a.md", "a");
  await sleep(800);
  expect(w.paths()).toEqual([]);
});
