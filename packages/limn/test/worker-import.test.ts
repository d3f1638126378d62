import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { openIndex as openHere } from "../src/index.ts";
import { LimnError, openIndex } from "../src/worker/index.ts";

const schema = { body: "text", year: "number" } as const;

/** An index that holds one committed document, "old". */
async function open() {
  const index = await openIndex(scratchFolder(), { schema });
  onTestFinished(() => index.close());
  await Promise.all([index.put({ id: "old", body: "word" }), index.commit()]);
  return index;
}

function* numbered(count) {
  for (let n = 0; n < count; n++) yield { id: `doc${n}`, body: `word number${n}` };
}

async function idsOf(index) {
  const ids = [];
  for await (const { id } of index.documents()) ids.push(id);
  return ids;
}

async function expectRolledBack(index) {
  await Promise.all([index.put({ id: "later" }), index.commit()]);
  expect(await idsOf(index)).toEqual(["old", "later"]);
}

test.each([0, 2])("keeps the order of documents and reports progress, with %i threads", async (threads) => {
  const index = await open();
  const progress = [];
  const result = await index.import(numbered(5000), { threads, onProgress: (step) => progress.push(step.documents) });
  expect(result).toEqual({ documents: 5000, skipped: 0 });
  expect(await idsOf(index)).toEqual(["old", ...[...numbered(5000)].map(({ id }) => id)]);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress.at(-1)).toBe(5000);
});

test("a source may yield one object again and again", async () => {
  const index = await open();
  function* reusing() {
    const row = { id: "" };
    for (row.id of ["x", "y", "z"]) yield row;
  }
  await index.import(reusing());
  expect(await idsOf(index)).toEqual(["old", "x", "y", "z"]);
});

test("a synchronous source leaves the event loop its turns, and searches are answered meanwhile", async () => {
  const index = await open();
  let answer: number | undefined;
  function* untilAnswered() {
    for (const document of numbered(Infinity)) {
      if (document.id === "doc1000") index.count("word").then((count) => (answer = count));
      if (answer !== undefined) return;
      yield document;
    }
  }
  const { documents } = await index.import(untilAnswered());
  expect(answer).toBe(1);
  expect(await index.count("word")).toBe(documents + 1);
});

test("the source is read no further while the thread is held up", async () => {
  const folder = scratchFolder();
  const [analyzers, gate] = [join(folder, "slow.mjs"), join(folder, "gate")];
  writeFileSync(
    analyzers,
    `import { existsSync } from "node:fs";
     const cell = new Int32Array(new SharedArrayBuffer(4));
     export default { slow() { while (!existsSync(${JSON.stringify(gate)})) Atomics.wait(cell, 0, 0, 5); return []; } };`,
  );
  const index = await openIndex(scratchFolder(), { schema: { body: { type: "text", analyzer: "slow" } }, analyzers });
  onTestFinished(() => index.close());
  let taken = 0;
  function* counted() {
    for (const document of numbered(10_000)) {
      taken++;
      yield document;
    }
  }
  const heldUp = index.count("word");
  const imported = index.import(counted());
  for (let turn = 0; turn < 200; turn++) await nextTurn();
  const takenWhileHeld = taken;
  writeFileSync(gate, "");
  await heldUp;
  expect(await imported).toEqual({ documents: 10_000, skipped: 0 });
  expect(takenWhileHeld).toBeLessThanOrEqual(1024);
});

test("onError hears of rejected and unsendable documents, with the ordinals of the synchronous index", async () => {
  const documents = [{ id: "a" }, { id: "b", year: "soon" }, { id: "c", run() {} }, { id: "d" }, { body: "no id" }];
  const [heard, expected] = [vi.fn(), vi.fn()];
  const twin = openHere(scratchFolder(), { schema });
  onTestFinished(() => twin.close());
  await twin.import(documents.with(2, {}), { onError: expected });

  const index = await open();
  expect(await index.import(documents, { onError: heard })).toEqual({ documents: 2, skipped: 3 });
  expect(heard.mock.calls.map(([, ordinal]) => ordinal)).toEqual(expected.mock.calls.map(([, ordinal]) => ordinal));
  expect(heard.mock.calls.every(([error]) => error instanceof LimnError)).toBe(true);
  expect(heard.mock.calls[1][0].message).toContain('"run" is a function');
  expect(heard.mock.calls[2][0].message).toBe(expected.mock.calls[2][0].message);
  expect(await idsOf(index)).toEqual(["old", "a", "d"]);
});

test.each([
  { id: "bad", year: "soon" },
  { id: "bad", run() {} },
])("without onError, %o fails it", async (bad) => {
  const index = await open();
  let released = false;
  function* source() {
    try {
      yield* numbered(600);
      yield bad;
      yield* numbered(Infinity);
    } finally {
      released = true;
    }
  }
  await expect(index.import(source())).rejects.toMatchObject({ code: "INVALID_DOCUMENT" });
  expect(released).toBe(true);
  await expectRolledBack(index);
});

test("an error of the source's own comes back as itself", async () => {
  const index = await open();
  const failure = new RangeError("The feed broke.");
  async function* source() {
    yield* numbered(600);
    throw failure;
  }
  await expect(index.import(source())).rejects.toBe(failure);
  await expectRolledBack(index);
});

test("onError can stop the commit by throwing, even at the last document", async () => {
  const index = await open();
  const failure = new Error("Too many.");
  const onError = () => {
    throw failure;
  };
  await expect(index.import([...numbered(10), { id: 5 }], { onError })).rejects.toBe(failure);
  await expectRolledBack(index);
});

test.each(["before it starts", "in an endless source", "while the source is stuck"])("aborts %s", async (when) => {
  const index = await open();
  const controller = new AbortController();
  if (when === "before it starts") controller.abort("enough");
  async function* source() {
    yield* numbered(600);
    controller.abort("enough");
    if (when === "while the source is stuck") await new Promise(() => {});
    yield* numbered(Infinity);
  }
  await expect(index.import(source(), { signal: controller.signal })).rejects.toMatchObject({
    code: "ABORTED",
    cause: "enough",
  });
  await expectRolledBack(index);
});

test("a second import is refused and leaves the first alone; so is what is not iterable", async () => {
  const index = await open();
  const first = index.import(numbered(2000));
  await expect(index.import(numbered(Infinity))).rejects.toMatchObject({ code: "INDEX_BUSY" });
  await expect(index.import({ id: "a" })).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  expect(await first).toEqual({ documents: 2000, skipped: 0 });
});
