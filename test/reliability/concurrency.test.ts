import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { type Index, openIndex } from "@limn/limn";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";
import { coded, openHandles, withCatalog, withIndex } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { builtLimn, startProgram, startScript } from "./support/children.ts";
import { catchWarnings } from "./support/clock.ts";
import { expectRecovery } from "./support/recovery.ts";
import { newFolder, open, sampleIndex } from "./support/sample.ts";
import { contentsOf, note, notes, SCHEMA, type Step } from "./support/script.ts";

/** As `startProgram`, in a thread. */
function startThread(folder: string, source: string) {
  const body = `const folder = ${JSON.stringify(folder)}; import(${JSON.stringify(builtLimn())}).then((limn) => { ${source} });`;
  const worker = new Worker(body, { eval: true, stdout: true, execArgv: [] });
  onTestFinished(async () => void (await worker.terminate()));
  let stdout = "";
  worker.stdout.on("data", (data) => (stdout += data));
  return {
    ended: Promise.all([once(worker, "exit"), once(worker.stdout, "end")]).then(() => ({ stdout, stderr: "" })),
  };
}

const PLACES = [
  { place: "process", start: startProgram },
  { place: "thread", start: startThread },
];

describe("a second writer", () => {
  const TRY = `try { limn.openIndex(folder).close(); console.log("opened"); } catch (error) { console.log(error.code); }`;

  test.each(PLACES)("in another $place is refused until the first has closed", async ({ start }) => {
    const { folder, index } = sampleIndex(3);
    // Neither a refusal nor a reader in this process may undo its lock.
    expect(() => openIndex(folder, { lockTimeout: 20 })).toThrow(coded("INDEX_LOCKED", /lockTimeout/));
    withIndex(folder, { readonly: true }, contentsOf);
    await index.backup(newFolder());
    expect((await start(folder, TRY).ended).stdout).toBe("INDEX_LOCKED\n");
    index.close();
    expect((await start(folder, TRY).ended).stdout).toBe("opened\n");
  });

  test("waits its turn if asked, so that no update is lost, even while the index is being made", async () => {
    const folder = newFolder();
    const turns = rounds(25);
    const source = `for (let turn = 0; turn < ${turns}; turn++) {
      const index = limn.openIndex(folder, { schema: { body: "text" }, lockTimeout: 100000 });
      index.put({ id: String(index.stats().documents), body: "oak" });
      index.close();
    }`;
    const endings = await Promise.all([...PLACES, ...PLACES].map(({ start }) => start(folder, source).ended));
    expect(endings.map(({ stderr }) => stderr).join("")).toBe("");
    expect(open(folder).count("oak")).toBe(4 * turns);
  });

  test("that gets in because the lock file was removed loses no commit to the first", async () => {
    catchWarnings();
    const { folder, index, random } = sampleIndex(3);
    rmSync(join(folder, "write.lock"));
    const expected = withIndex(folder, {}, (second) => {
      second.put(note(random, "second"));
      second.commit();
      return contentsOf(second);
    });
    index.put(note(random, "big", 1_100_000));
    expect(() => index.put(note(random, "stored early"))).toThrow(coded("INDEX_LOCKED"));
    expect(() => index.commit()).toThrow(coded("INDEX_LOCKED"));
    index.rollback();
    index.close();
    await expectRecovery(folder, [expected]);
  });
});

test("a writer whose folder has been removed refuses to commit", () => {
  catchWarnings();
  const folder = newFolder();
  const index = openIndex(folder, { schema: SCHEMA });
  for (const id of ["a", "b"]) {
    index.put({ id });
    index.commit();
  }
  rmSync(folder, { recursive: true });
  index.put({ id: "c" });
  expect(() => index.commit()).toThrow(/catalog\.db was removed/);
  expect(() => index.close()).toThrow(coded("IO_ERROR"));
});

