import { statSync } from "node:fs";
import { join } from "node:path";
import { readGeneration } from "../catalog/catalog.ts";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";

/** Some file systems round times to two seconds, so two changes this close may share one. */
const SETTLING_MILLISECONDS = 2500;

/**
 * Finds the newest commit's generation. Where a catalog has no log, SQLite takes longer over that than a search does.
 * But a writer starts by giving it one, which changes the file, so one look at the file's time can stand in.
 */
export class CommitWatch {
  readonly #path: string;
  readonly #connection: Connection;
  /** The file as it was last found at rest. With a log, it can get commits without changing. */
  #rest: { readonly changed: number; readonly hasLog: boolean; readonly generation: unknown } | undefined;

  constructor(folder: string, connection: Connection) {
    this.#path = join(folder, CATALOG_FILE);
    this.#connection = connection;
  }

  generation(): unknown {
    // A log is not folded away while this connection is open.
    if (this.#rest?.hasLog) return readGeneration(this.#connection);
    const changed = this.#lastChange();
    if (this.#rest?.changed === changed) return this.#rest.generation;
    const generation = readGeneration(this.#connection);
    const isSettled = Date.now() - changed > SETTLING_MILLISECONDS;
    this.#rest = isSettled ? { changed, hasLog: this.#connection.hasLog(), generation } : undefined;
    return generation;
  }

  /** NaN where it cannot be known. Windows may put off noting a change until the file is closed. */
  #lastChange(): number {
    try {
      return process.platform === "win32" ? Number.NaN : statSync(this.#path).ctimeMs;
    } catch {
      return Number.NaN;
    }
  }
}
