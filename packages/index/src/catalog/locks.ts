// SQLite takes POSIX locks, and a process loses all of those on a file when it closes any handle to that file. So an
// app that copies or merely reads its own index folder would let other processes believe that the writer has gone.
// Linux also has locks that belong to one handle, and Limn doubles its long-lived locks with those.
import { closeSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { LimnError, lazy, lazyDependency, pause } from "@limn/base";
import type Database from "better-sqlite3";
import { ioError, systemCode } from "../store/io-errors.ts";

export const LOCK_FILE = "write.lock";

/** SQLite's own locks lie a gigabyte into the file, so this byte is free. */
const WRITER_BYTE = 0;
const POLL_MILLISECONDS = 20;

export const sqlite: () => typeof Database = lazyDependency("better-sqlite3", () => {
  const library: typeof Database = createRequire(import.meta.url)("better-sqlite3");
  // The native part is loaded only with the first database.
  new library(":memory:").close();
  return library;
});

interface HandleLocks {
  tryLock(handle: number, offset: number, length: number, options?: { shared: boolean }): boolean;
  unlock(handle: number, offset: number, length: number): void;
}

/**
 * False where the system has no such locks, or the addon has no build for it. Its version is pinned, because 1.6.0
 * crashes Node 20 as it loads.
 */
export const handleLocks: () => HandleLocks | false = lazy(() => {
  try {
    return process.platform === "linux" && createRequire(import.meta.url)("fs-native-extensions");
  } catch {
    return false;
  }
});

export interface WriteLock {
  close(): void;
}

/**
 * Takes SQLite's exclusive lock on an empty database. The system releases it when the process dies, so it is never
 * stale. It is not the catalog's own lock, since that one ends with each commit.
 */
export function takeWriteLock(folder: string, waitMilliseconds: number): WriteLock {
  const path = join(folder, LOCK_FILE);
  const deadline = performance.now() + waitMilliseconds;
  let database: Database.Database | undefined;
  let handle: number | undefined;
  const close = (): void => {
    if (handle !== undefined) closeSync(handle);
    handle = undefined;
    database?.close();
  };
  try {
    database = new (sqlite())(path, { timeout: Math.min(Math.ceil(waitMilliseconds), 2 ** 31 - 1) });
    // On a file that it may only read, SQLite begins without locking. The write, never committed, then fails.
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE; PRAGMA user_version = 0");
    const locks = handleLocks();
    if (!locks) return { close };
    handle = openSync(path, "r+");
    for (; !locks.tryLock(handle, WRITER_BYTE, 1); pause(POLL_MILLISECONDS)) {
      if (performance.now() >= deadline) throw locked(folder);
    }
    return { close };
  } catch (cause) {
    close();
    throw systemCode(cause).startsWith("SQLITE_BUSY") ? locked(folder) : ioError(`lock the index in ${folder}`, cause);
  }
}

function locked(folder: string): LimnError {
  return new LimnError(
    "INDEX_LOCKED",
    `Another writer has the index in ${folder} open. Close it, wait with \`lockTimeout\`, or open with \`readonly: true\`.`,
  );
}
