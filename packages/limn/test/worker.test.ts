import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { LimnError } from "@limn/base";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { openIndex as openHere } from "../src/index.ts";
import { openIndex } from "../src/worker/index.ts";

const schema = { title: "text", body: "text", tags: "keyword", added: "date" } as const;
const documents = [
  { id: "a", title: "Foxes", body: "The quick brown fox", tags: ["wild"], added: new Date(0) },
  { id: "b", title: "Dogs", body: ["A lazy dog", "A brown dog"], tags: ["tame"], extra: { nested: [1, null] } },
];

async function open(options = {}, folder = scratchFolder()) {
  const index = await openIndex(folder, { schema, ...options });
  onTestFinished(() => index.close().catch(() => {}));
  return index;
}

function moduleWith(source) {
  const path = join(scratchFolder(), "module.mjs");
  writeFileSync(path, source);
  return path;
}

describe("calls", () => {
  test("every method answers as the synchronous index does", async () => {
    const index = await open();
    const twin = openHere(scratchFolder(), { schema });
    onTestFinished(() => twin.close());
    const calls = [
      ["put", documents[0]],
      ["put", documents[1]],
      ["setMetadata", "seen", { upTo: 2 }],
      ["commit"],
      ["update", "b", { title: "Hounds" }],
      ["deleteWhere", "hounds"],
      ["delete", "a"],
      ["rollback"],
      ["search", "brown", { highlight: true, facets: ["tags"] }],
      ["search", "brown", { where: { tags: { not: "x" } }, groupBy: "tags", sort: { field: "id", locale: "fr" } }],
      ["count", "brown"],
      ["get", "a"],
      ["get", "missing"],
      ["has", "b"],
      ["getMetadata", "seen"],
      ["highlight", "b", "dog", { format: "parts" }],
      ["matches", "b", "dog"],
      ["termVector", "a", "body"],
      ["tokens", "b", "body"],
      ["explain", "a", "fox"],
      ["find", "borwn fo", { highlight: true, expand: true }],
      ["count", { type: "find", text: "borwn" }],
      ["suggest", "bro"],
      ["suggest", "bro", { filter: "-brown" }],
      ["similar", "a"],
      ["parse", '"brown fox"'],
      ["optimize"],
      ["check"],
    ];
    for (const [method, ...args] of calls) {
      expect(await index[method](...args), method).toEqual(await twin[method](...args));
    }
    expect(index.schema).toEqual(twin.schema);
    expect(await index.stats()).toMatchObject({ documents: 2, segments: 1 });
    expect(await index.statistics.documentCount).toBe(2);
    expect(await index.statistics.documentFrequency("body", "dog")).toBe(1);

    const [vector, expected] = [await index.termVectors("a"), twin.termVectors("a")].map((all) => all.get("body"));
    expect(vector.entries()).toEqual(expected.entries());
    expect(vector.terms("qu")).toEqual(["quick"]);
    expect(vector.occurrences("fox")).toMatchObject(expected.occurrences("fox"));

    const copy = scratchFolder();
    await index.backup(copy);
    expect(await (await open({}, copy)).count("brown")).toBe(2);
  });

  test("keep their order, and their arguments as they were, without any await", async () => {
    const index = await open();
    const reused = { id: "", body: "word" };
    const counts = [];
    for (let n = 0; n < 20; n++) {
      reused.id = `doc${n}`;
      index.put(reused);
      index.commit();
      counts.push(index.count("word"));
    }
    expect(await Promise.all(counts)).toEqual(Array.from({ length: 20 }, (_, n) => n + 1));
  });

  test("documents() gives the commit of the moment it was called, and may be left early", async () => {
    const index = await open();
    const ids = Array.from({ length: 1000 }, (_, n) => `doc${n}`);
    await index.import(ids.map((id) => ({ id, body: "word" })));
    const before = index.documents();
    await Promise.all([index.delete("doc0"), index.delete("doc999"), index.commit()]);
    const seen = [];
    for await (const { id } of before) seen.push(id);
    expect(seen).toEqual(ids);

    const after = index.documents();
    expect((await after.next()).value.id).toBe("doc1");
    await after.return();
    expect((await after.next()).done).toBe(true);
  });
});

