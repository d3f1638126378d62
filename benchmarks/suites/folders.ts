import { closeSync, cpSync, fsyncSync, mkdirSync, openSync, readdirSync, readSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { CACHE } from "../paths.ts";

function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
}

export function folderBytes(folder: string): number {
  return filesIn(folder).reduce((sum, path) => sum + statSync(path).size, 0);
}

/** A virtual machine may drop idle files from its cache, and whichever engine was built first would then wait for the disk. */
export function readIntoCache(folder: string): void {
  const buffer = Buffer.alloc(2 ** 20);
  for (const path of filesIn(folder)) {
    const file = openSync(path, "r");
    while (readSync(file, buffer) > 0);
    closeSync(file);
  }
}

/** Lends an empty folder on the same disk as the indexes, and removes it afterwards. */
export function withScratch<Result>(use: (folder: string) => Result): Result {
  const folder = join(CACHE, `scratch-${process.pid}`);
  mkdirSync(folder, { recursive: true });
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Syncs the copy, so that the first commit to it does not pay for that. */
export function copyDurably(from: string, to: string): void {
  cpSync(from, to, { recursive: true });
  for (const path of filesIn(to)) {
    const file = openSync(path, "r+");
    fsyncSync(file);
    closeSync(file);
  }
}
