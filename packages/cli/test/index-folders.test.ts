import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { relative } from "node:path";
import { openIndex } from "@limn/limn";
import { expect, onTestFinished, test, vi } from "vitest";
import { jsonLines, limn, workspace } from "./support.ts";

const PICTURE = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");
const NOTES = { "notes/a.md": "# Foxes\nquick", "notes/sub/b.txt": "lazy dog", "notes/c.html": "<p>bear" };
const FILE_TYPES = {
  title: "text",
  headings: "text",
  body: "text",
  path: "text",
  type: "keyword",
  tags: "keyword",
  modified: "date",
  size: "number",
};

async function names(w) {
  return (await w.documents()).map(({ id }) => (id.startsWith(w.root) ? relative(w.path("notes"), id) : id)).sort();
}

test("each file is a document, and what is not text is counted", async () => {
  const w = workspace({ ...NOTES, "notes/x.png": PICTURE, "notes/empty": "", "notes/.git/HEAD": "ref" });
  symlinkSync("nowhere", w.path("notes/broken"));
  const { files } = await w.index("notes");
  expect(files).toEqual({ read: 3, unchanged: 0, binary: 1, unreadable: 1, empty: 1 });
  expect(await names(w)).toEqual(["a.md", "c.html", "sub/b.txt"]);
  expect(await w.json("get", w.path("notes/a.md"))).toMatchObject({
    title: "Foxes",
    body: "Foxes\nquick",
    path: "a.md",
  });
});

test("links are followed once, and never upwards", async () => {
  const w = workspace({ ...NOTES, "elsewhere/d.txt": "linked", "private.txt": "no" });
  const links = { "0-alias": "sub", "sub/loop": "..", up: "..", self: "self", out: "../elsewhere" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, w.path(`notes/${name}`));
  await w.index("notes");
  expect(await names(w)).toEqual(["a.md", "c.html", "out/d.txt", "sub/b.txt"]);
});

test("the index is not indexed, though it lies in the folder", async () => {
  const w = workspace(NOTES);
  await w.index(".");
  expect((await w.index(".")).files).toEqual({ read: 0, unchanged: 3, binary: 0, unreadable: 0, empty: 0 });
  expect((await w.tryIndex("test.limn")).code).toBe(2);
  expect((await w.index("notes", w.dir, w.path("test.limn/catalog.db"))).files).toMatchObject({ binary: 0 });
});

test("globs and --hidden choose the files", async () => {
  const w = workspace({ ...NOTES, "notes/.plan.md": "x", "notes/sub/d.md": "y", "notes/old/sub/e.md": "z" });
  await w.index("notes", "--include", "*.md", "--exclude", "/sub", "--hidden");
  expect(await names(w)).toEqual([".plan.md", "a.md", "old/sub/e.md"]);
});

test.each([
  ["*.{md,t?t}", ["[id].md", "a1.md", "b2.txt"]],
  ["[a-b][!1].*", ["b2.txt"]],
  ["[id].md", ["[id].md"]],
  ["{[z-a],c}*", ["c3.log"]],
])("the glob %s chooses %j", async (glob, expected) => {
  const w = workspace({ "notes/a1.md": "x", "notes/b2.txt": "x", "notes/c3.log": "x", "notes/[id].md": "x" });
  await w.index("notes", "--include", glob);
  expect(await names(w)).toEqual(expected);
});

test("an index that is made among other files gets a warning", async () => {
  const w = workspace({ "test.limn/mine.txt": "mine", "a.txt": "fox" });
  expect((await w.tryIndex("a.txt")).err).toMatch(/warning: .* held other files/);
  expect((await w.tryIndex("a.txt")).err).not.toContain("warning");
});

test("indexing again touches what changed and removes what is gone", async () => {
  const w = workspace({ ...NOTES, "notes/d.txt": "owl", "notes-2/e.txt": "other" });
  await w.index("notes");
  await w.index("notes-2");
  const { atime, mtime } = statSync(w.path("notes/sub/b.txt"));
  utimesSync(w.write("notes/sub/b.txt", "lazy cat"), atime, mtime);
  w.write("notes/d.txt", "owl");
  w.write("notes/new.txt", "new");
  rmSync(w.path("notes/c.html"));
  expect(await w.index("notes")).toMatchObject({ indexed: 2, replaced: 1, removed: 1, files: { unchanged: 2 } });
  expect([await w.json("count", "cat"), await w.json("count", "dog bear")]).toEqual([1, 0]);
  expect(await w.index("notes")).toMatchObject({ indexed: 0, removed: 0, documents: 5 });
  expect(await w.index("notes/sub")).toMatchObject({ indexed: 0, removed: 0 });
  expect(await w.index("notes", "--force")).toMatchObject({ indexed: 4, documents: 5 });
});

