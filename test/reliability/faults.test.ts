// Each script is run once for every operation that it makes on the folder or the catalog, with that one failing.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Index, openIndex } from "@limn/limn";
import { describe, expect, onTestFinished, test } from "vitest";
import { Connection } from "../../packages/index/src/catalog/connection.ts";
import { ioError } from "../../packages/index/src/store/io-errors.ts";
import { quickFolder } from "../support/folders.ts";
import { addForeignFiles, coded, expectForeignFiles } from "../support/health.ts";
import { Random, SEED } from "../support/random.ts";
import { catchWarnings, useCountingClock } from "./support/clock.ts";
import { perform } from "./support/perform.js";
import { expectOneOf, expectRecovery } from "./support/recovery.ts";
import { type Contents, commits, contentsOf, Ledger, note, notes, SCHEMA, type Step } from "./support/script.ts";
import { systemError, WatchedDirectory } from "./support/watched-directory.ts";

const random = new Random(SEED);
const put = (id: string, extra = 0): Step => ({ do: "put", note: note(random, id, extra) });
let marks = 0;
const marked = (step: Step): Step[] => [{ do: "mark", mark: marks++ }, step];
const commit = () => marked({ do: "commit" });
const close = () => marked({ do: "reopen" });
const base = (): Step[] => [...marked({ do: "import", notes: notes(random, 12), threads: 0 }), ...close()];

interface Script {
  name: string;
  setUp: Step[];
  steps: Step[];
  memoryBudget?: number;
}

const SCRIPTS: Script[] = [
  {
    name: "puts and commits",
    setUp: base(),
    steps: [put("n1"), put("a", 20_000), { do: "delete", id: "n2" }, ...commit(), put("b"), ...commit(), ...close()],
  },
  {
    name: "a put that flushes",
    setUp: base(),
    steps: [put("n1"), put("a"), ...close()],
    memoryBudget: 1,
  },
  {
    name: "a merge",
    setUp: [...base(), put("n3", 20_000), ...close()],
    steps: [{ do: "delete", id: "n4" }, ...marked({ do: "optimize" }), ...close()],
  },
  {
    name: "an import that sets off a merge",
    setUp: base(),
    steps: [put("a"), ...marked({ do: "import", notes: notes(random, 8, 6), threads: 0 }), ...close()],
  },
];

const SPILL: Script = {
  name: "documents stored ahead of their commit",
  setUp: base(),
  steps: [put("big", 1_100_000), put("a"), { do: "rollback" }, put("n1", 1_100_000), put("b"), ...close()],
};

/** One run of a script, on a copy of the index that its set-up made. */
class Run {
  readonly folder: string;
  readonly directory: WatchedDirectory;
  /** What a crash at this moment may leave. */
  allowed: Contents[] = [];
  failures = 0;
  readonly #script: Script;
  readonly #ledger: Ledger;
  readonly #holder: { index?: Index; open(): Index };

  constructor(script: Script, template: string) {
    this.folder = `${template}-copy`;
    rmSync(this.folder, { recursive: true, force: true });
    cpSync(template, this.folder, { recursive: true });
    this.directory = new WatchedDirectory(this.folder);
    this.#script = script;
    this.#ledger = new Ledger().apply(...script.setUp);
    const options = { directory: this.directory, memoryBudget: script.memoryBudget };
    this.#holder = { open: () => openIndex(this.folder, options) };
  }

  /** After a step has failed, `mend` is called, and the step is then repeated or its batch rolled back. */
  async perform(mend = () => {}, repeats = true): Promise<void> {
    const ledger = this.#ledger;
    const holder = this.#holder;
    for (const step of this.#script.steps) {
      this.allowed = [ledger.contents, ...(commits(step) ? [ledger.copy().apply(step).contents] : [])];
      try {
        await perform(holder, step);
        ledger.apply(step);
      } catch (error) {
        expect(error).toEqual(coded("IO_ERROR", /injected/));
        this.failures++;
        mend();
        const losesBatch = !holder.index || step.do === "import" || !repeats;
        holder.index ??= holder.open();
        const found = contentsOf(holder.index);
        // Only `optimize` can fail after its commit.
        expectOneOf(found, step.do === "optimize" ? this.allowed : this.allowed.slice(0, 1));
        if (found.mark !== ledger.mark) ledger.apply(step);
        for (const next of losesBatch ? [{ do: "rollback" } as const] : [step]) {
          await perform(holder, next);
          ledger.apply(next);
        }
      }
    }
    holder.index?.close();
    this.allowed = [ledger.contents];
  }

  async expectRecovery(): Promise<void> {
    expect([...this.directory.handles].filter(([, count]) => count !== 0)).toEqual([]);
    await expectRecovery(this.folder, this.allowed, { directory: new WatchedDirectory(this.folder) });
    expectForeignFiles(this.folder);
  }
}

