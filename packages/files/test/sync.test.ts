import { cpSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openIndex } from "@limn/limn";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { fileSchema, indexFiles, syncFolder } from "../src/index.ts";
import { FIXTURES, fixture, library } from "./support.ts";

const NOTHING = { added: 0, changed: 0, removed: 0, unchanged: 0, withoutText: 0, skipped: [] };
const notes = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at % 7}/${at}.txt`, `note ${at}`]));

test("a sync reports what it added, changed, removed and skipped", async () => {
  const { sync, write, path, paths, get } = library({
    "a.md": "# Foxes",
    "sub/b.txt": "bears",
    "t.csv": 'id,n\n1,"unclosed',
    "x.png": Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"),
    "a.md~": "backup",
  });
  const skipped = [{ path: "x.png", reason: "binary", message: expect.stringContaining("x.png") }];
  expect(await sync()).toEqual({ ...NOTHING, added: 3, skipped });
  expect(get("t.csv")).toMatchObject({ title: "t.csv", type: "csv", body: 'id,n\n1,"unclosed' });
  write("a.md", "# Wolfs");
  write("c.txt", "cats");
  rmSync(path("sub"), { recursive: true });
  expect(await sync()).toEqual({ ...NOTHING, added: 1, changed: 1, removed: 1, unchanged: 1, skipped });
  expect([paths(), paths("wolfs")]).toEqual([["a.md", "c.txt", "t.csv"], ["a.md"]]);
});

test.each(["en", undefined])("a file is found by the words of its path, with the language %s", async (language) => {
  const { sync, paths } = library({ "MyTaxes/tax-return_2023.txt": "Figures" }, { language });
  await sync();
  for (const query of ["tax return", "2023", "taxes"]) expect(paths(query)).toEqual(["MyTaxes/tax-return_2023.txt"]);
  expect(paths("papers")).toEqual([]);
});

test("a large folder is imported with progress, and one change rewrites one page of the ledger", async () => {
  const { sync, write, index, path } = library(notes(1300));
  const seen = [];
  expect(await sync({ onProgress: (progress) => seen.push(progress) })).toMatchObject({ added: 1300 });
  expect([...new Set(seen.map(({ phase }) => phase))]).toEqual(["scanning", "indexing", "writing"]);
  expect(seen.at(-1)).toMatchObject({ files: 1300, totalFiles: 1300, bytes: seen.at(-1).totalBytes });
  await sync();
  const pages = () => [0, 1, 2].map((page) => JSON.stringify(index.getMetadata(`limn:files:${page}`)));
  const before = pages();
  write("0/0.txt", "changed");
  rmSync(path("0/7.txt"));
  expect(await sync()).toMatchObject({ changed: 1, removed: 1, unchanged: 1298 });
  expect(pages().map((page, at) => page === before[at])).toEqual([false, true, true]);
});

test.each([3, 1300])("an aborted sync of %i files changes nothing", async (count) => {
  const { sync, index } = library(notes(count));
  const stop = new AbortController();
  const onProgress = ({ phase, files }) => phase === "indexing" && files === count - 1 && stop.abort();
  await expect(sync({ signal: stop.signal, onProgress })).rejects.toMatchObject({ code: "ABORTED" });
  index.commit();
  expect(index.stats().documents).toBe(0);
  expect(await sync()).toMatchObject({ added: count });
});

test("a missing folder is an error that deletes nothing, and the program's own documents are left alone", async () => {
  const { sync, folder, index } = library({ "a.txt": "a" });
  index.put({ id: "mine", title: "Mine" });
  await sync();
  renameSync(folder, `${folder}-away`);
  await expect(sync()).rejects.toMatchObject({ code: "INVALID_INPUT", message: expect.stringContaining(folder) });
  expect(index.stats().documents).toBe(2);
});

test("folders can be synced at once, and a subfolder's files keep their paths", async () => {
  const { sync, index, path, write, paths } = library({ "one/a.txt": "a", "two/a.txt": "b" });
  await Promise.all(["one", "two"].map((name) => syncFolder(index, path(name))));
  expect(await sync({ force: true })).toMatchObject({ added: 0, changed: 2 });
  write("one/a.txt", "again");
  await syncFolder(index, path("one"));
  expect(paths()).toEqual(["one/a.txt", "two/a.txt"]);
});

test("`gitignore` follows Git's rules, from the top of the repository", async () => {
  const files = [
    "a.log",
    "keep.log",
    "build/x.txt",
    "sub/build",
    "sub/b.log",
    "sub/secret.txt",
    "secret.txt",
    "top.txt",
  ];
  const { sync, paths, root, write } = library(Object.fromEntries(files.map((name) => [name, "text"])));
  writeFileSync(join(root, ".git"), "gitdir: elsewhere");
  writeFileSync(join(root, ".gitignore"), "/papers/top.txt");
  write(".gitignore", "*.log\r\n!keep.log\r\nbuild/\r\n");
  write("sub/.gitignore", "/secret.txt\n!b.log");
  expect(await sync()).toMatchObject({ added: 8 });
  await sync({ gitignore: true });
  expect(paths()).toEqual(["keep.log", "secret.txt", "sub/b.log", "sub/build"]);
});

test("a field that has the format of Markdown gets the source, for an editor", async () => {
  const source = "---\ntitle: T\n---\nSee **the** [guide](https://example.com/setup).";
  const { sync, index, path } = library(
    { "a.md": source },
    { schema: { ...fileSchema, body: { type: "text", format: "markdown" } } },
  );
  await sync();
  expect(index.matches(path("a.md"), "guide")).toMatchObject([{ start: source.indexOf("guide") }]);
  expect(index.highlight(path("a.md"), "guide", { format: "text" }).body[0].marked).toBe("See the guide.");
});

test("an extractor adds a format, also for files that were read as text before", async () => {
  const files = { "a.rev": "xof", "b.rev": "!", "c.rev": "?", "d.rev": "." };
  const { sync, get, index } = library(files, { schema: { ...fileSchema, author: "keyword" } });
  await sync();
  const reverse = (bytes: Buffer) => {
    const text = bytes.toString();
    if (text === "!") throw new Error("No good");
    if (text === "?") return new Promise(() => {});
    return text === "." ? { body: 3 } : { body: [...text].reverse().join(""), author: "me" };
  };
  const { changed, skipped } = await sync({ extractors: { ".REV": reverse }, limits: { timeout: 1000 } });
  expect([changed, index.count("fox AND author:me"), get("a.rev").type, get("b.rev").body]).toEqual([1, 1, "rev", "!"]);
  expect(skipped.map(({ message }) => message).join()).toMatch(
    /b\.rev.*No good.*c\.rev.*limit of 1 s.*d\.rev.*other than text/,
  );
});

test("a file that hangs or ends its thread is stopped, and the next gets a new one", async () => {
  const { sync, paths, root } = library({
    "a.x": "hang",
    "b.x": "exit",
    "c.x": "fine",
    "d.docx": fixture("otters.docx"),
  });
  const module = join(root, "extractor.mjs");
  writeFileSync(
    module,
    'export default (b) => { while (b == "hang"); if (b == "exit") process.exit(1); return String(b); };',
  );
  const { skipped } = await sync({ extractors: { x: module }, limits: { timeout: 3000 }, threads: 1 });
  expect(skipped.map(({ path, reason }) => `${path} ${reason}`)).toEqual(["a.x limit", "b.x damaged"]);
  expect(paths()).toEqual(["c.x", "d.docx"]);
});

test("mistakes are refused at once", async () => {
  const { sync, index, path, folder } = library({ "a.txt": "a" });
  await expect(sync({ include: "*.md" })).rejects.toThrow(/"include".*array of globs/);
  await expect(sync({ limits: { time: 1 } })).rejects.toThrow(/no option "time"/);
  await expect(syncFolder(index, path("a.txt"))).rejects.toThrow(/is a file/);
  await expect(syncFolder({}, folder)).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  await expect(library({}, { schema: { name: "text" } }).sync()).rejects.toThrow(/fileSchema/);
  using reader = openIndex(index.folder, { readonly: true });
  await expect(syncFolder(reader, folder)).rejects.toMatchObject({ code: "READ_ONLY" });
});

test.each(["command", "library"])(
  "an index of Limn 1.0 keeps its ids, fields and way of reading under the %s",
  async (way) => {
    const root = scratchFolder();
    cpSync(join(FIXTURES, "release-1.0"), root, { recursive: true });
    const [folder, notesFolder] = [join(root, "index"), join(root, "notes")];
    const sync = async (options = {}) => {
      if (way === "command") await indexFiles(folder, [notesFolder], options);
      const index = openIndex(folder);
      onTestFinished(() => index.close());
      if (way === "library") await syncFolder(index, notesFolder, options);
      const state = { schema: index.schema, documents: [...index.documents()] };
      index.close();
      return state;
    };
    const released = openIndex(folder, { readonly: true });
    const before = { schema: released.schema, documents: [...released.documents()] };
    released.close();
    expect(before.documents.map(({ id }) => id)).toEqual([
      "notes/foxes.md",
      "notes/owls.eml",
      "A1",
      "B2",
      "notes/sub/page.html",
    ]);
    writeFileSync(join(notesFolder, "herons.pdf"), fixture("herons.pdf"));
    expect(await sync()).toEqual(before);
    expect(await sync({ force: true })).toEqual(before);
    writeFileSync(join(notesFolder, "foxes.md"), "# *New*");
    rmSync(join(notesFolder, "prices.csv"));
    const edited = { id: "notes/foxes.md", title: "*New*", body: "# *New*" };
    expect(await sync()).toEqual({ ...before, documents: [before.documents[1], before.documents[4], edited] });
  },
);

test("the command and the library keep to the way of whichever built the index", async () => {
  const { sync, index, folder, root, write } = library({ "t.csv": "id,name\n1,lamp\n2,desk", "a.md": "# A" });
  await sync();
  index.close();
  expect(await indexFiles(index.folder, [folder], { force: true })).toMatchObject({ indexed: 2, documents: 2 });
  await indexFiles(join(root, "other.limn"), [folder]);
  write("t.csv", "id,name\n1,lamp\n3,sofa");
  using other = openIndex(join(root, "other.limn"));
  expect(await syncFolder(other, folder)).toMatchObject({ added: 1, changed: 1, removed: 1, unchanged: 1 });
});
