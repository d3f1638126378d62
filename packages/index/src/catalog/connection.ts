import { closeSync, openSync, realpathSync, type Stats, statSync } from "node:fs";
import { corruption, LimnError, lazy, messageOf, pause } from "@limn/base";
import type Database from "better-sqlite3";
import { ioError, quietly, systemCode } from "../store/io-errors.ts";
import { handleLocks, sqlite } from "./locks.ts";

export const CATALOG_FILE = "catalog.db";

/** A reader and the writer wait for each other only while the journal changes its mode, or is recovered. */
const BUSY_MILLISECONDS = 10_000;
/** A read that holds up a new writer for longer than this is taken for a scan, which may never end. */
const READ_MILLISECONDS = 500;
/** A reader that may not write finds no log for a moment, while a writer that has just opened is making it. */
const WAITS_FOR_LOG = 10;
const WAIT_MILLISECONDS = 10;
/** Each connection to a log holds a shared lock on this byte of the `-shm` file. Who finds none takes the log for stale. */
const LOG_IN_USE_BYTE = 128;
/** A checkpoint must lock this byte of the `-shm` file, and a writer that starts the log afresh must lock the next. */
const CHECKPOINT_BYTE = 123;

/** Only the holder of the write lock may connect to write or to create. */
export type Purpose = "read" | "write" | "create";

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

