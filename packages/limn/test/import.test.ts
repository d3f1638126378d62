import { describe, expect, test } from "vitest";
import { idsOf, indexOf, refusal } from "./support.ts";

const schema = { body: "text", rank: "number" } as const;
/** Enough text for several batches, without which an import starts no thread. */
const COUNT = 3000;
const FILLER = " lorem ipsum dolor sit amet".repeat(12);
const settings = { memoryBudget: 1 << 20 };

function* numbered(count = COUNT) {
  for (let rank = 0; rank < count; rank++) yield { id: `d${rank}`, body: `word${rank}${FILLER}`, rank };
}

describe.each([0, 2])("with %i threads", (threads) => {
  test("documents keep their order, after those put before, and the last of an id wins", async () => {
    const index = indexOf(schema, [{ id: "d7", body: "stale" }], settings);
    index.put({ id: "first", body: `word${FILLER}` });
    async function* source() {
      yield* numbered();
      yield { id: "d0", body: `again${FILLER}` };
    }
    expect(await index.import(source(), { threads })).toEqual({ documents: COUNT + 1, skipped: 0 });
    const expected = ["first", ...Array.from(numbered(), ({ id }) => id).slice(1), "d0"];
    expect(idsOf(index.search("lorem", { limit: 2 * COUNT, select: [] }))).toBe(expected.join(" "));
    expect(Array.from(index.documents(), ({ id }) => id)).toEqual(expected);
    expect(index.count("stale word0")).toBe(0);
    expect(index.matches("d2999", "word2999 AND rank:2999")).toMatchObject([{ text: "word2999" }]);
  });

  test("progress never falls, and ends at the count", async () => {
    const seen: number[] = [];
    await indexOf(schema).import(numbered(), { threads, onProgress: ({ documents }) => seen.push(documents) });
    expect(seen).toEqual(seen.toSorted((left, right) => left - right));
    expect(seen.at(-1)).toBe(COUNT);
  });

  test("a source may reuse its objects", async () => {
    const token = { term: "", position: 0, start: 0, end: 1, payload: new Uint8Array(1) };
    const document = { id: "", body: { text: FILLER, tokens: [token] } };
    function* source() {
      for (let rank = 0; rank < COUNT; rank++) {
        document.id = token.term = `d${rank}`;
        token.payload[0] = rank;
        yield document;
      }
    }
    const index = indexOf({ body: { type: "text", termVectors: { offsets: true, payloads: true } } });
    await index.import(source(), { threads });
    expect(idsOf(index.search("d5 d2500"))).toBe("d5 d2500");
    expect([...index.tokens("d5", "body")[0].payload]).toEqual([5]);
  });

  test.each(["abort", "bad document", "failing source", "failing callback"])("%s rolls all back", async (fault) => {
    const index = indexOf(schema, [{ id: "d1", body: "kept" }], settings);
    index.put({ id: "pending" });
    const controller = new AbortController();
    const failure = Object.assign(new Error("mine"), { code: "MINE" });
    let isClosed = false;
    function* source() {
      try {
        yield* numbered();
        if (fault === "abort") controller.abort();
        if (fault === "failing source") throw failure;
        yield { id: "last", rank: fault === "bad document" ? "high" : 0 };
      } finally {
        isClosed = true;
      }
    }
    const onProgress = ({ documents }) => {
      if (fault === "failing callback" && documents > COUNT) throw failure;
    };
    const code = { abort: "ABORTED", "bad document": "INVALID_DOCUMENT" }[fault] ?? "MINE";
    const running = index.import(source(), { threads, signal: controller.signal, onProgress });
    await expect(running).rejects.toMatchObject({ code });
    expect(isClosed).toBe(true);
    index.put({ id: "later" });
    index.commit();
    expect([...index.documents()]).toEqual([{ id: "d1", body: "kept" }, { id: "later" }]);
  });

  test("onError skips bad documents, and is told their places", async () => {
    const index = indexOf(schema);
    const errors: unknown[] = [];
    const onError = (error, ordinal) => errors.push([error.code, ordinal]);
    const result = await index.import([null, ...numbered(), { id: "d3", rank: "high" }], { threads, onError });
    expect(result).toEqual({ documents: COUNT, skipped: 2 });
    expect(errors).toEqual([0, COUNT + 1].map((ordinal) => ["INVALID_DOCUMENT", ordinal]));
    expect(index.get("d3").rank).toBe(3);
  });
});

test.each([
  ["function", (text: string) => [{ term: text.split(" ")[0].toUpperCase(), position: 0, start: 0, end: 1 }]],
  ["list of steps", { tokenizer: "whitespace", filters: ["lowercase"] }],
])("an analyzer that is a registered %s serves an import with threads", async (_, mine) => {
  const index = indexOf({ body: { type: "text", analyzer: "mine" } }, [], { analyzers: { mine } });
  await index.import(numbered(), { threads: 2 });
  expect(idsOf(index.search("Word2999"))).toBe("d2999");
});

test("an empty import commits what was put before", async () => {
  const index = indexOf(schema);
  index.put({ id: "a" });
  expect(await index.import(new Set())).toEqual({ documents: 0, skipped: 0 });
  expect(index.has("a")).toBe(true);
});

test("a signal that is already aborted imports nothing", async () => {
  const index = indexOf(schema);
  const running = index.import(numbered(3), { signal: AbortSignal.abort("why") });
  await expect(running).rejects.toMatchObject({ code: "ABORTED", cause: "why" });
  expect(index.count("*:*")).toBe(0);
});

test("while a source stalls, reads work, writes are refused, and abort ends the import", async () => {
  const index = indexOf(schema, [{ body: "fox" }]);
  const controller = new AbortController();
  async function* source() {
    yield { id: "new", body: "fox" };
    await new Promise(() => {});
  }
  const running = index.import(source(), { signal: controller.signal });
  await new Promise(setImmediate);
  expect(index.count("fox")).toBe(1);
  for (const write of [
    () => index.put({ id: "b" }),
    () => index.commit(),
    () => index.rollback(),
    () => index.close(),
  ]) {
    expect(refusal(write)).toMatch(/^INDEX_BUSY/);
  }
  await expect(index.import([])).rejects.toMatchObject({ code: "INDEX_BUSY" });
  controller.abort();
  await expect(running).rejects.toMatchObject({ code: "ABORTED" });
  expect(index.count("fox")).toBe(1);
});

test.each([0, 2])("an import on %i threads joins its own segments, and leaves older ones alone", async (threads) => {
  const index = indexOf({ body: "text" }, [{ id: "old", body: "word" }], { memoryBudget: 2 ** 20 });
  const documents = Array.from({ length: 3000 }, (_, at) => ({ id: `d${at}`, body: `word ${"filler ".repeat(30)}` }));
  await index.import(documents, { threads });
  expect(index.stats().segments).toBe(2);
  expect(Array.from(index.documents(), ({ id }) => id)).toEqual(["old", ...documents.map(({ id }) => id)]);
  expect((await index.check()).problems).toEqual([]);
});
