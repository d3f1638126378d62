import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { LimnError, throwIfAborted } from "@limn/base";
import { connectToWrite, createCatalog, readState, requireGeneration, writeState } from "../catalog/catalog.ts";
import { CATALOG_FILE, Connection, statusOf } from "../catalog/connection.ts";
import { LOCK_FILE, takeWriteLock } from "../catalog/locks.ts";
import { type IndexDefinition, Schema } from "../schema/schema.ts";
import { newTag, parseFileName } from "../segment/segment-info.ts";
import { type IndexSettings, storeOf } from "../settings.ts";
import { runInSlices, type Steps } from "../steps.ts";
import type { Directory } from "../store/directory.ts";
import { withOperations } from "../store/directory.ts";
import { attempt, quietly } from "../store/io-errors.ts";
import { isTakenByAnother, NewFolder } from "../store/new-folder.ts";
import { IndexWriter } from "../writer/index-writer.ts";

const STAGED_FILE = `${CATALOG_FILE}.new`;
const SQLITE_SUFFIXES = ["", "-journal", "-wal", "-shm"];

export interface Staging extends IndexDefinition {
  /** An earlier format to mark the index with. `fill` may then only copy what is in that format. */
  readonly version?: number | undefined;
  readonly settings: IndexSettings;
  readonly signal?: AbortSignal | undefined;
  fill(writer: IndexWriter): Steps;
}

/**
 * Builds a whole index under another catalog's name and then puts that in place, so that an interrupted job never
 * leaves an index that looks complete. The caller holds the lock. Returns the number of documents.
 */
export async function stageIndex(folder: string, tag: string, firstSegment: number, staging: Staging): Promise<number> {
  const store = storeOf(folder, staging.settings);
  const { directory } = store;
  const staged = join(folder, STAGED_FILE);
  const isNew = (file: string): boolean =>
    parseFileName(file)?.tag === tag && (parseFileName(file)?.number ?? 0) >= firstSegment;
  const removeSegments = (which: (file: string) => boolean): void => {
    quietly(() =>
      directory
        .list()
        .filter(which)
        .map((file) => quietly(() => directory.remove(file))),
    );
  };

  let documents: number;
  try {
    removeStaged(folder);
    const connection = createCatalog(staged, staging, tag, firstSegment);
    try {
      const schema = new Schema(staging.schema, staging.settings.analyzers, staging.language);
      // The staged writer must not take the segments of the index that it replaces for orphans.
      const own = withOperations(directory, { list: () => directory.list().filter(isNew) });
      documents = await fill(
        new IndexWriter(connection, { ...store, directory: own }, schema, staging.settings),
        staging,
      );
      const { version } = staging;
      if (version)
        connection.write(() => writeState(connection, { ...readState(connection), version }), { durable: true });
    } finally {
      connection.close();
    }
  } catch (error) {
    quietly(() => removeStaged(folder));
    removeSegments(isNew);
    throw error;
  }
  try {
    // If this fails, either catalog may be in force, so the segments of both stay.
    await installCatalog(staged, folder, directory);
  } finally {
    quietly(() => removeStaged(folder));
  }
  removeSegments((file) => parseFileName(file)?.tag === tag && !isNew(file));
  return documents;
}

export function removeStaged(folder: string): void {
  for (const suffix of SQLITE_SUFFIXES) {
    const path = join(folder, STAGED_FILE + suffix);
    attempt(`remove ${path}`, () => rmSync(path, { force: true }));
  }
}

async function fill(writer: IndexWriter, staging: Staging): Promise<number> {
  const between = (): void => throwIfAborted(staging.signal, "Nothing was made.");
  try {
    await runInSlices(staging.fill(writer), between);
    await runInSlices(writer.chain.flush(false), between);
    await writer.finishMerges(between);
    between();
    writer.close();
    return writer.snapshot.documentCount;
  } finally {
    writer.abandon();
  }
}

/** Stages an index in a folder that is empty or new. If that fails, the folder is left as it was. */
export async function stageNewIndex(folder: string, staging: Staging): Promise<number> {
  const refuseIfUsed = (): void => {
    const names = statusOf(folder)?.isDirectory() ? attempt(`list ${folder}`, () => readdirSync(folder)) : [];
    if (names.every((name) => name === LOCK_FILE)) return;
    throw new LimnError("INDEX_EXISTS", `${folder} is not empty. Choose an empty or new folder.`);
  };
  refuseIfUsed();
  const made = new NewFolder(folder);
  try {
    const lock = takeWriteLock(folder, 0);
    try {
      refuseIfUsed();
      return await stageIndex(folder, newTag(), 0, staging);
    } finally {
      lock.close();
    }
  } catch (error) {
    if (!isTakenByAnother(error)) quietly(() => made.undo());
    throw error;
  }
}

/** Makes the closed catalog at `staged` that of the folder, durably and in one step. */
async function installCatalog(staged: string, folder: string, directory: Directory): Promise<void> {
  const path = join(folder, CATALOG_FILE);
  if (existsSync(path)) return overwrite(staged, folder);
  attempt(`create ${CATALOG_FILE}`, () => renameSync(staged, path));
  attempt("sync the index folder", () => directory.sync());
}

/**
 * A rename would leave open readers with the old file and, since SQLite finds a log by its name, with the new
 * file's log, which they would then destroy. To them this is one more commit.
 */
async function overwrite(staged: string, folder: string): Promise<void> {
  const target = connectToWrite(folder);
  let source: Connection | undefined;
  try {
    const copy = new Connection(staged, "write");
    source = copy;
    const state = { ...readState(copy), generation: readState(target).generation + 1 };
    copy.write(() => writeState(copy, state), { durable: false });
    await copy.copyOver(join(folder, CATALOG_FILE));
    const confirm = (): void => {
      // SQLite's backup reports no error if it finds the catalog busy, so check that the copy has arrived.
      requireGeneration(target, state.generation);
      writeState(target, { ...state, generation: state.generation + 1 });
    };
    target.write(confirm, { durable: true });
  } finally {
    source?.abandon();
    target.close();
  }
}
