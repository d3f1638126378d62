// What a rejected document, a failed import and a call from within a call leave behind.

import type { ImportOptions, Index } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { coded } from "../support/health.ts";
import { Random } from "../support/random.ts";
import { expectRecovery } from "./support/recovery.ts";
import { newFolder, open, sampleIndex } from "./support/sample.ts";
import { contentsOf, note, notes } from "./support/script.ts";

function* words(text: string) {
  for (const [position, { 0: term, index: start }] of [...text.matchAll(/\w+/g)].entries()) {
    if (term === "boom") throw new Error("no such word");
    yield { term, position, start, end: start + term.length };
  }
}

describe("a rejected document", () => {
  const schema = { title: "text", body: { type: "text", analyzer: "mine" }, size: "number" } as const;
  const bad = [
    { id: "a", title: "stray", size: "large" },
    { id: "a", title: "stray", body: "stray boom" },
    { id: "a", title: "stray", extra: new Map() },
    { title: "stray" },
  ] as never[];
  const good = ["a", "b"].map((id) => ({ id, title: "kept", body: "kept too" }));

  test.each(["put", "import"])(
    "leaves the rest of a batch to %s, and the document that it would replace",
    async (way) => {
      const index = open(newFolder(), { schema, analyzers: { mine: words } });
      if (way === "import") {
        const skipped: number[] = [];
        await index.import([good[0], ...bad, good[1]], { onError: (_, ordinal) => skipped.push(ordinal) });
        expect(skipped).toEqual([1, 2, 3, 4]);
      } else {
        index.put(good[0]);
        for (const document of bad) expect(() => index.put(document)).toThrow(coded("INVALID_DOCUMENT"));
        index.put(good[1]);
        index.commit();
      }
      expect([...index.documents()]).toEqual(good);
      expect([index.count("stray"), index.count("kept")]).toEqual([0, 2]);
      expect((await index.check()).problems).toEqual([]);
    },
  );
});

describe.each([0, 2])("an import on %i threads leaves the last commit as it was", (threads) => {
  type Ending = (abort: () => void) => { last?: () => unknown; options?: ImportOptions };
  const failure = new Error("the user's own");
  const fail = () => {
    throw failure;
  };

  test.each<[string, Ending, unknown]>([
    ["when its source throws", () => ({ last: fail }), failure],
    ["at a bad document", () => ({ last: () => ({ id: 7 }) }), coded("INVALID_DOCUMENT", /^Item 3002 /)],
    ["when onError throws", () => ({ last: () => null, options: { onError: fail } }), failure],
    [
      "when onProgress throws",
      () => ({ options: { onProgress: ({ documents }) => documents > 2000 && fail() } }),
      failure,
    ],
    ["when it is aborted", (abort) => ({ last: () => [abort(), { id: "last" }][1] }), coded("ABORTED")],
    [
      "when it is aborted while it waits for room",
      (abort) => ({ options: { onProgress: ({ documents }) => documents > 1000 && setImmediate(abort) } }),
      coded("ABORTED"),
    ],
  ])("%s", async (_, ending, expected) => {
    const { index, folder, random } = sampleIndex(50, { memoryBudget: 300_000 });
    const before = contentsOf(index);
    const controller = new AbortController();
    const { last, options } = ending(() => controller.abort());
    let isSourceClosed = false;
    function* source() {
      try {
        yield note(random, "big", 1_100_000);
        yield* notes(random, last ? 3000 : 20_000);
        if (last) yield last() as never;
      } finally {
        isSourceClosed = true;
      }
    }
    index.delete("n1");
    await expect(index.import(source(), { threads, signal: controller.signal, ...options })).rejects.toEqual(expected);
    expect(isSourceClosed).toBe(true);
    expect(contentsOf(index)).toEqual(before);
    index.close();
    await expectRecovery(folder, [before]);
  });

  test("when it is aborted while its source has stalled, and the source wakes later", async () => {
    const { index, folder } = sampleIndex(50);
    const before = contentsOf(index);
    const controller = new AbortController();
    let wake = () => {};
    async function* source() {
      yield* notes(new Random(2), 100);
      setImmediate(() => controller.abort());
      await new Promise<void>((resolve) => (wake = resolve));
      yield { id: "late" };
    }
    const running = index.import(source(), { threads, signal: controller.signal });
    for (const refused of [() => index.put({ id: "x" }), () => index.commit(), () => index.close()]) {
      expect(refused).toThrow(coded("INDEX_BUSY", /import/));
    }
    await expect(running).rejects.toEqual(coded("ABORTED"));
    wake();
    await new Promise(setImmediate);
    index.close();
    await expectRecovery(folder, [before]);
  });
});