test("an emptied folder empties the index, and a deleted document comes back", async () => {
  const w = workspace(NOTES);
  await w.index("notes");
  await w.json("delete", w.path("notes/a.md"));
  expect(await w.index("notes")).toMatchObject({ indexed: 1, documents: 3 });
  rmSync(w.path("notes"), { recursive: true });
  mkdirSync(w.path("notes"));
  expect(await w.index("notes")).toMatchObject({ removed: 3, documents: 0 });
});

test("records follow their files, and one that moves or goes bad is kept", async () => {
  const records = (...ids) => jsonLines(ids.map((id) => ({ id, body: id })));
  const w = workspace({ "notes/a.jsonl": records("1", "2", "3"), "notes/b.jsonl": records("4") });
  await w.index("notes");
  w.write("notes/a.jsonl", records("1"));
  w.write("notes/b.jsonl", records("4", "2"));
  await w.index("notes");
  expect(await names(w)).toEqual(["1", "2", "4"]);
  w.write("notes/b.jsonl", `${records("4")}{"id":"2",`);
  rmSync(w.path("notes/a.jsonl"));
  await w.tryIndex("notes");
  expect(await names(w)).toEqual(["1", "2", "4"]);
  await w.index("notes", "--skip-errors");
  expect(await names(w)).toEqual(["2", "4"]);
  expect((await w.tryIndex("notes")).code).toBe(1);
});

test("a named file with ids only adds", async () => {
  const w = workspace({ "batch.jsonl": '{"id":"1","body":"x"}' });
  await w.index("batch.jsonl");
  w.write("batch.jsonl", '{"id":"2","body":"y"}');
  expect(await w.index("batch.jsonl")).toMatchObject({ removed: 0, documents: 2 });
});

test("a folder is known however it is spelled, and after it has moved with its index", async () => {
  const w = workspace({ "one/notes/a.txt": "a", "one/notes/b.txt": "b", "two/notes/a.txt": "other" });
  const start = process.cwd();
  onTestFinished(() => process.chdir(start));
  const index = async (from, dir, path) => {
    process.chdir(w.path(from));
    return JSON.parse((await limn(["index", dir, path, "--json", "--threads", "0"])).out);
  };
  await index("one", "x.limn", "./notes/");
  expect(await index("one/notes", "../x.limn", ".")).toMatchObject({ indexed: 0, documents: 2 });
  expect(await index("two", "../one/x.limn", "notes")).toMatchObject({ replaced: 0, documents: 3 });
  renameSync(w.path("one"), w.path("moved"));
  rmSync(w.path("moved/notes/b.txt"));
  expect(await index("moved", "x.limn", "notes")).toMatchObject({ indexed: 0, removed: 1, documents: 2 });
});

test("JSON settings are text, and JSON records are records", async () => {
  const w = workspace({
    "notes/settings.json": '{ /* strict */ "rules": [{ "on": true }] }',
    "notes/words.json": '["a", "b"]',
    "notes/one.json": '{"ID" : 1, "year": 2001}',
    "notes/list.json": '[{"id": 2}]',
  });
  await w.index("notes");
  expect(await names(w)).toEqual(["1", "2", "settings.json", "words.json"]);
  expect(await w.types()).toEqual({ ...FILE_TYPES, year: "number" });

  const shop = workspace({ "notes/lamp.json": '{"sku": "A1"}' });
  await shop.index("notes", "--id", "sku");
  expect(await names(shop)).toEqual(["A1"]);
});

test("a file in an unclear encoding is skipped with a warning, until --encoding is given", async () => {
  const w = workspace({ ...NOTES, "notes/old.txt": Buffer.from("cceef1eae2e0", "hex") });
  expect(await w.tryIndex("notes")).toMatchObject({
    code: 0,
    err: expect.stringMatching(/old\.txt: skipped.*--encoding/),
  });
  await w.index("notes", "--encoding", "windows-1251");
  expect(await w.index("notes")).toMatchObject({ indexed: 0, documents: 4 });
  expect(await w.json("count", "москва")).toBe(1);
});

test.each(["a", "b"])("when two files hold an id and %s goes, the other's record is in the index", async (gone) => {
  const files = Object.fromEntries(
    ["a", "b"].map((name) => [`notes/${name}.jsonl`, jsonLines([{ id: "1", title: name }])]),
  );
  for (const remove of [(w) => rmSync(w.path(`notes/${gone}.jsonl`)), (w) => w.write(`notes/${gone}.jsonl`, "\n")]) {
    const w = workspace(files);
    await w.index("notes");
    remove(w);
    await w.index("notes");
    expect(await w.documents()).toEqual([{ id: "1", title: gone === "a" ? "b" : "a" }]);
    expect((await w.index("notes")).indexed).toBe(0);
  }
});

