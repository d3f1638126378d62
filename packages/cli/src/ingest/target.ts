import { existsSync, mkdirSync, readdirSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { LimnError } from "@limn/codec";
import type { SchemaDefinition } from "@limn/index";
import { type Index, type OpenOptions, openIndex } from "@limn/limn";
import { isWithin } from "../files/walk.ts";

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
  #made: { topFolder: string | undefined; bystanders: Set<string> } | undefined;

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

  get isNew(): boolean {
    return this.#made !== undefined;
  }

  /** Creates the index, or adds fields to it. */
  open(schema: SchemaDefinition): Index {
    if (this.index) this.index.close();
    else {
      const topFolder = mkdirSync(this.realPath, { recursive: true });
      this.#made = { topFolder, bystanders: new Set(readdirSync(this.realPath)) };
    }
    this.index = undefined;
    try {
      this.index = openIndex(this.#folder, { ...this.#options, schema });
    } catch (error) {
      // Another job may have made the index in the meantime, and then the files are its own.
      if (error instanceof LimnError && /^(INDEX_LOCKED|INDEX_BUSY|SCHEMA_MISMATCH)$/.test(error.code)) {
        this.#made = undefined;
      }
      throw error;
    }
    if (this.index.stats().documents > 0) this.#made = undefined;
    return this.index;
  }

  abandon(): void {
    this.index?.rollback();
    this.index?.close();
    if (!this.#made) return;
    const { topFolder, bystanders } = this.#made;
    for (const name of readdirSync(this.realPath)) {
      if (!bystanders.has(name)) rmSync(join(this.realPath, name), { force: true });
    }
    if (topFolder === undefined) return;
    // A folder above may have gained the index of a job that runs beside this one.
    for (let path = this.realPath; isWithin(path, topFolder) && readdirSync(path).length === 0; path = dirname(path)) {
      rmdirSync(path);
    }
  }
}
