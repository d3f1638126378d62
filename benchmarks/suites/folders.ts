import { closeSync, cpSync, fsyncSync, mkdirSync, openSync, readdirSync, rmSync, statSync } from "node:fs";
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
