import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { LimnError } from "@limn/base";
import type { SchemaDefinition } from "@limn/index";
import { isTakenByAnother, NewFolder } from "@limn/index";
import { type Index, type OpenOptions, openIndex } from "@limn/limn";

/** The real path of something that may not exist yet. */
function futureRealPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(futureRealPath(dirname(path)), basename(path));
}

/** The index that a job writes to. If the job made it and then fails, nothing of it is left. */
export class Target {
  readonly realPath: string;
  /** Undefined until there is an index. */
  index: Index | undefined;
  readonly #folder: string;
  readonly #options: OpenOptions;
  #made: NewFolder | undefined;

  constructor(folder: string, options: OpenOptions) {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
      const usage = `The index's folder comes first: limn index DIR ${folder}`;
      throw new LimnError("INVALID_ARGUMENT", `${folder} is a file. ${usage}`);
    }
    this.#folder = folder;
    this.#options = options;
    this.realPath = futureRealPath(resolve(folder));
    try {
      this.index = openIndex(folder, options);
    } catch (error) {
      if (!(error instanceof LimnError) || error.code !== "INDEX_NOT_FOUND") throw error;
    }
  }

  /** From now on the index stays, whatever fails. */
  keep(): void {
    this.#made = undefined;
  }

  get isNewAmongOtherFiles(): boolean {
    return this.#made?.wasEmpty === false;
  }

  /** Creates the index, or adds fields to it. */
  open(schema: SchemaDefinition, language: string | undefined): Index {
    if (this.index) this.index.close();
    else this.#made = new NewFolder(this.realPath);
    this.index = undefined;
    try {
      this.index = openIndex(this.#folder, { ...this.#options, schema, language });
    } catch (error) {
      // A new index cannot differ from its own schema, so that too shows another job's work.
      if (isTakenByAnother(error) || (error as LimnError).code === "SCHEMA_MISMATCH") this.#made = undefined;
      throw error;
    }
    if (this.index.stats().documents > 0) this.#made = undefined;
    return this.index;
  }

  abandon(): void {
    this.index?.rollback();
    this.index?.close();
    this.#made?.undo();
  }
}
