// A reindex that is killed, or whose disk fails, leaves the old index or the new one, and nothing between.
import { setTimeout as sleep } from "node:timers/promises";
import { fileSystemDirectory } from "@limn/index";
import { checkIndex, type Index, openIndex } from "@limn/limn";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { expectTidy, withIndex } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { startProgram } from "./support/children.ts";

const KILLS = Number(process.env.LIMN_KILLS ?? rounds(6));
const DOCUMENTS = Array.from({ length: 1500 }, (_, at) => ({
  id: `d${at}`,
  body: `running ${"word ".repeat(at % 500 === 0 ? 5000 : 40)}${at}`,
  tag: `t${at % 3}`,
}));
/** They number their fields differently, so a record read under the wrong one shows. */
const SCHEMAS = [
  { body: "text", tag: "keyword" },
  { tag: "text", body: { type: "text", analyzer: "english" } },
] as const;

/** Checks that the index is wholly one of the two, and says which. */
function versionOf(index: Index): number {
  const version = Object.keys(index.schema)[0] === "body" ? 0 : 1;
  expect([index.count("body:run"), index.count("tag:T1")]).toEqual([version * 1500, version * 500]);
  expect([...index.documents()]).toEqual(DOCUMENTS);
  return version;
}

function filledFolder(): string {
  const folder = scratchFolder();
  withIndex(folder, { schema: SCHEMAS[0] }, (index) => DOCUMENTS.map((document) => index.put(document)));
  return folder;
}

test(`the index is whole after each of ${KILLS} kills, and a reader goes on`, { timeout: KILLS * 20_000 }, async () => {
  const random = new Random(SEED);
  const folder = filledFolder();
  const reader = openIndex(folder, { readonly: true });
  onTestFinished(() => reader.close());
  for (let kill = 0; kill < KILLS; kill++) {
    const { child, printed, ended } = startProgram(
      folder,
      `const index = limn.openIndex(folder, { memoryBudget: ${random.pick([100_000, 1e8])} });
      console.log("open");
      for (let turn = 0; ; turn++) {
        await index.reindex({ schema: ${JSON.stringify(SCHEMAS)}[turn % 2], threads: ${random.pick([0, 0, 2])} });
        console.log("done");
      }`,
    );
    await printed(random.int(1, 3));
    for (let looks = random.int(0, 12); looks > 0; looks--) {
      expect(reader.search("1499").hits.map(({ doc }) => doc)).toEqual([DOCUMENTS[1499]]);
      await sleep(random.int(0, 20));
    }
    child.kill("SIGKILL");
    expect(await ended).toMatchObject({ stderr: "", code: null });
    expect(withIndex(folder, { readonly: true }, versionOf)).toBe(versionOf(reader));
    expect((await checkIndex(folder)).problems).toEqual([]);
  }
  reader.close();
  withIndex(folder, {}, () => {});
  expectTidy(folder);
});

test("whichever new file cannot be made, the old index stands and the writer goes on", async () => {
  const folder = filledFolder();
  const real = fileSystemDirectory(folder);
  let filesLeft = 0;
  const create = (name: string) => {
    if (filesLeft-- <= 0) throw Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
    return real.create(name);
  };
  const directory = new Proxy(real, {
    get: (_, key) => (key === "create" ? create : Reflect.get(real, key).bind(real)),
  });
  const index = openIndex(folder, { directory, memoryBudget: 1e6 });
  onTestFinished(() => index.close());
  let failures = 0;
  for (; ; failures++) {
    filesLeft = 3 * failures;
    const error = await index.reindex({ schema: SCHEMAS[1] }).then(
      () => undefined,
      (cause) => cause,
    );
    expect(versionOf(index)).toBe(error ? 0 : 1);
    if (!error) break;
    expect(error.code).toBe("IO_ERROR");
  }
  expect(failures).toBeGreaterThan(2);
  filesLeft = Number.POSITIVE_INFINITY;
  index.close();
  expectTidy(folder);
});