async function prepare(script: Script): Promise<() => Run> {
  useCountingClock(() => 0.01);
  catchWarnings();
  const template = join(quickFolder(), "index");
  const holder = { open: () => openIndex(template, { schema: SCHEMA }) };
  for (const step of script.setUp) await perform(holder, step);
  addForeignFiles(template);
  return () => new Run(script, template);
}

/** Calls `arm` for run 1, 2 and so on, until a run ends without having come to its fault. */
async function failInTurn(script: Script, arm: (run: Run, isDue: () => boolean) => void): Promise<void> {
  const start = await prepare(script);
  let failures = 0;
  for (let target = 1, seen = 1; seen >= target - 1; target++) {
    const run = start();
    let isMended = false;
    seen = 0;
    arm(run, () => !isMended && ++seen >= target);
    try {
      await run.perform(() => (isMended = true), target % 2 === 0);
      isMended = true;
      await run.expectRecovery();
    } catch (cause) {
      throw new Error(`With operation ${target} failing`, { cause });
    }
    failures += run.failures;
  }
  expect(failures).toBeGreaterThan(3);
}

/** Puts `wrap` around a method of every connection to a catalog, until the test ends. */
function intercept<Name extends "run" | "write">(
  name: Name,
  wrap: (proceed: () => unknown, ...args: Parameters<Connection[Name]>) => unknown,
) {
  const original = Connection.prototype[name];
  onTestFinished(() => void Object.assign(Connection.prototype, { [name]: original }));
  Object.assign(Connection.prototype, {
    [name](this: Connection, ...args: Parameters<Connection[Name]>) {
      return wrap(() => Reflect.apply(original, this, args), ...args);
    },
  });
}

describe.each(SCRIPTS)("$name", (script) => {
  test("with one I/O error", () =>
    failInTurn(script, ({ directory }, isDue) => {
      directory.before = () => {
        if (!isDue()) return;
        directory.before = () => {};
        throw systemError("EIO");
      };
    }));

  test("with a disk that fills up in the middle of a write", () =>
    failInTurn(script, ({ directory }, isDue) => {
      let isFull = false;
      directory.before = (operation) => {
        if (operation !== "create" && operation !== "write") return;
        const wasFull = isFull;
        isFull = isDue();
        if (isFull && (wasFull || operation === "create")) throw systemError("ENOSPC");
      };
      directory.portion = (length) => (isFull ? Math.ceil(length / 2) : length);
    }));

  test("with every read and write cut short", async () => {
    const run = (await prepare(script))();
    run.directory.portion = (length) => random.int(1, Math.min(length, 50));
    await run.perform();
    expect(run.failures).toBe(0);
    await run.expectRecovery();
  });

  test("with every delete refused, as on Windows while a reader has the file", async () => {
    const run = (await prepare(script))();
    run.directory.before = (operation) => {
      if (operation === "remove") throw systemError("EPERM");
    };
    await run.perform();
    expect(run.failures).toBe(0);
    await run.expectRecovery();
  });
});

describe.each([...SCRIPTS, SPILL])("$name", (script) => {
  test("with a statement or the commit of the catalog failing", () => {
    let isDue = () => false;
    let previous = "";
    intercept("run", (proceed, sql) => {
      // A run of like statements counts as one, and the bounds of a read touch no file.
      const counts = sql !== previous && !/^(BEGIN|ROLLBACK)$/.test(sql);
      previous = sql;
      if (counts && isDue()) throw ioError("use the catalog", systemError("SQLITE_FULL"));
      return proceed();
    });
    return failInTurn(script, (_, due) => (isDue = due));
  });

  test("with the power cut at each operation", async () => {
    const run = (await prepare(script))();
    const scratch = quickFolder();
    const readCatalog = () =>
      ["catalog.db", "catalog.db-wal"]
        .filter((name) => existsSync(join(run.folder, name)))
        .map((name) => [name, readFileSync(join(run.folder, name))] as const);
    let syncedCatalog = readCatalog();
    const cuts: { folder: string; allowed: Contents[] }[] = [];
    const cut = () => {
      const folder = join(scratch, String(cuts.length));
      mkdirSync(folder);
      run.directory.copyAfterPowerCut(folder, random);
      for (const [name, bytes] of cuts.length % 2 ? readCatalog() : syncedCatalog)
        writeFileSync(join(folder, name), bytes);
      cuts.push({ folder, allowed: run.allowed });
    };
    let isRunning = true;
    intercept("write", (proceed, _, { durable }) => {
      const result = proceed();
      if (isRunning && durable) syncedCatalog = readCatalog();
      if (isRunning) for (let times = 0; times < 2; times++) cut();
      return result;
    });
    // The other operations leave the disk as it was.
    run.directory.before = (operation) => void (/list|open|read|close/.test(operation) || cut());
    await run.perform();
    for (let times = 0; times < 2; times++) cut();
    isRunning = false;

    expect(cuts.length).toBeGreaterThan(20);
    for (const { folder, allowed } of cuts) {
      await expectRecovery(folder, allowed, { directory: new WatchedDirectory(folder) });
      expectForeignFiles(folder);
    }
  });
});
