import { readGeneration } from "../catalog/catalog.ts";
import { type Connection, isSameFile, statusOf } from "../catalog/connection.ts";
import { quietly } from "../store/io-errors.ts";

/** Some file systems round times to two seconds, so two changes this close may share one. */
const SETTLING_MILLISECONDS = 2500;

/**
 * Tells a reader what has happened to its catalog. Where a catalog has no log, SQLite takes longer over that than a
 * search does. But a writer starts by giving it one, which changes the file, so one look at the file can stand in.
 */
export class CommitWatch {
  readonly #connection: Connection;
  /** Whether the connection is known to have its own log open, so that it will not look for another. */
  #hasLog = false;
  /** When the file had last changed, as of the last look. */
  #changed: number | undefined;
  /** The generation of a catalog that has been without a log, and unchanged, for a while. */
  #generationAtRest: unknown;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#changed = connection.file?.ctimeMs;
    // A fault here will meet the first read too, which knows what to do about it.
    quietly(() => this.#findLog());
  }

  /**
   * Whether the read that has just begun sees one catalog. SQLite looks for a log by name as each read begins, so if
   * the folder was replaced a moment before, it has laid the log of the new catalog over the old one.
   */
  isReadSound(): boolean {
    return this.#hasLog || this.#connection.isInPlace || !this.#connection.hasLog();
  }

  /** Whether the connection may no longer show what the folder holds, so that a new one is needed. */
  isOutdated(): boolean {
    const connection = this.#connection;
    const file = statusOf(connection.path);
    if (!connection.isOpen || !isSameFile(file, connection.file)) return true;
    if (file?.ctimeMs === this.#changed) return false;
    // Without a log, a writer has come or another catalog was copied over this one. With a log, it was checkpointed or,
    // if this process has lost its locks, folded away.
    if (!this.#hasLog || !connection.isInPlace) return true;
    this.#changed = file?.ctimeMs;
    // To a process that has lost its locks, one empty log looks like another, so SQLite would keep the old pages.
    connection.execute("PRAGMA shrink_memory");
    return false;
  }

  /** That of the newest commit, provided that the connection is not outdated. */
  generation(): unknown {
    if (this.#generationAtRest !== undefined) return this.#generationAtRest;
    // Windows may put off noting a change until the file is closed.
    const isSettled = process.platform !== "win32" && Date.now() - (this.#changed ?? 0) > SETTLING_MILLISECONDS;
    const generation = readGeneration(this.#connection);
    if (isSettled && !this.#hasLog && !this.#findLog()) this.#generationAtRest = generation;
    return generation;
  }

  /** Returns whether the connection has any log, be it its own or not. */
  #findLog(): boolean {
    const connection = this.#connection;
    if (!connection.hasLog()) return false;
    this.#hasLog = connection.isInPlace;
    if (this.#hasLog) quietly(() => connection.markLogInUse());
    return true;
  }
}
