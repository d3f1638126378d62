import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { LimnError } from "@limn/base";
import { fileSystemDirectory } from "./directory.ts";
import { attempt, quietly } from "./io-errors.ts";

/** Whether a failure shows that another job has made an index in the folder meanwhile. The files are then its own. */
export function isTakenByAnother(error: unknown): boolean {
  return error instanceof LimnError && /^INDEX_(LOCKED|BUSY|EXISTS)$/.test(error.code);
}

/** The folder for an index that a job is about to make, and the way back if the job fails. */
export class NewFolder {
  readonly #path: string;
  readonly #topmostMade: string | undefined;
  readonly #bystanders: ReadonlySet<string>;

  /** `path` is absolute. */
  constructor(path: string) {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new LimnError("INVALID_ARGUMENT", `${path} is a file. Name a new folder for the index.`);
    }
    this.#path = path;
    this.#topmostMade = makeFolder(path);
    this.#bystanders = new Set(readdirSync(path));
  }

  get wasEmpty(): boolean {
    return this.#bystanders.size === 0;
  }

  /** Removes what was not there before. */
  undo(): void {
    for (const name of readdirSync(this.#path)) {
      if (!this.#bystanders.has(name)) rmSync(join(this.#path, name), { force: true });
    }
    const top = this.#topmostMade;
    if (top === undefined) return;
    // A folder above may have gained the index of a job that runs beside this one.
    for (let path = this.#path; path.length >= top.length && readdirSync(path).length === 0; path = dirname(path)) {
      rmdirSync(path);
    }
  }
}

/** Makes the folder, and syncs the entries that lead to it. Returns the outermost folder that was new. */
export function makeFolder(folder: string): string | undefined {
  const outermost = attempt(`create the folder ${folder}`, () => mkdirSync(folder, { recursive: true }));
  for (let made = folder; outermost && made.length >= outermost.length; made = dirname(made)) {
    quietly(() => fileSystemDirectory(dirname(made)).sync());
  }
  return outermost;
}