describe("errors", () => {
  test("keep their class, code, message and details", async () => {
    const index = await open();
    const twin = openHere(scratchFolder(), { schema });
    onTestFinished(() => twin.close());
    const expected = await (async () => twin.search("a (b", { strict: true }))().catch((error) => error);
    const error = await index.search("a (b", { strict: true }).catch((error) => error);
    expect(error).toBeInstanceOf(LimnError);
    expect(error.constructor).toBe(expected.constructor);
    expect({ ...error, message: error.message }).toEqual({ ...expected, message: expected.message });
    expect(error.code).toBe("QUERY_SYNTAX");
  });

  test("a failure to open rejects", async () => {
    const folder = scratchFolder();
    await expect(openIndex(folder)).rejects.toMatchObject({ code: "INDEX_NOT_FOUND" });
    await open({}, folder);
    await expect(openIndex(folder)).rejects.toMatchObject({ code: "INDEX_LOCKED" });
  });

  test("what cannot cross to the thread is named, with what to do instead", async () => {
    const index = await open();
    await expect(index.search("fox", { highlight: { formatter: (text) => text } })).rejects.toMatchObject({
      code: "INVALID_ARGUMENT",
      message: expect.stringMatching(/"formatter" is a function.*"parts"/),
    });
    await expect(index.put(new Proxy({ id: "a" }, {}))).rejects.toMatchObject({
      code: "INVALID_DOCUMENT",
      message: expect.stringContaining("proxies"),
    });
    await expect(open({ analyzers: { mine: () => [] } })).rejects.toThrow(/Export the analyzers from a module/);
    await expect(open({ directory: {} })).rejects.toThrow(/"directory" cannot be sent/);
    expect(await index.count("fox")).toBe(0);
  });
});

describe("analyzers", () => {
  const schema = { body: { type: "text", analyzer: "mine" } };

  test.each([(path) => path, pathToFileURL, (path) => pathToFileURL(path).href])("come from a module", async (name) => {
    const path = moduleWith(`export default {
      mine: (text) => [...text].map((term, start) => ({ term, position: start, start, end: start + 1 })),
    };`);
    const index = await open({ schema, analyzers: name(path) });
    await index.import([{ id: "a", body: "xyz" }]);
    expect(await index.matches("a", "y")).toMatchObject([{ start: 1, end: 2 }]);
  });

  test("a module that is missing or exports none is a clear error", async () => {
    await expect(open({ schema, analyzers: join(scratchFolder(), "none.mjs") })).rejects.toThrow(/Cannot load/);
    await expect(open({ schema, analyzers: moduleWith("export {};") })).rejects.toThrow(/exports no analyzers/);
  });
});

describe("the life of the thread", () => {
  test("disposal waits for earlier calls, commits, releases the lock, and refuses later calls", async () => {
    const folder = scratchFolder();
    const index = await open({}, folder);
    const imported = index.import(documents);
    const closed = index[Symbol.asyncDispose]();
    await expect(index.count("brown")).rejects.toMatchObject({ code: "INDEX_CLOSED" });
    await expect(index.import(documents)).rejects.toMatchObject({ code: "INDEX_CLOSED" });
    await Promise.all([closed, index.close()]);
    expect(await imported).toEqual({ documents: 2, skipped: 0 });

    const reopened = await open({}, folder);
    reopened.put({ id: "c", body: "brown" });
    await reopened.close();
    expect(await (await open({}, folder)).count("brown")).toBe(3);
  });

  test.each([
    ["exits", "process.exit(7)", /code 7/],
    ["throws", 'setImmediate(() => { throw new Error("boom"); })', /boom/],
  ])("when it %s, waiting and later calls are rejected and the last commit stands", async (_how, death, reason) => {
    const folder = scratchFolder();
    const analyzers = moduleWith(`export default {
      mine(text) { if (text === "die") ${death}; return [{ term: text, position: 0, start: 0, end: text.length }]; },
    };`);
    const options = { schema: { body: { type: "text", analyzer: "mine" } }, analyzers };
    const index = await open(options, folder);
    await index.import([{ id: "a", body: "kept" }]);
    const stuck = index.import({ [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) });
    index.count("die").catch(() => {});
    const dead = { code: "INDEX_CLOSED", message: expect.stringMatching(reason) };
    await expect(stuck).rejects.toMatchObject(dead);
    await expect(index.count("kept")).rejects.toMatchObject(dead);
    await expect(index.close()).rejects.toMatchObject(dead);
    expect(await (await open(options, folder)).count("kept")).toBe(1);
  });

  test.each([
    ["put and commit", 'index.put({ id: "a", body: "fox" }); index.commit();'],
    ["import", 'index.import([{ id: "a", body: "fox" }]);'],
  ])("a process that never closes finishes its %s, then ends", async (_name, work) => {
    const folder = scratchFolder();
    const script = moduleWith(`
      import { openIndex } from ${JSON.stringify(pathToFileURL(join(process.env.LIMN_DIST, "worker.js")))};
      const index = await openIndex(process.argv[2], { schema: { body: "text" } });
      ${work}`);
    const run = spawnSync(process.execPath, [script, folder], { encoding: "utf8", timeout: 60_000 });
    expect([run.status, run.stderr]).toEqual([0, ""]);
    expect(await (await open({}, folder)).count("fox")).toBe(1);
  });
});
