import { join } from "node:path";
import { LimnError } from "@limn/base";
import type Database from "better-sqlite3";
import { ioError, systemCode } from "../store/io-errors.ts";
import { sqlite } from "./connection.ts";

export const LOCK_FILE = "write.lock";

export interface WriteLock {
  close(): void;
}

/**
 * Takes SQLite's exclusive lock on an empty database. The system releases it when the process dies, so it is never
 * stale. It is not the catalog's own lock, since that one ends with each commit.
 */
export function takeWriteLock(folder: string, waitMilliseconds: number): WriteLock {
  let database: Database.Database | undefined;
  try {
    database = new (sqlite())(join(folder, LOCK_FILE), { timeout: Math.min(Math.ceil(waitMilliseconds), 2 ** 31 - 1) });
    // On a file that it may only read, SQLite begins without locking. The write, never committed, then fails.
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE; PRAGMA user_version = 0");
    return database;
  } catch (cause) {
    database?.close();
    if (!systemCode(cause).startsWith("SQLITE_BUSY")) throw ioError(`lock the index in ${folder}`, cause);
    throw new LimnError(
      "INDEX_LOCKED",
      `Another writer has the index in ${folder} open. Close it, wait with \`lockTimeout\`, or open with \`readonly: true\`.`,
    );
  }
}
