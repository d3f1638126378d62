// Real processes that write, read, copy, rename, rebuild and die, in a seeded order.
import { readdirSync, renameSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { checkIndex } from "@limn/limn";
import { expect, test } from "vitest";
import { withIndex } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { Actor } from "./support/children.ts";
import { newFolder } from "./support/sample.ts";
import { SCHEMA } from "./support/script.ts";

const sorted = (ids: Iterable<string>) => [...ids].sort();
const idsIn = (folder: string) =>
  withIndex(folder, { readonly: true }, (index) => sorted(Array.from(index.documents(), ({ id }) => id)));

class Scene {
  readonly folder = newFolder();
  readonly random = new Random(SEED);
  readonly readers = [new Actor(), new Actor()];
  /** What the commits that have returned hold. */
  committed = new Set<string>();
  writer = new Actor();
  isWriting = false;
  #other = new Actor();
  #scan: { reader: Actor; ids: string[] } | undefined;
  #ids = 0;

  async write() {
    if (!this.isWriting) await this.writer.call("open", this.folder, { schema: SCHEMA });
    this.isWriting = true;
    const puts = this.random.list(1, 4, () => `n${this.#ids++}`.padEnd(this.random.int(6, 7), "x"));
    const deletes = [...this.committed].filter(() => this.random.chance(0.1));
    await this.writer.call("commit", puts, deletes);
    for (const id of puts) this.committed.add(id);
    for (const id of deletes) this.committed.delete(id);
  }

  readonly steps = {
    commit: () => this.write(),
    optimize: () => this.write().then(() => this.writer.call("optimize")),
    close: async () => {
      await this.writer.call("close");
      this.isWriting = false;
    },
    kill: async () => {
      await this.writer.kill();
      [this.writer, this.isWriting] = [new Actor(), false];
    },
    killInCommit: async () => {
      await this.write();
      const { writer } = this;
      const prefix = `c${this.#ids++}`;
      const ending = writer.call("churn", prefix).catch(({ code }) => code);
      // Readers come and go while it commits.
      for (let turn = this.random.int(0, 4); turn > 0; turn--, await sleep(this.random.int(0, 3))) idsIn(this.folder);
      await this.steps.kill();
      expect(await ending).toBe("SIGKILL");
      const unsure = `${prefix}-${writer.acknowledged.length}`;
      for (const id of writer.acknowledged) this.committed.add(id);
      if (idsIn(this.folder).includes(unsure)) this.committed.add(unsure);
    },
    secondWriter: async () => {
      await this.write();
      await expect(this.#other.call("open", this.folder, {})).rejects.toMatchObject({ code: "INDEX_LOCKED" });
    },
    copy: async () => {
      await this.write();
      await this.writer.call("copy", this.folder, `${this.folder}-copy`);
      expect(idsIn(`${this.folder}-copy`)).toEqual(sorted(this.committed));
      rmSync(`${this.folder}-copy`, { recursive: true });
    },
    readFiles: async () => {
      // A scan needs its locks, and is the one thing that a reader can spoil for itself.
      const reader = this.random.pick(this.readers.filter((reader) => reader !== this.#scan?.reader));
      await reader.call("readFiles", this.folder).catch(({ code }) => expect(code).toBe("ENOENT"));
    },
    rebuild: async () => {
      const hadWriter = this.isWriting;
      const old = `${this.folder}-old`;
      renameSync(this.folder, old);
      expect(idsIn(old)).toEqual(sorted(this.committed));
      if (this.random.chance(0.5)) rmSync(old, { recursive: true, maxRetries: 5 });
      for (const reader of this.readers.filter(() => this.random.chance(0.5))) {
        // One that has missed a commit can no longer reach its files.
        await reader.call("ids").catch(({ code }) => expect(code).toBe("INDEX_NOT_FOUND"));
      }
      [this.writer, this.#other, this.isWriting, this.committed] = [this.#other, this.writer, false, new Set()];
      await this.write();
      if (hadWriter) await expect(this.#other.call("commit", ["late"])).rejects.toMatchObject({ code: "IO_ERROR" });
      await this.#other.call("close").catch(({ code }) => expect(code).toBe("IO_ERROR"));
      rmSync(old, { recursive: true, force: true });
    },
    replaceReader: async () => {
      const at = this.random.int(0, 1);
      if (this.readers[at] === this.#scan?.reader) return;
      if (this.random.chance(0.7)) await this.readers[at].call("close");
      else await this.readers.splice(at, 1, new Actor())[0].kill();
      await this.readers[at].call("open", this.folder, { readonly: true });
    },
    scan: async () => {
      const scan = this.#scan;
      if (scan) expect(sorted(await scan.reader.call("finishScan"))).toEqual(scan.ids);
      this.#scan = scan ? undefined : { reader: this.random.pick(this.readers), ids: sorted(this.committed) };
      await this.#scan?.reader.call("startScan");
    },
  };
}

test.runIf(process.platform === "linux")(
  "every acknowledged commit is there after each step",
  async () => {
    const scene = new Scene();
    const { folder, random, readers, steps } = scene;
    await scene.write();
    for (const reader of readers) await reader.call("open", folder, { readonly: true });
    const history: string[] = [];
    for (let round = 0; round < rounds(100); round++) {
      const step = random.pick([...Object.keys(steps), "commit", "close"]);
      history.push(step);
      await steps[step]();
      const context = `round ${round}, after ${history.slice(-8)}, with ${readdirSync(folder)}`;
      const expected = sorted(scene.committed);
      // A look at each step would hide what happens to a reader that has missed several.
      for (const reader of readers) {
        if (random.chance(0.6)) expect(sorted(await reader.call("ids")), context).toEqual(expected);
      }
      expect(idsIn(folder), context).toEqual(expected);
    }
    expect((await checkIndex(folder)).problems).toEqual([]);
  },
  rounds(120_000),
);