test("a record returns from a folder that was indexed on another occasion", async () => {
  const w = workspace({
    "old/a.jsonl": jsonLines([{ id: "1", title: "old" }]),
    "new/a.jsonl": jsonLines([{ id: "1", title: "new" }]),
  });
  await w.index("old");
  await w.index("new");
  rmSync(w.path("new/a.jsonl"));
  await w.index("new");
  expect(await w.documents()).toEqual([{ id: "1", title: "old" }]);
});

test("a renamed folder takes its documents along, and a copy of an absent one does not", async () => {
  const w = workspace(NOTES);
  const ids = async () => (await w.documents()).map(({ id }) => relative(w.root, id)).sort();
  await w.index("notes");
  renameSync(w.path("notes"), w.path("papers"));
  rmSync(w.path("papers/c.html"));
  w.write("papers/a.md", "edited");
  await w.index("papers");
  expect(await ids()).toEqual(["papers/a.md", "papers/sub/b.txt"]);

  cpSync(w.path("papers"), w.path("copy"), { recursive: true, preserveTimestamps: true });
  renameSync(w.path("papers"), w.path("unplugged"));
  await w.index("copy");
  expect(await ids()).toEqual(["copy/a.md", "copy/sub/b.txt", "papers/a.md", "papers/sub/b.txt"]);
});

test("a date that reads two ways costs a folder only its record, until the order is given", async () => {
  const w = workspace({ ...NOTES, "notes/t.csv": "id,day\nx,01/02/2024\ny,2024-05-06\n" });
  const { code, err } = await w.tryIndex("notes");
  expect([code, err]).toEqual([0, expect.stringMatching(/t\.csv:2: .*--date-order.*Left out the record/)]);
  expect(await names(w)).toEqual(["a.md", "c.html", "sub/b.txt", "y"]);
  await w.index("notes", "--date-order", "dmy");
  expect(await w.json("get", "x")).toMatchObject({ day: "2024-02-01" });
});

test("the empty mount point of an unplugged disk loses nothing, and a folder that was emptied does", async () => {
  const w = workspace({ "notes/disk/sub/a.md": "a", "notes/emptied/b.md": "b" });
  await w.index("notes");
  // A test cannot mount a disk, so the index is told that the file was on one.
  const index = openIndex(w.dir);
  const page = index.getMetadata("limn:files:0");
  page[0][4] = `1${page[0][4]}`;
  index.setMetadata("limn:files:0", page);
  index.close();
  for (const name of ["disk/sub", "emptied/b.md"]) rmSync(w.path(`notes/${name}`), { recursive: true });
  expect((await w.tryIndex("notes")).err).toMatch(/disk: its disk seems to be unplugged/);
  expect(await names(w)).toEqual(["disk/sub/a.md"]);
  rmSync(w.path("notes/disk"), { recursive: true });
  expect(await w.index("notes")).toMatchObject({ documents: 0 });
});

test("nor does a link to an unplugged disk, even if its own name is not included", async () => {
  const w = workspace({ "disk/a.md": "a", "notes/b.md": "b" });
  symlinkSync(w.path("disk"), w.path("notes/link"));
  await w.index("notes", "--include", "*.md");
  renameSync(w.path("disk"), w.path("unplugged"));
  expect(await w.index("notes", "--include", "*.md")).toMatchObject({ documents: 2 });
});

test("a bad table does not stop a folder of documents, and a column keeps its name and type", async () => {
  const w = workspace({ ...NOTES, "notes/a.pdf": "no", "notes/t.csv": "id,size\nx,XL\ny,S,extra\n" });
  const { code, err } = await w.tryIndex("notes");
  expect([code, err]).toEqual([0, expect.stringMatching(/a\.pdf: skipped: it is damaged.*t\.csv:3: /s)]);
  expect(await w.json("get", "x")).toEqual({ id: "x", size: "XL" });
  expect(await w.json("get", w.path("notes/a.md"))).not.toHaveProperty("size");
  await w.index("notes", "--whole-files");
  expect(await names(w)).toEqual(["a.md", "c.html", "sub/b.txt", "t.csv"]);
});