describe("a reader", () => {
  test("sees each commit without reopening, and nothing before it", () => {
    const { folder, index, random } = sampleIndex(20, { memoryBudget: 1 });
    const reader = open(folder, { readonly: true });
    for (let round = 0; round < 20; round++) {
      const before = contentsOf(index);
      for (const added of notes(random, 3, round)) index.put(added);
      expect(contentsOf(reader)).toEqual(before);
      index.commit();
      expect(contentsOf(reader)).toEqual(contentsOf(index));
    }
    expect(() => reader.put({ id: "a" })).toThrow(coded("READ_ONLY"));
  });

  test("of an index long at rest sees the commits of a writer that stays, or has come and gone", async () => {
    const [stays, goes] = [sampleIndex(3), sampleIndex(3)].map(({ folder, index }) => {
      index.close();
      return { folder, reader: open(folder, { readonly: true }) };
    });
    await sleep(3000);
    for (const { reader } of [stays, goes, stays, goes]) expect(reader.count("id:new")).toBe(0);

    withIndex(goes.folder, {}, (index) => index.put({ id: "new" }));
    expect(goes.reader.count("id:new")).toBe(1);
    const writer = open(stays.folder);
    await sleep(3000);
    for (const id of ["new", "newer"]) {
      expect(stays.reader.count(`id:${id}`)).toBe(0);
      writer.put({ id });
      writer.commit();
      expect(stays.reader.count(`id:${id}`)).toBe(1);
    }
  });

  test("keeps the documents of a scan while they are deleted and swept away", async () => {
    const { folder, index, random, all } = sampleIndex(300);
    all.push(note(random, "long", 40_000));
    index.put(all[300]);
    index.commit();
    const scan = open(folder, { readonly: true }).documents();
    for (const { id } of all) index.delete(id);
    await index.optimize();
    expect([...scan]).toEqual(all);
  });

  test("in any process or thread sees only whole commits, while a writer commits, merges and reopens", async () => {
    // Every commit rewrites a third of the documents, so each third has one number, in its postings and its store.
    const random = new Random(SEED);
    const last = rounds(80);
    const steps = Array.from({ length: last + 1 }, (_, size): Step[] => [
      ...notes(random, 10, (size % 3) * 10).map(({ id }, at): Step => {
        const body = `oak v${size} ${at === 0 ? "and so on ".repeat(2000) : ""}`;
        return { do: "put", note: { id, body, tag: String(size % 3), size } };
      }),
      { do: size < 3 ? "commit" : random.pick(["commit", "commit", "optimize", "reopen"] as const) },
    ]).flat();
    const folder = newFolder();
    withIndex(folder, { schema: SCHEMA }, () => {});
    const source = (reopens: boolean) => `let index, newest = -1, seen = 0;
      while (newest < ${last}) {
        index ??= limn.openIndex(folder, { readonly: true });
        const { hits } = index.search("oak", { limit: 99, sort: ["-size"], highlight: true });
        const top = hits[0]?.doc.size ?? -1;
        if (top < newest || hits.length !== Math.min(30, 10 * (top + 1))) throw new Error("a commit is not whole");
        for (const [at, { doc, highlights }] of hits.entries()) {
          const size = top - Math.floor(at / 10);
          if (doc.size !== size || !highlights.body[0].marked.includes("</mark> v" + size)) throw new Error("mixed");
        }
        if (top > newest) seen++;
        newest = top;
        if (${reopens}) index = index.close();
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      }
      index?.close();
      console.log(seen);`;
    const readers = [
      startProgram(folder, source(true)),
      startProgram(folder, source(true)),
      startThread(folder, source(false)),
    ];
    let isWriting = true;
    const writer = startScript(join(folder, "../script.json"), folder, {}, steps).ended.finally(
      () => (isWriting = false),
    );
    const index = open(folder, { readonly: true });
    while (isWriting) {
      expect((await index.check()).problems).toEqual([]);
      await new Promise((resolve) => setTimeout(resolve, 30));
    }
    expect((await writer).stderr).toBe("");
    for (const { stdout, stderr } of await Promise.all(readers.map(({ ended }) => ended))) {
      expect(stderr).toBe("");
      expect(Number(stdout)).toBeGreaterThan(1);
    }
  });
});

