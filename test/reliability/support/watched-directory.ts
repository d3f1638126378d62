import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Directory, fileSystemDirectory, type InputFile, type OutputFile } from "@limn/index";
import type { Random } from "../../support/random.ts";

export type Operation = "list" | "create" | "open" | "remove" | "syncFolder" | "write" | "sync" | "read" | "close";

export const systemError = (code: string) => Object.assign(new Error(`${code}: injected`), { code });

/**
 * A real folder that reports each operation to `before`, which may throw, and keeps track of what a power cut would
 * spare. It does not really sync, which keeps thousands of runs quick.
 */
export class WatchedDirectory implements Directory {
  before: (operation: Operation, name: string) => void = () => {};
  /** How many of the bytes offered a read or write takes. */
  portion = (length: number) => length;
  bytesWritten = 0;
  bytesRead = 0;
  /** The number of handles, by file. */
  readonly handles = new Map<string, number>();
  readonly #folder: string;
  readonly #real: Directory;
  readonly #syncedLengths = new Map<string, number>();
  readonly #unsyncedEntries = new Set<string>();
  readonly #unsyncedRemovals = new Map<string, Buffer>();

  constructor(folder: string) {
    this.#folder = folder;
    this.#real = fileSystemDirectory(folder);
  }

  list() {
    this.before("list", "");
    return this.#real.list();
  }

  create(name: string): OutputFile {
    this.before("create", name);
    const file = this.#real.create(name);
    let length = 0;
    this.#syncedLengths.set(name, 0);
    this.#unsyncedEntries.add(name);
    return {
      write: (bytes) => {
        this.before("write", name);
        const count = file.write(bytes.subarray(0, this.portion(bytes.length)));
        length += count;
        this.bytesWritten += count;
        return count;
      },
      sync: () => {
        this.before("sync", name);
        this.#syncedLengths.set(name, length);
      },
      close: this.#closer(name, file),
    };
  }

  open(name: string): InputFile {
    this.before("open", name);
    const file = this.#real.open(name);
    return {
      length: file.length,
      read: (offset, target) => {
        this.before("read", name);
        const count = file.read(offset, target.subarray(0, this.portion(target.length)));
        this.bytesRead += count;
        return count;
      },
      close: this.#closer(name, file),
    };
  }

  remove(name: string) {
    this.before("remove", name);
    this.#unsyncedRemovals.set(name, readFileSync(join(this.#folder, name)));
    this.#real.remove(name);
  }

  sync() {
    this.before("syncFolder", "");
    this.#unsyncedEntries.clear();
    this.#unsyncedRemovals.clear();
  }

  /** Writes into `target` what a power cut at this moment might leave of all files but the catalog's. */
  copyAfterPowerCut(target: string, random: Random): void {
    const present = this.#real.list().filter((name) => !/^catalog\.db(-|$)/.test(name));
    for (const name of [...present, ...this.#unsyncedRemovals.keys()]) {
      const isUnsure = this.#unsyncedEntries.has(name) || this.#unsyncedRemovals.has(name);
      if (isUnsure && random.chance(0.5)) continue;
      const bytes = Buffer.from(this.#unsyncedRemovals.get(name) ?? readFileSync(join(this.#folder, name)));
      const synced = this.#syncedLengths.get(name) ?? bytes.length;
      for (let at = synced; at < bytes.length; at += random.int(1, 40)) bytes[at] = random.int(0, 255);
      writeFileSync(
        join(target, name),
        random.chance(0.5) ? bytes : bytes.subarray(0, random.int(synced, bytes.length)),
      );
    }
  }

  /** As with the system's own, a close that fails has still released the handle. */
  #closer(name: string, file: { close(): void }) {
    const count = (change: number) => this.handles.set(name, (this.handles.get(name) ?? 0) + change);
    count(1);
    return () => {
      file.close();
      count(-1);
      this.before("close", name);
    };
  }
}
