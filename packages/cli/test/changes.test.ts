import { expect, test } from "vitest";
import { jsonLines, limn, workspace } from "./support.ts";

const BOOKS = [
  { id: "a", title: "Running foxes", zip: 1234, notes: "first" },
  { id: "b", title: "Dogs", zip: 99, notes: "second" },
];

async function library(...flags: string[]) {
  const w = workspace({ "a.jsonl": jsonLines(BOOKS) });
  await w.index("a.jsonl", ...flags);
  return w;
}

test("update changes all the documents that it names, or none", async () => {
  const w = await library();
  expect((await w.run("update", "a", "none", "--set", '{"zip":1}')).err).toMatch(/no document with the id "none"/);
  expect((await w.run("update", "a", "--set", '{"zip":"x"}')).err).toMatch(/field "zip"/);
  expect((await w.run("update", "a")).code).toBe(2);
  expect(await w.documents()).toEqual(BOOKS);
  expect(await w.json("update", "a", "b", "--set", '{"zip":1}')).toEqual({ updated: 2 });
  expect(await w.documents()).toEqual(BOOKS.map((book) => ({ ...book, zip: 1 })));
});

test("reindex changes the fields that it names, and keeps the rest", async () => {
  const w = await library();
  const flags = ["--field", "zip:keyword", "--field", 'title:{"analyzer":"english"}', "--boost", "title:3"];
  const { out } = await w.run("reindex", ...flags, "--remove", "notes");
  expect(out).toMatch(/^Reindexed 2 documents in .*\n {2}title +text +boost 3, analyzer english\n {2}zip +keyword\n$/);
  expect(await w.json("count", "run AND zip:12*")).toBe(1);
  expect(await w.json("reindex", "--boost", "zip:.5")).toMatchObject({
    rebuilt: false,
    schema: { zip: { boost: 0.5 } },
  });
  const { schema } = await w.json("reindex", "--language", "en", "--schema", '{"notes":"text"}');
  expect(Object.entries(schema)).toMatchObject([["notes", { language: "en" }]]);
  expect(await w.json("count", "second")).toBe(1);
});

test("a reindex that is refused or interrupted changes nothing", async () => {
  const w = await library("--schema", '{"title":"text","notes":{"type":"text","stored":false}}');
  const before = await w.json("stats");
  expect(await w.run("reindex", "--language", "en")).toMatchObject({
    code: 1,
    err: expect.stringMatching(/"notes".*discard/),
  });
  expect((await w.run("reindex", "--field", "title:string")).code).toBe(2);
  expect((await w.run("reindex", "--schema", "{}", "--remove", "title")).code).toBe(2);
  expect((await limn(["reindex", w.dir, "--discard", "notes"], { signal: AbortSignal.abort() })).code).toBe(130);
  expect(await w.json("stats")).toEqual(before);
});

test("indexing more files keeps a boost that was tuned", async () => {
  const w = await library();
  await w.json("reindex", "--boost", "title:5");
  await w.index("a.jsonl", "--field", "title:text");
  expect((await w.json("stats")).schema.title.boost).toBe(5);
});
