import { readdirSync, rmSync } from "node:fs";
import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { limn, workspace } from "./support.ts";

describe("a job that would add a field", () => {
  test.each([
    ["a.jsonl", `{"id":"b","extra":1}\n{"id":"${"c".repeat(5000)}"}`, [], /a\.jsonl:2: .*4096 bytes/],
    ["a.jsonl", '{"id":"b","extra":1}\n{"id":"c","title":{"a":1}}', [], /a\.jsonl:2: .*title/],
    ["a.jsonl", '{"id":"b","extra":1}', ["--schema", '{"extra":"number","title":"date"}'], /title/],
    ["a.png", Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 1]), ["--field", "extra:number"], /no documents/],
  ])("%#: adds none if its input is bad", async (name, content, flags, message) => {
    const w = workspace({ "first.jsonl": '{"id":"a","title":"The quick fox"}', [name]: content });
    await w.index("first.jsonl");
    expect(await w.tryIndex(name, ...flags)).toMatchObject({ code: 1, err: expect.stringMatching(message) });
    expect(await w.types()).toEqual({ title: "text" });
  });

  test("adds none if it is interrupted while it checks its input", async () => {
    const w = workspace({ "first.jsonl": '{"id":"a","title":"The quick fox"}' });
    await w.index("first.jsonl");
    const controller = new AbortController();
    function* interrupted() {
      yield Buffer.from('{"id":"b","extra":1}\n');
      controller.abort();
    }
    const run = await limn(["index", w.dir], { stdin: Readable.from(interrupted()), signal: controller.signal });
    expect([run.code, await w.types()]).toEqual([130, { title: "text" }]);
  });
});

describe("merge", () => {
  async function shard(w, name, folder) {
    expect((await limn(["index", w.path(name), w.path(folder), "--threads", "0"])).code).toBe(0);
    return w.path(name);
  }

  test("remembers the files of every index", async () => {
    const w = workspace({ "all/a/1.txt": "fox", "all/a/2.txt": "dog", "all/b/3.txt": "bear" });
    await w.json("merge", await shard(w, "a.limn", "all/a"), await shard(w, "b.limn", "all/b"));
    rmSync(w.path("all/a/2.txt"));
    expect(await w.index("all")).toMatchObject({ indexed: 0, removed: 1, documents: 2, files: { unchanged: 2 } });
  });

  test("of two versions of a file leaves the old records for the next job to remove", async () => {
    const w = workspace({ "all/a.csv": "id,name\n1,fox\n2,dog\n" });
    const old = await shard(w, "old.limn", "all");
    w.write("all/a.csv", "id,name\n1,fox\n");
    expect(await w.json("merge", old, await shard(w, "new.limn", "all"))).toEqual({ documents: 2 });
    expect(await w.index("all")).toMatchObject({ removed: 1, documents: 1 });
  });

  test("that fails leaves no folder, and spares one that is in use", async () => {
    const w = workspace({ "a/1.txt": "fox", "full/mine.txt": "mine" });
    const source = await shard(w, "a.limn", "a");
    const missing = await limn(["merge", w.path("deep/out"), source, w.path("missing")]);
    expect(missing).toMatchObject({ code: 1, err: expect.stringContaining('make one with "limn index"') });
    expect((await limn(["merge", w.path("full"), source])).err).toContain("is not empty");
    expect((await limn(["merge", w.path("full/mine.txt"), source])).err).toContain("is a file");
    expect([readdirSync(w.root).sort(), readdirSync(w.path("full"))]).toEqual([["a", "a.limn", "full"], ["mine.txt"]]);
  });
});

describe("--analyzers", () => {
  const files = {
    "a.jsonl": '{"id":"a","title":"Spare part QX-17"}',
    "own.mjs": 'export default { parts: { tokenizer: "whitespace", filters: ["lowercase"] } };',
    "none.mjs": "export const parts = 1;",
  };

  test("lets the commands use an index with analyzers of its own", async () => {
    const w = workspace(files);
    const own = ["--analyzers", w.path("own.mjs")];
    await w.index("a.jsonl", "--analyzer", "parts", ...own);
    expect([await w.json("count", "qx-17", ...own), await w.json("count", "qx", ...own)]).toEqual([1, 0]);
    const { out } = await limn(["analyze", "--index", w.dir, "--field", "title", "QX-17", "--json", ...own]);
    expect(JSON.parse(out)).toMatchObject([{ term: "qx-17" }]);
    expect(await w.json("delete", "a", ...own)).toEqual({ deleted: 1 });
  });

  test("is named where it is missing or wrong", async () => {
    const w = workspace(files);
    await w.index("a.jsonl", "--analyzer", "parts", "--analyzers", w.path("own.mjs"));
    for (const [command, ...rest] of [["search", "qx"], ["serve"], ["index", w.path("a.jsonl")]]) {
      expect((await w.run(command, ...rest)).err).toMatch(/"parts"\. If it is your own, give --analyzers MODULE\./);
    }
    expect((await w.run("count", "--analyzers", w.path("none.mjs"))).err).toContain("exports no analyzers");
    expect(await w.run("count", "--analyzers", w.path("missing.mjs"))).toMatchObject({
      code: 2,
      err: expect.stringContaining("Cannot load"),
    });
  });
});
