import { chownSync, constants, copyFileSync, existsSync, readdirSync, realpathSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { corruption, LimnError } from "@limn/base";
import type { KeyRange } from "../documents/sweep.ts";
import type { IndexDefinition } from "../schema/schema.ts";
import { FORMAT_VERSION, parseFileName } from "../segment/segment-info.ts";
import { fileSystemDirectory, syncFile } from "../store/directory.ts";
import { attempt, quietly } from "../store/io-errors.ts";
import { checkedBlob, withChecksum } from "./checksum.ts";
import { CATALOG_FILE, Connection, type Purpose, statusOf } from "./connection.ts";

/** "Limn" in ASCII. */
const APPLICATION_ID = 0x4c696d6e;

const CONNECTION_TRIES = 5;

const TABLES = `
  CREATE TABLE state (generation INTEGER NOT NULL, data BLOB NOT NULL);
  CREATE TABLE segments (number INTEGER PRIMARY KEY, data BLOB NOT NULL);
  CREATE TABLE deletions (segment INTEGER PRIMARY KEY, data BLOB NOT NULL);
  CREATE TABLE blocks (last INTEGER PRIMARY KEY, first INTEGER, count INTEGER, size INTEGER, data BLOB NOT NULL);
  CREATE TABLE pieces (key INTEGER PRIMARY KEY, data BLOB NOT NULL);
  CREATE TABLE metadata (key TEXT PRIMARY KEY, data BLOB NOT NULL);
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};
`;

/** The one row that says what a commit consists of. */
export interface CatalogState extends IndexDefinition {
  /** The format of the catalog, which no segment's is above. It is kept as the database's `user_version`. */
  readonly version: number;
  /** Rises with every write. */
  readonly generation: number;
  /** Starts the name of every segment file. */
  readonly tag: string;
  readonly nextKey: number;
  readonly nextSegment: number;
  /** In the order of their documents. */
  readonly segments: readonly (readonly [number: number, deleted: number])[];
  readonly sweeps: readonly KeyRange[];
}

/** Connects to the catalog of an index, or returns undefined if the folder holds none. */
export function connect(folder: string, purpose: Purpose = "read"): Connection | undefined {
  const path = join(folder, CATALOG_FILE);
  for (let tries = 1; ; tries++) {
    const before = statusOf(path);
    try {
      return connectOnce(folder, purpose);
    } catch (error) {
      // A fault that was met while the catalog was being removed or made says nothing about what is there now.
      const after = statusOf(path);
      const isUnchanged = before?.ino === after?.ino && before?.ctimeMs === after?.ctimeMs;
      if (isUnchanged || tries === CONNECTION_TRIES) throw error;
    }
  }
}

function connectOnce(folder: string, purpose: Purpose): Connection | undefined {
  const path = join(folder, CATALOG_FILE);
  if (existsSync(path)) {
    const connection = new Connection(path, purpose);
    try {
      if (holdsIndex(connection, folder)) return connection;
    } catch (error) {
      connection.abandon();
      throw error;
    }
    connection.abandon();
  }
  let names: string[] = [];
  quietly(() => (names = readdirSync(folder)));
  if (names.some(parseFileName)) throw corruption(CATALOG_FILE, "it is missing or empty, though segments are there");
  return undefined;
}

export function connectToExisting(folder: string, purpose: Purpose = "read"): Connection {
  const connection = connect(folder, purpose);
  if (connection) return connection;
  throw indexNotFound(folder);
}

/** Connects for a read that may last long. */
export function connectToScan(folder: string): Connection {
  // Windows cannot replace an open file, so there a writer can start beside a scan only if the catalog has a log.
  const writer = process.platform === "win32" ? connectToExisting(folder, "write") : undefined;
  try {
    quietly(() => writer?.useLog());
    const connection = connectToExisting(folder);
    quietly(() => connection.holdLogForScan());
    return connection;
  } finally {
    writer?.abandon();
  }
}

export function indexNotFound(folder: string, options?: ErrorOptions): LimnError {
  const message = `There is no index in ${folder}. Check the path, or give a schema to make one.`;
  return Object.assign(new LimnError("INDEX_NOT_FOUND", message, options), { folder });
}

/** Connects to an existing catalog and gives it a log. The caller holds the write lock. */
export function connectToWrite(folder: string): Connection {
  // A backup made of hard links shares the file, but not the log, and would be changed along with the index.
  if ((statusOf(join(folder, CATALOG_FILE))?.nlink ?? 1) > 1) replaceWithCopy(folder);
  for (let isCopy = false; ; isCopy = true) {
    const connection = connectToExisting(folder, "write");
    try {
      if (connection.useLog()) return connection;
    } catch (error) {
      connection.abandon();
      throw error;
    }
    connection.abandon();
    // A scan of a catalog without a log holds the whole file. It can keep that one.
    if (isCopy || !quietly(() => replaceWithCopy(folder))) {
      throw new LimnError("INDEX_BUSY", `Another program holds ${CATALOG_FILE}. Try again when it is done.`);
    }
  }
}

/** Gives the catalog and its log new files with the same content, so that a crash at any step changes nothing. */
function replaceWithCopy(folder: string): void {
  const path = realpathSync(join(folder, CATALOG_FILE));
  const copy = `${path}.new`;
  attempt(`copy ${CATALOG_FILE}`, () => {
    try {
      for (const original of [`${path}-wal`, path]) {
        const owner = statusOf(original);
        if (!owner) continue;
        copyFileSync(original, copy, constants.COPYFILE_FICLONE);
        quietly(() => chownSync(copy, owner.uid, owner.gid));
        syncFile(copy, "r+");
        rmSync(`${path}-shm`, { force: true });
        renameSync(copy, original);
      }
    } finally {
      rmSync(copy, { force: true });
    }
    fileSystemDirectory(dirname(path)).sync();
  });
}

/** False for the empty database that a process leaves if it is killed while it makes an index. */
function holdsIndex(connection: Connection, folder: string): boolean {
  const sql = "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version";
  const [application, version, tables] = connection.row<number[]>(sql) ?? [];
  if (application === 0 && tables === 0) return false;
  if (application !== APPLICATION_ID || !(version > 0)) throw corruption(CATALOG_FILE, "it is not a Limn catalog");
  refuseIfNewer(version, folder);
  return true;
}

function refuseIfNewer(version: number, folder: string): void {
  if (version <= FORMAT_VERSION) return;
  throw new LimnError(
    "UNSUPPORTED_VERSION",
    `The index in ${folder} has format version ${version}, and this Limn reads up to ${FORMAT_VERSION}. Upgrade Limn.`,
  );
}

export function createCatalog(
  path: string,
  { schema, language }: IndexDefinition,
  tag: string,
  nextSegment: number,
): Connection {
  // These belong to a catalog that is gone, and one of its readers may still keep them from being reset.
  for (const suffix of ["-wal", "-shm"]) quietly(() => rmSync(path + suffix, { force: true }));
  const connection = new Connection(path, "create");
  const state: CatalogState = {
    version: FORMAT_VERSION,
    generation: 0,
    tag,
    schema,
    language,
    nextKey: 0,
    nextSegment,
    segments: [],
    sweeps: [],
  };
  try {
    connection.execute("PRAGMA auto_vacuum = FULL");
    const create = (): void => {
      connection.execute(TABLES);
      connection.run("INSERT INTO state VALUES (0, ?)", encodeState(state));
    };
    connection.write(create, { durable: true });
    return connection;
  } catch (error) {
    connection.abandon();
    throw error;
  }
}

/**
 * A reader of format 1 checks the version only when it opens an index. With the version in the seed, one that is
 * still open after an upgrade fails on the first new commit, and does not misread its segments.
 */
const seedOf = (version: number, generation: number): number => generation + version - 1;

const encodeState = ({ version, ...state }: CatalogState): Uint8Array =>
  withChecksum(Buffer.from(JSON.stringify(state)), seedOf(version, state.generation));

export function readVersion(connection: Connection): number {
  return Number(connection.value("SELECT * FROM pragma_user_version"));
}

export function readGeneration(connection: Connection): unknown {
  return connection.value("SELECT generation FROM state");
}

export function readState(connection: Connection): CatalogState {
  const sql = "SELECT user_version, generation, data FROM state, pragma_user_version";
  const [version, generation, data] = connection.row<[number, number, unknown]>(sql) ?? [0, 0];
  refuseIfNewer(version, dirname(connection.path));
  const json = checkedBlob(data, seedOf(version, Number(generation)), "the record of the last commit");
  return { ...JSON.parse(json.toString()), version };
}

/** Must run in a transaction, which then also makes the change of version, if there is one. */
export function writeState(connection: Connection, state: CatalogState): void {
  if (readVersion(connection) !== state.version) connection.execute(`PRAGMA user_version = ${state.version}`);
  connection.run("UPDATE state SET generation = ?, data = ?", state.generation, encodeState(state));
}

/** Fails if a writer has been overtaken, as when a file system ignores locks or someone has removed the lock file. */
export function requireGeneration(connection: Connection, generation: number): void {
  if (readGeneration(connection) === generation) return;
  throw new LimnError("INDEX_LOCKED", "Another writer has changed the index in spite of the lock. Open it again.");
}