describe("from within an analyzer, formatter or getter", () => {
  const schema = { body: { type: "text", analyzer: "mine" } } as const;
  const CHANGES: ((index: Index) => unknown)[] = [
    (index) => index.put({ id: "inner", body: "oak" }),
    (index) => index.delete("a"),
    (index) => index.setMetadata("mark", 1),
    (index) => index.commit(),
    (index) => index.rollback(),
    (index) => index.close(),
    (index) => index.optimize(),
    (index) => index.import([]),
  ];
  const marked = (index: Index, query: string) =>
    index.search(query, { highlight: true }).hits.map(({ highlights }) => highlights.body[0].marked);

  /** `inner` runs between any two tokens, though not within itself. */
  function setUp() {
    const hook = { inner: undefined as (() => void) | undefined, calls: 0 };
    const run = () => {
      const { inner } = hook;
      hook.inner = undefined;
      if (inner) hook.calls++;
      inner?.();
      hook.inner = inner;
    };
    function* mine(text: string) {
      for (const token of words(text)) {
        yield token;
        run();
      }
    }
    const folder = newFolder();
    const writer = open(folder, { schema, analyzers: { mine } });
    writer.put({ id: "a", body: "old oak tree" });
    writer.put({ id: "b", body: "one more elm by the oak" });
    writer.commit();
    const reader = open(folder, { readonly: true, analyzers: { mine } });
    const formatter = (text: string) => [run(), `[${text}]`][1] as string;
    const outerReads = (index: Index) => [
      marked(index, "oak"),
      index.count("oak"),
      index.highlight("b", "elm oak", { formatter }).body[0].marked,
    ];
    return { hook, run, writer, reader, outerReads };
  }

  test("every change is refused, and the outer call is unharmed", async () => {
    const { hook, run, writer, reader, outerReads } = setUp();
    const expected = outerReads(writer);
    const outcomes: Promise<unknown>[] = [];
    hook.inner = () =>
      outcomes.push(...CHANGES.map(async (change) => change(writer)).map((tried) => tried.catch((error) => error)));
    expect(outerReads(writer)).toEqual(expected);
    writer.put({ id: "c", body: "young fir", extra: { toJSON: () => [run(), 1][1] } });
    hook.inner = () => outcomes.push((async () => reader.close())().catch((error) => error));
    expect(outerReads(reader)).toEqual(expected);
    hook.inner = undefined;

    expect(hook.calls).toBeGreaterThan(10);
    for (const outcome of await Promise.all(outcomes))
      expect(outcome).toEqual(coded("INDEX_BUSY", /within another call/));
    writer.commit();
    expect([...reader.documents()].map(({ id }) => id)).toEqual(["a", "b", "c"]);
    expect((await writer.check()).problems).toEqual([]);
  });

  test.each(["writer", "reader"] as const)("reads of the %s work", (which) => {
    const sample = setUp();
    const { hook, writer, outerReads } = sample;
    const index = sample[which];
    const expected = outerReads(index);
    const innerReads = () => [marked(index, "elm tree"), index.get("a"), [...index.documents()].length];
    const results: unknown[] = [];
    hook.inner = () => results.push(innerReads());
    expect(outerReads(index)).toEqual(expected);
    writer.put({ id: "c", body: "young fir" });
    hook.inner = undefined;
    expect(results.length).toBeGreaterThan(5);
    for (const result of results) expect(result).toEqual(innerReads());
    writer.commit();
    expect(marked(index, "fir")).toEqual(["young <mark>fir</mark>"]);
  });

  test("a reader's call keeps its commit, though an inner call moves on to one that lacks its segment", () => {
    const { hook, writer, reader } = setUp();
    hook.inner = () => {
      for (const id of ["a", "b"]) writer.delete(id);
      writer.commit();
      expect(reader.get("a")).toBeUndefined();
    };
    expect(reader.count("oak")).toBe(2);
    expect(reader.count("oak")).toBe(0);
  });
});
