import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { LimnError } from "@limn/base";
import { createCatalog } from "../catalog/catalog.ts";
import { CATALOG_FILE } from "../catalog/connection.ts";
import { LOCK_FILE, takeWriteLock } from "../catalog/locks.ts";
import { Schema, type StoredSchema } from "../schema/schema.ts";
import { newTag, parseFileName } from "../segment/segment-info.ts";
import { type IndexSettings, storeOf } from "../settings.ts";
import { runInSlices, type Steps } from "../steps.ts";
import { withOperations } from "../store/directory.ts";
import { attempt, quietly } from "../store/io-errors.ts";
import { IndexWriter } from "../writer/index-writer.ts";
import { makeFolder } from "../writer/open-writer.ts";
import { installCatalog } from "./install-catalog.ts";

const STAGED_FILE = `${CATALOG_FILE}.new`;
const SQLITE_SUFFIXES = ["", "-journal", "-wal", "-shm"];

export interface Staging {
  readonly schema: StoredSchema;
  readonly settings: IndexSettings;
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
    const connection = createCatalog(staged, staging.schema, tag, firstSegment);
    try {
      const schema = new Schema(staging.schema, staging.settings.analyzers);
      // The staged writer must not take the segments of the index that it replaces for orphans.
      const own = withOperations(directory, { list: () => directory.list().filter(isNew) });
      documents = await fill(
        new IndexWriter(connection, { ...store, directory: own }, schema, staging.settings),
        staging,
      );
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
  try {
    await runInSlices(staging.fill(writer));
    await runInSlices(writer.intake.flush(false));
    await writer.finishMerges(() => {});
    writer.close();
    return writer.snapshot.documentCount;
  } finally {
    writer.abandon();
  }
}

/** Stages an index in a folder that is empty or new. */
export async function stageNewIndex(folder: string, staging: Staging): Promise<number> {
  const refuseIfUsed = (): void => {
    const names = existsSync(folder) ? attempt(`list ${folder}`, () => readdirSync(folder)) : [];
    if (names.every((name) => name === LOCK_FILE)) return;
    throw new LimnError("INDEX_EXISTS", `${folder} is not empty. Choose an empty or new folder.`);
  };
  refuseIfUsed();
  makeFolder(folder);
  const lock = takeWriteLock(folder, 0);
  try {
    refuseIfUsed();
    return await stageIndex(folder, newTag(), 0, staging);
  } finally {
    lock.close();
  }
}
