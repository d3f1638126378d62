import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { corruption, LimnError, lazy, messageOf } from "@limn/base";
import type Database from "better-sqlite3";
import { attempt, ioError, quietly, systemCode } from "../store/io-errors.ts";

export const CATALOG_FILE = "catalog.db";

/** A reader and the writer wait for each other only while the journal changes its mode, or is recovered. */
const BUSY_MILLISECONDS = 10_000;

export const sqlite: () => typeof Database = lazy(() => createRequire(import.meta.url)("better-sqlite3"));

type Parameter = number | string | Uint8Array;
type Statement = Database.Statement<Parameter[]>;

function catalogError(cause: unknown): LimnError {
  const code = systemCode(cause);
  // Every statement is fixed, so a plain error means that a table is not as it was made.
  if (/^SQLITE_(CORRUPT|NOTADB|ERROR|CONSTRAINT_PRIMARYKEY|TOOBIG)/.test(code)) {
    return corruption(CATALOG_FILE, messageOf(cause), { cause });
  }
  if (code.startsWith("SQLITE_BUSY")) {
    return new LimnError("INDEX_BUSY", `Another program holds ${CATALOG_FILE}. Try again when it is done.`, { cause });
  }
  if (code === "SQLITE_READONLY_DIRECTORY") {
    const remedy = "To read it there, open and close it once where it can be written.";
    return new LimnError("IO_ERROR", `${CATALOG_FILE} needs a log, and its folder is read-only. ${remedy}`, { cause });
  }
  return ioError(`use ${CATALOG_FILE}`, cause);
}

function fileNumberOf(path: string): number | undefined {
  return attempt(`find ${CATALOG_FILE}`, () => statSync(path, { throwIfNoEntry: false })?.ino);
}

/** The connections that are open. A program that ends without closing them must not leave a catalog with a log. */
const unclosed: () => Set<Connection> = lazy(() => {
  const connections = new Set<Connection>();
  process.on("exit", () => {
    // They stay open, for a later listener that commits or closes.
    for (const connection of connections) connection.foldLog();
  });
  return connections;
});

/**
 * One connection to a catalog, whose failures are LimnErrors.
 *
 * While it is written, a catalog has a write-ahead log, so that readers and the writer never block each other. The
 * last connection to close folds the log away, since a catalog with one cannot be opened in a read-only folder.
 * The file is never opened but by SQLite: closing any other handle to it would drop this process's locks.
 */
export class Connection {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Statement>();
  readonly #fileNumber: number | undefined;
  #durable: boolean | undefined;

  constructor(path: string, options: { create: boolean }) {
    try {
      // Even a reader asks for write access, to recover after a killed writer. SQLite makes do without it.
      this.#database = new (sqlite())(path, { fileMustExist: !options.create, timeout: BUSY_MILLISECONDS });
    } catch (cause) {
      throw catalogError(cause);
    }
    this.#fileNumber = fileNumberOf(path);
    unclosed().add(this);
  }

  /** The first row as an array, if there is one. */
  row<Row extends unknown[]>(sql: string, ...parameters: Parameter[]): Row | undefined {
    try {
      return this.#statement(sql).get(...parameters) as Row | undefined;
    } catch (cause) {
      throw catalogError(cause);
    }
  }

  value(sql: string, ...parameters: Parameter[]): unknown {
    return this.row(sql, ...parameters)?.[0];
  }

  rows<Row extends unknown[]>(sql: string, ...parameters: Parameter[]): Row[] {
    try {
      return this.#statement(sql).all(...parameters) as Row[];
    } catch (cause) {
      throw catalogError(cause);
    }
  }

  /** Returns how many rows changed. */
  run(sql: string, ...parameters: Parameter[]): number {
    try {
      return this.#statement(sql).run(...parameters).changes;
    } catch (cause) {
      throw catalogError(cause);
    }
  }

  /** For schemas, and for pragmas, which take effect as they are compiled. */
  execute(sql: string): void {
    try {
      this.#database.exec(sql);
    } catch (cause) {
      throw catalogError(cause);
    }
  }

  /** Runs `change` in one transaction. One that is not durable becomes so with the next one that is. */
  write<Result>(change: () => Result, { durable }: { durable: boolean }): Result {
    // SQLite would go on writing to a file that no longer has a name.
    if (fileNumberOf(this.#database.name) !== this.#fileNumber) {
      throw new LimnError(
        "IO_ERROR",
        `${this.#database.name} was removed or replaced while open. Open the index again.`,
      );
    }
    if (durable !== this.#durable) this.execute(`PRAGMA synchronous = ${durable ? "EXTRA" : "NORMAL"}`);
    this.#durable = durable;
    this.run("BEGIN IMMEDIATE");
    try {
      const result = change();
      this.run("COMMIT");
      return result;
    } finally {
      this.endRead();
    }
  }

  /** Runs several reads under one lock, which saves each the system calls of its own. */
  read<Result>(use: () => Result): Result {
    if (this.#database.inTransaction) return use();
    this.beginRead();
    try {
      return use();
    } finally {
      this.endRead();
    }
  }

  /** From the first read until `endRead`, this connection sees one state of the catalog. */
  beginRead(): void {
    this.run("BEGIN");
  }

  endRead(): void {
    if (this.#database.inTransaction) this.run("ROLLBACK");
  }

  useLog(): void {
    // A closing connection can undo the change of mode until a read has opened the log.
    for (let tries = 0; tries < 3 && !this.hasLog(); tries++) this.execute("PRAGMA journal_mode = WAL");
    // fullfsync is for macOS, whose plain fsync stops at the drive's cache.
    this.execute("PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 8388608; PRAGMA cache_size = -4096");
  }

  /** Moves the log into the catalog and empties it, as far as readers allow. */
  checkpoint(): void {
    this.#withoutWaiting("PRAGMA wal_checkpoint(TRUNCATE)");
  }

  /** Replaces all of the catalog at `path` in one transaction, which is not synced. Its readers may stay open. */
  async copyOver(path: string): Promise<void> {
    try {
      await this.#database.backup(path);
    } catch (cause) {
      throw catalogError(cause);
    }
  }

  /** Does away with the log, unless another connection uses it. */
  foldLog(): void {
    this.#durable = undefined;
    quietly(() => {
      this.endRead();
      if (this.hasLog()) this.#withoutWaiting("PRAGMA synchronous = FULL; PRAGMA journal_mode = DELETE");
    });
  }

  close(): void {
    if (!this.#database.open) return;
    this.foldLog();
    this.abandon();
  }

  /** Closes without touching the file. */
  abandon(): void {
    unclosed().delete(this);
    quietly(() => this.#database.close());
  }

  hasLog(): boolean {
    this.value("SELECT 1 FROM sqlite_schema");
    return this.#database.pragma("journal_mode", { simple: true }) === "wal";
  }

  #withoutWaiting(sql: string): void {
    quietly(() => this.execute(`PRAGMA busy_timeout = 0; ${sql}`));
    this.execute(`PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
  }

  #statement(sql: string): Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#database.prepare<Parameter[]>(sql);
      if (statement.reader) statement.raw();
      this.#statements.set(sql, statement);
    }
    return statement;
  }
}