describe.skipIf(process.platform === "win32")("in a read-only folder", () => {
  const WRITE = `const index = limn.openIndex(folder, { schema: { body: "text" } });
    for (const id of ["a", "b"]) { index.put({ id, body: "oak" }); index.commit(); }`;
  const IN_WORKER = `const { openIndex } = await import(${JSON.stringify(builtLimn().replace("limn.js", "worker.js"))});
    const remote = await openIndex(folder);
    await remote.setMetadata("mark", 1);
    await remote.commit();`;
  const IN_THREAD = `const { Worker } = await import("node:worker_threads");
    const body = \`import(${JSON.stringify(builtLimn())}).then((limn) => {
      globalThis.index = limn.openIndex(\${JSON.stringify(folder)});
      require("node:worker_threads").parentPort.on("message", () => {}).postMessage(0);
    })\`;
    const thread = new Worker(body, { eval: true, execArgv: [] }).on("message", () => thread.terminate());`;
  // Root may write anywhere, so it becomes nobody, once it has loaded the native modules from a place of its own.
  const READ = `const loader = limn.openIndex(folder + "-loader", { schema: { body: "text" } });
    loader.put({ id: "a", body: "oak" });
    loader.close();
    if (process.getuid() === 0) { process.setgid(65534); process.setuid(65534); }
    try { limn.openIndex(folder); } catch (error) { console.log(error.code); }
    try {
      const index = limn.openIndex(folder, { readonly: true });
      const hits = index.search("oak", { highlight: true }).hits.map(({ doc }) => doc.id);
      console.log(hits.join(), [...index.documents()].length, (await index.check()).ok);
      index.close();
    } catch (error) { console.log(error.message); }`;

  async function readAfter(ending: string, change = (_: string) => {}) {
    const parent = scratchFolder();
    const folder = join(parent, "index");
    await startProgram(folder, WRITE + ending).ended;
    change(folder);
    const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name)).toString("hex")]);
    const before = contents();
    chmodSync(parent, 0o755);
    for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o444);
    chmodSync(folder, 0o555);
    const { stdout, stderr } = await startProgram(folder, READ).ended;
    chmodSync(folder, 0o755);
    expect(contents()).toEqual(before);
    return stdout + stderr;
  }

  test.each([
    ["closed it", "index.close();"],
    ["ended without closing it", ""],
    [
      "closed it as the process exited",
      `index.delete("a"); index.commit(); index.put({ id: "a", body: "oak oak" }); process.on("exit", () => index.close());`,
    ],
    ["was in a worker, and ended without closing it", `index.close(); ${IN_WORKER}`],
    ["was in a thread that was terminated", `index.close(); ${IN_THREAD}`],
    ["was killed", `process.kill(process.pid, "SIGKILL");`],
  ])("an index can be read if its writer %s", async (_, ending) => {
    expect(await readAfter(ending)).toBe("IO_ERROR\na,b 2 true\n");
  });

  test("a catalog that another program left wanting a log is refused, with the remedy", async () => {
    const output = await readAfter("index.close();", (folder) =>
      withCatalog(folder, (catalog) => void catalog.pragma("journal_mode = WAL")),
    );
    expect(output).toMatch(/open and close it once/);
  });
});

describe("close", () => {
  const CALLS: Record<string, unknown[]> = {
    put: [{ id: "a" }],
    delete: ["n0"],
    setMetadata: ["mark", 1],
    commit: [],
    rollback: [],
    import: [[]],
    search: ["oak"],
    count: ["oak"],
    get: ["n0"],
    has: ["n0"],
    getMetadata: ["mark"],
    documents: [],
    highlight: ["n0", "oak"],
    matches: ["n0", "oak"],
    termVector: ["n0", "body"],
    termVectors: ["n0"],
    tokens: ["n0", "body"],
    explain: ["n0", "oak"],
    suggest: ["oa"],
    similar: ["n0"],
    parse: ["oak"],
    stats: [],
    check: [],
    optimize: [],
    backup: ["unused"],
  };

  test.each([false, true])("makes every later use a clear error (readonly: %s)", async (readonly) => {
    const sample = sampleIndex(3);
    sample.index.close();
    const index = openIndex(sample.folder, { readonly });
    const { statistics } = index;
    const scan = index.documents();
    scan.next();
    index.close();
    index.close();
    expect(openHandles(sample.folder)).toEqual([]);
    const uses = Object.entries(CALLS).map(
      ([name, args]) =>
        () =>
          Reflect.apply(index[name as keyof Index] as () => void, index, args),
    );
    for (const use of [...uses, () => index.schema, () => statistics.documentCount, () => scan.next()]) {
      await expect((async () => use())()).rejects.toEqual(coded("INDEX_CLOSED"));
    }
  });

  test("is what Symbol.dispose does", () => {
    const { folder, index } = sampleIndex(0);
    index.put({ id: "a" });
    index[Symbol.dispose]();
    expect(openHandles(folder)).toEqual([]);
    expect(open(folder).has("a")).toBe(true);
  });
});
