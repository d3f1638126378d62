import { join } from "node:path";
import { connect, connectToExisting, connectToWrite, createCatalog, readState } from "../catalog/catalog.ts";
import { CATALOG_FILE, type Connection } from "../catalog/connection.ts";
import { takeWriteLock } from "../catalog/locks.ts";
import { extendDefinition, type IndexDefinition, Schema, type WantedDefinition } from "../schema/schema.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { newTag } from "../segment/segment-info.ts";
import { type IndexSettings, storeOf } from "../settings.ts";
import { type Directory, withOperations } from "../store/directory.ts";
import { makeFolder } from "../store/new-folder.ts";
import { IndexWriter } from "./index-writer.ts";

export interface OpenWriter {
  readonly writer: IndexWriter;
  /** Gives up the catalog and the lock. Call it once the writer is closed. */
  release(): void;
}

/** `folder` must be absolute. Creates the index if there is none and `wanted` has a schema. */
export function openWriter(folder: string, wanted: WantedDefinition, settings: IndexSettings): OpenWriter {
  // Whatever can be refused is refused before a folder or a lock file is made.
  const fresh =
    wanted.schema === undefined ? undefined : extendDefinition({ schema: [], language: wanted.language }, wanted);
  if (fresh) new Schema(fresh.schema, settings.analyzers).requireAnalyzers();
  (fresh ? connect(folder) : connectToExisting(folder))?.abandon();
  makeFolder(folder);

  const lock = takeWriteLock(folder, settings.lockTimeout ?? 0);
  let connection: Connection | undefined;
  const release = (): void => {
    connection?.close();
    lock.close();
  };
  try {
    const definition = extendDefinition(storedDefinition(folder, fresh), wanted);
    const schema = new Schema(definition.schema, settings.analyzers, definition.language).requireAnalyzers();
    connection = connectToWrite(folder);
    return { writer: new IndexWriter(connection, ownStore(folder, settings, connection), schema, settings), release };
  } catch (error) {
    release();
    throw error;
  }
}

/** Reads the schema, after making the index if there is none. The caller holds the write lock. */
function storedDefinition(folder: string, fresh: IndexDefinition | undefined): IndexDefinition {
  const connection = fresh
    ? (connect(folder) ?? createCatalog(join(folder, CATALOG_FILE), fresh, newTag(), 0))
    : connectToExisting(folder);
  try {
    return readState(connection);
  } finally {
    connection.abandon();
  }
}

/** Once the folder has been replaced, as by a restored backup, its path leads to files that are not this writer's. */
function ownStore(folder: string, settings: IndexSettings, connection: Connection): SegmentStore {
  const { directory, cache } = storeOf(folder, settings);
  const inPlace = (): Directory => {
    connection.requireInPlace();
    return directory;
  };
  const changes: Partial<Directory> = {
    create: (name) => inPlace().create(name),
    remove: (name) => inPlace().remove(name),
  };
  return { directory: withOperations(directory, changes), cache };
}
