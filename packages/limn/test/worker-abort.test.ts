import { getEventListeners } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { coded } from "../../../test/support/health.ts";
import { openIndex } from "../src/worker/index.ts";
import { SEARCH_METHODS } from "../src/worker/protocol.ts";

/** An index whose analyzer logs each text, and holds the thread at "wait" until `release` is called. */
async function watchedIndex() {
  const [module, log, gate] = ["analyzers.mjs", "log", "gate"].map((name) => join(scratchFolder(), name));
  writeFileSync(
    module,
    `import { appendFileSync, existsSync } from "node:fs";
    export default { logged(text) {
      appendFileSync(${JSON.stringify(log)}, text + " ");
      while (text === "wait" && !existsSync(${JSON.stringify(gate)})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      return [{ term: text, position: 0, start: 0, end: text.length }];
    } };`,
  );
  const index = await openIndex(scratchFolder(), {
    schema: { body: { type: "text", analyzer: "logged" } },
    analyzers: module,
  });
  const release = () => writeFileSync(gate, "");
  onTestFinished(() => Promise.resolve(release()).then(() => index.close()));
  return { index, release, analysed: () => [...new Set(readFileSync(log, "utf8").trim().split(" "))] };
}

test("an aborted search is rejected at once, and never runs if it is still queued", async () => {
  const { index, release, analysed } = await watchedIndex();
  const [stale, fresh] = [new AbortController(), new AbortController()];
  const blocker = index.search("wait");
  const calls = SEARCH_METHODS.map((name) => index[name]("stale", { signal: stale.signal }));
  const latest = index.search("fresh", { signal: fresh.signal });
  stale.abort("typed on");
  for (const call of calls) await expect(call).rejects.toMatchObject({ code: "ABORTED", cause: "typed on" });
  await expect(index.search("stale", { signal: stale.signal })).rejects.toEqual(coded("ABORTED"));
  release();
  expect([(await blocker).total, (await latest).total]).toEqual([0, 0]);
  expect(analysed()).toEqual(["wait", "fresh"]);
  expect(getEventListeners(fresh.signal, "abort")).toEqual([]);
  await expect(index.search("a", { signal: true } as never)).rejects.toEqual(coded("INVALID_ARGUMENT", /AbortSignal/));
  await expect(index.search("a", 5 as never)).rejects.toEqual(coded("INVALID_ARGUMENT", /options of search/));
});

test("a reindex reports its progress, answers searches meanwhile, and stops for a signal or a throw", async () => {
  const index = await openIndex(scratchFolder(), { schema: { body: "text" } });
  onTestFinished(() => index.close());
  await index.import(Array.from({ length: 20_000 }, (_, at) => ({ id: `d${at}`, body: `running ${at}` })));
  const options = { fields: { body: { analyzer: "english" } }, threads: 0 };
  const abort = new AbortController();
  const aborted = index.reindex({ ...options, signal: abort.signal });
  abort.abort();
  await expect(aborted).rejects.toEqual(coded("ABORTED"));
  await expect(index.reindex({ ...options, onProgress: () => JSON.parse("{") })).rejects.toBeInstanceOf(SyntaxError);
  expect(index.schema.body).toMatchObject({ analyzer: "general" });

  const shares: number[] = [];
  const running = index.reindex({ ...options, onProgress: ({ documents, total }) => shares.push(documents / total) });
  expect(await index.count("run")).toBe(0);
  expect([await running, shares.at(-1)]).toEqual([{ documents: 20_000, rebuilt: true }, 1]);
  expect([await index.count("run"), index.schema.body]).toMatchObject([20_000, { analyzer: "english" }]);
  expect(await index.reindex()).toMatchObject({ rebuilt: true });

  const copy = join(scratchFolder(), "copy");
  await expect(index.backup(copy, { signal: abort.signal })).rejects.toEqual(coded("ABORTED"));
  expect(existsSync(copy)).toBe(false);
  await index.backup(copy, { signal: new AbortController().signal });
  expect(existsSync(copy)).toBe(true);
});