/** Undefined if the file cannot be reached, for whatever reason. */
export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The system gives no new file the number of one that is still open. */
export function isSameFile(left: Stats | undefined, right: Stats | undefined): boolean {
  return left !== undefined && left.ino === right?.ino && left.dev === right.dev;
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
 * Handles to `-shm` files that closed connections have left, each with its log. Closing one would cost the other
 * connections to that log their locks, so it waits for the last of them.
 */
const idleHandles = new Map<number, Stats | undefined>();

/**
 * One connection to a catalog, whose failures are LimnErrors.
 *
 * While it is written, a catalog has a write-ahead log, so that readers and the writer never block each other. A writer
 * that closes last folds the log away. SQLite finds a log by its name alone, so a connection whose folder has been
 * replaced may meet the log of another catalog. Readers are therefore read-only to SQLite, and a writer checks that
 * both names still lead to its own files.
 */
export class Connection {
  readonly path: string;
  /** The catalog as it was when it was opened. */
  readonly file: Stats | undefined;
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Statement>();
  /** Set once `hasLog` has found one. */
  #log: { readonly path: string; readonly file: Stats | undefined } | undefined;
  /** A handle to the `-shm` file, for a lock that reading the folder does not undo. */
  #logHandle: number | undefined;
  #durable: boolean | undefined;

  constructor(path: string, purpose: Purpose) {
    const before = statusOf(path);
    const options = { readonly: purpose === "read", fileMustExist: purpose !== "create", timeout: BUSY_MILLISECONDS };
    this.path = path;
    // SQLite would share with this connection the `-shm` file of a reader whose log has been folded away.
    for (const other of unclosed()) {
      if (other.#database.readonly && isSameFile(other.file, before) && !other.isInPlace) other.abandon();
    }
    this.#database = this.#attempt(() => new (sqlite())(path, options));
    this.file = before ?? statusOf(path);
    unclosed().add(this);
    // This is for macOS, whose plain fsync stops at the drive's cache. It holds for checkpoints too.
    if (purpose !== "read") this.#database.pragma("fullfsync = ON");
  }

  /** The first row as an array, if there is one. */
  row<Row extends unknown[]>(sql: string, ...parameters: Parameter[]): Row | undefined {
    return this.#attempt(() => this.#statement(sql).get(...parameters) as Row | undefined);
  }

  value(sql: string, ...parameters: Parameter[]): unknown {
    return this.row(sql, ...parameters)?.[0];
  }

  rows<Row extends unknown[]>(sql: string, ...parameters: Parameter[]): Row[] {
    return this.#attempt(() => this.#statement(sql).all(...parameters) as Row[]);
  }

  /** Returns how many rows changed. */
  run(sql: string, ...parameters: Parameter[]): number {
    return this.#attempt(() => this.#statement(sql).run(...parameters).changes);
  }

  /** For schemas, and for pragmas, which take effect as they are compiled. */
  execute(sql: string): void {
    this.#attempt(() => this.#database.exec(sql));
  }

  /** Runs `change` in one transaction. One that is not durable becomes so with the next one that is. */
  write<Result>(change: () => Result, { durable }: { durable: boolean }): Result {
    this.requireInPlace();
    if (durable !== this.#durable) this.execute(`PRAGMA synchronous = ${durable ? "EXTRA" : "NORMAL"}`);
    this.#durable = durable;
    this.run("BEGIN IMMEDIATE");
    try {
      const result = change();
      this.run("COMMIT");
      // What went to a file without a name must not be acknowledged.
      this.requireInPlace();
      return result;
    } finally {
      this.endRead();
    }
  }

  /** Whether the names of the catalog and its log still lead to the files that this connection has open. */
  get isInPlace(): boolean {
    const log = this.#log;
    return isSameFile(statusOf(this.path), this.file) && (!log || isSameFile(statusOf(log.path), log.file));
  }

  get isOpen(): boolean {
    return this.#database.open;
  }

  requireInPlace(): void {
    if (this.isInPlace) return;
    throw new LimnError("IO_ERROR", `${this.path} was removed or replaced while open. Open the index again.`);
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

  /** Gives the catalog a log. Returns false if a long read keeps it from changing. */
  useLog(): boolean {
    try {
      // A closing connection can undo the change of mode until a read has opened the log.
      for (let tries = 0; tries < 3 && !this.hasLog(); tries++) this.#waiting(READ_MILLISECONDS, "journal_mode = WAL");
    } catch (error) {
      if (systemCode(error) === "INDEX_BUSY") return false;
      throw error;
    }
    if (!this.hasLog()) throw ioError(`use ${CATALOG_FILE}`, new Error("its file system cannot keep a log for it"));
    this.execute("PRAGMA journal_size_limit = 8388608; PRAGMA cache_size = -4096");
    this.markLogInUse();
    return true;
  }

  /** Moves the log into the catalog and empties it, as far as readers allow. */
  checkpoint(): void {
    quietly(() => this.#waiting(0, "wal_checkpoint(TRUNCATE)"));
  }

  /** Replaces all of the catalog at `path` in one transaction, which is not synced. Its readers may stay open. */
  async copyOver(path: string): Promise<void> {
    try {
      await this.#database.backup(path);
    } catch (cause) {
      throw catalogError(cause);
    }
  }

  /** Does away with the log or, if a reader is using it, empties it. */
  foldLog(): void {
    this.#durable = undefined;
    quietly(() => {
      this.endRead();
      if (this.#database.readonly || !this.isInPlace || !this.hasLog()) return;
      this.#unmarkLog();
      this.execute("PRAGMA synchronous = FULL");
      if (quietly(() => this.#waiting(0, "journal_mode = DELETE"))) this.#log = undefined;
      else this.checkpoint();
    });
  }

  close(): void {
    if (!this.#database.open) return;
    this.foldLog();
    this.abandon();
  }

  /** Closes without changing the mode of the journal. */
  abandon(): void {
    unclosed().delete(this);
    quietly(() => this.#database.close());
    quietly(() => this.#unmarkLog());
    if (this.#logHandle !== undefined) idleHandles.set(this.#logHandle, this.#log?.file);
    this.#logHandle = undefined;
    for (const [handle, log] of idleHandles) {
      if ([...unclosed()].some((other) => isSameFile(other.#log?.file, log))) continue;
      idleHandles.delete(handle);
      closeSync(handle);
    }
  }

  hasLog(): boolean {
    if (this.#log) return true;
    this.value("SELECT 1 FROM sqlite_schema");
    if (this.#database.pragma("journal_mode", { simple: true }) !== "wal") return false;
    const path = `${this.#attempt(() => realpathSync(this.path))}-wal`;
    this.#log = { path, file: statusOf(path) };
    return true;
  }

  /**
   * Keeps writers from overwriting what a long read needs, even if this process loses its POSIX locks. That happens
   * whenever another of its threads closes the same index.
   */
  holdLogForScan(): void {
    this.markLogInUse();
    const locks = handleLocks();
    if (!locks || this.#logHandle === undefined) return;
    for (let waited = 0; waited < BUSY_MILLISECONDS; waited += WAIT_MILLISECONDS, pause(WAIT_MILLISECONDS)) {
      if (locks.tryLock(this.#logHandle, CHECKPOINT_BYTE, 2, { shared: true })) return;
    }
  }

  /**
   * Keeps other processes from taking the `-shm` file for stale and emptying it, even if this one loses its POSIX locks.
   * It throws in a process that may not write that file. There SQLite has not rebuilt what a power cut left in it, and
   * a writer that trusted it would lose commits.
   */
  markLogInUse(): void {
    const locks = this.#logHandle === undefined && this.hasLog() && handleLocks();
    if (!locks) return;
    const [idle] = [...idleHandles].find(([, log]) => isSameFile(log, this.#log?.file)) ?? [];
    this.#logHandle = idle ?? this.#attempt(() => openSync(`${realpathSync(this.path)}-shm`, "r+"));
    idleHandles.delete(this.#logHandle);
    locks.tryLock(this.#logHandle, LOG_IN_USE_BYTE, 1, { shared: true });
  }

  /** The handle may outlive this connection, and its locks would keep the writer from removing the log. */
  #unmarkLog(): void {
    const locks = this.#logHandle !== undefined && handleLocks();
    if (locks) locks.unlock(this.#logHandle as number, CHECKPOINT_BYTE, LOG_IN_USE_BYTE + 1 - CHECKPOINT_BYTE);
  }

  #waiting(milliseconds: number, pragma: string): void {
    try {
      this.execute(`PRAGMA busy_timeout = ${milliseconds}; PRAGMA ${pragma}`);
    } finally {
      this.execute(`PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
    }
  }

  #attempt<Result>(operation: () => Result): Result {
    for (let tries = 0; ; tries++) {
      try {
        return operation();
      } catch (cause) {
        const code = systemCode(cause);
        const mayPass = /^SQLITE_(CANTOPEN|READONLY_(DIRECTORY|RECOVERY|CANTINIT|ROLLBACK))$/.test(code);
        if (!mayPass || tries === WAITS_FOR_LOG || !this.isInPlace) throw catalogError(cause);
        if (code === "SQLITE_READONLY_ROLLBACK") rollBackJournal(this.path);
        else pause(WAIT_MILLISECONDS);
      }
    }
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

/** Undoes a change of the journal's mode that was cut short. Only a connection that may write can do that. */
function rollBackJournal(path: string): void {
  let database: Database.Database | undefined;
  quietly(() => {
    database = new (sqlite())(path, { fileMustExist: true, timeout: BUSY_MILLISECONDS });
    database.exec("PRAGMA fullfsync = ON; SELECT 1 FROM sqlite_schema");
  });
  database?.close();
}
