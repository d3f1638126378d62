import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { LimnError } from "@limn/base";
import { isWithin } from "./files/walk.ts";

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
    this.#topmostMade = mkdirSync(path, { recursive: true });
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
    for (let path = this.#path; isWithin(path, top) && readdirSync(path).length === 0; path = dirname(path)) {
      rmdirSync(path);
    }
  }
}

/**
 * Runs a job that makes an index in `path`, and leaves nothing of it if it fails or is interrupted. An interrupted job
 * is only given up on, so the process must end before its event loop turns again.
 */
export async function makingIndex<Result>(
  path: string,
  signal: AbortSignal,
  job: () => Promise<Result>,
): Promise<Result> {
  const folder = new NewFolder(path);
  // The job will refuse such a folder, and whatever appears there meanwhile is not its own.
  if (!folder.wasEmpty) return job();
  const interrupt = new Promise<never>((_, reject) => {
    signal.addEventListener("abort", () => reject(new LimnError("ABORTED", "Interrupted. Nothing was made.")));
  });
  try {
    return await Promise.race([job(), interrupt]);
  } catch (error) {
    if (!isTakenByAnother(error)) folder.undo();
    throw error;
  }
}