test("a written schema gets only its own fields, and no language", async () => {
  const w = workspace(NOTES);
  const { unindexed, schema } = await w.index("notes", "--schema", '{"title":"text","body":"text"}');
  expect([unindexed, schema.body.analyzer]).toEqual([[], "general"]);
  expect(Object.keys(await w.json("get", w.path("notes/a.md")))).toEqual(["id", "title", "body"]);
});

const ENGLISH =
  "The foxes of the valley hunt at night, and they sleep in their dens for most of the day. In the winter they come down to the farms.";
const GERMAN =
  "Die Füchse des Tals jagen in der Nacht, und sie schlafen am Tag in ihrem Bau. Im Winter kommen sie zu den Höfen, weil es dort mehr zu fressen gibt.";
const JAPANESE = "谷のキツネは夜に狩りをして、昼間はほとんど巣穴で眠っています。冬になると農場まで下りてきます。";

test.each([
  ["en", { "notes/a.md": ENGLISH }],
  ["de", { "notes/a.jsonl": jsonLines([{ id: 1, body: GERMAN }]) }],
  ["ja", { "notes/a.txt": JAPANESE }],
  ["any", { "notes/a.txt": "The quick brown fox" }],
  ["any", { "notes/a.txt": `${ENGLISH} `.repeat(4), "notes/b.txt": `${GERMAN} `.repeat(4) }],
  [
    "any",
    { "notes/a.txt": "Canon Pixma toner magenta; Lenovo docking station; Sony Bravia remote control; ".repeat(9) },
  ],
])("a new index detects and prints the language %s", async (language, files) => {
  const w = workspace(files);
  expect((await w.tryIndex("notes")).err).toContain(`Language: ${language}`);
  expect((await w.json("stats")).schema.body.language).toBe(language);
  expect((await w.tryIndex("notes")).err).not.toContain("Language");
});

test("--language is taken as given, and must be one", async () => {
  const w = workspace({ "notes/a.md": ENGLISH });
  expect(await w.tryIndex("notes", "--language", "english")).toMatchObject({
    code: 2,
    err: expect.stringMatching(/ISO 639-1/),
  });
  expect((await w.index("notes", "--language", "fr")).schema.body.language).toBe("fr");
  expect((await w.tryIndex("notes", "--language", "de")).code).toBe(1);
});

test("--watch commits each change, new columns included, until it is interrupted", async () => {
  const w = workspace(NOTES);
  expect((await w.tryIndex("notes/a.md", "--watch")).err).toMatch(/Only folders/);
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const running = limn(["index", w.dir, w.path("notes"), "--watch"], { signal: stop.signal });
  const counts = (query, count) => vi.waitFor(async () => expect(await w.json("count", query)).toBe(count), 30_000);
  await counts("quick", 1);
  w.write("notes/t.csv", "id,price\nx,3\n");
  await counts("price:3", 1);
  rmSync(w.path("notes/a.md"));
  await counts("quick", 0);
  stop.abort();
  expect(await running).toMatchObject({
    code: 0,
    out: expect.stringMatching(/1 indexed, 0 removed.*0 indexed, 1 removed/s),
  });
});

test("a hit in a PDF says its page", async () => {
  const pdf = readFileSync(new URL("../../files/test/fixtures/documents/herons.pdf", import.meta.url));
  const w = workspace({ "notes/herons.pdf": pdf, "notes/a.md": "# Nests\nOf wrens" });
  await w.index("notes");
  const { out } = await w.run("search", "nests");
  expect(out).toMatch(/body +p\. 2 +The second page tells of «nests»/);
  expect(out).toMatch(/title +«Nests»\n +body +«Nests» Of wrens/);
});

test("--watch may start on an empty folder", async () => {
  const w = workspace({ "notes/.keep": "" });
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const running = limn(["index", w.dir, w.path("notes"), "--watch"], { signal: stop.signal });
  await vi.waitFor(async () => expect(await w.types()).toEqual(FILE_TYPES), 30_000);
  w.write("notes/a.md", "fox");
  await vi.waitFor(async () => expect(await w.json("count", "fox")).toBe(1), 30_000);
  stop.abort();
  expect((await running).code).toBe(0);
});

test("a link to a file gives a document only if the file has none under its own name", async () => {
  const w = workspace({ ...NOTES, "notes/.secret/d.txt": "d", "notes/.e.txt": "e" });
  const links = {
    "0.md": "a.md",
    "d1.txt": ".secret/d.txt",
    "d2.txt": ".secret/d.txt",
    "e.txt": ".e.txt",
    z: ".secret",
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, w.path(`notes/${name}`));
  await w.index("notes");
  expect(await names(w)).toEqual(["a.md", "c.html", "d1.txt", "e.txt", "sub/b.txt"]);
});
