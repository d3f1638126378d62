import { existsSync } from "node:fs";
import { LimnError } from "@limn/base";
import {
  connect,
  connectToExisting,
  connectToScan,
  indexNotFound,
  readGeneration,
  readState,
} from "../catalog/catalog.ts";
import type { Connection } from "../catalog/connection.ts";
import { loadSegments } from "../catalog/segment-rows.ts";
import { Schema } from "../schema/schema.ts";
import type { Segment } from "../segment/segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { type IndexSettings, storeOf } from "../settings.ts";
import { isCorruption, isStorageFault } from "../store/io-errors.ts";
import { CommitWatch } from "./commit-watch.ts";
import { Snapshot } from "./snapshot.ts";

/** A long job reads each page about once. */
export const SCAN_CACHE_BUDGET: number = 4 * 1024 * 1024;

const READ_TRIES = 3;

/** Follows the commits of an index, and of any that takes its place. It takes no lock and changes no file. */
export class IndexReader {
  readonly #folder: string;
  readonly #store: SegmentStore;
  readonly #settings: IndexSettings;
  readonly #calls = new CallGuard();
  /** Segments of earlier commits. They stay open until the outermost read returns, since it may be using them. */
  readonly #retired: Segment[] = [];
  #connection: Connection;
  #commits: CommitWatch;
  #snapshot: Snapshot | undefined;
  #generation: unknown;
  #isPinned = false;

  constructor(folder: string, settings: IndexSettings, connection: Connection = connectToExisting(folder)) {
    this.#folder = folder;
    this.#store = storeOf(folder, settings);
    this.#settings = settings;
    this.#connection = connection;
    this.#commits = new CommitWatch(connection);
  }

  /** A reader for a long job: its snapshot, stored documents included, holds until it is closed. */
  static pinned(folder: string, settings: IndexSettings): { reader: IndexReader; snapshot: Snapshot } {
    const reader = new IndexReader(folder, { ...settings, cacheBudget: SCAN_CACHE_BUDGET }, connectToScan(folder));
    try {
      return { reader, snapshot: reader.#pin() };
    } catch (error) {
      reader.close();
      throw error;
    }
  }

  /** Runs `use` on the newest commit. Only with `readsCatalog` may it read stored documents or metadata. */
  read<Result>(readsCatalog: boolean, use: (snapshot: Snapshot) => Result): Result {
    this.#calls.depth++;
    try {
      return this.#readNewest(readsCatalog, use);
    } finally {
      if (--this.#calls.depth === 0) while (this.#retired.length > 0) this.#retired.pop()?.close();
    }
  }

  refuseIfBusy(action: string): void {
    this.#calls.refuse(action);
  }

  close(): void {
    for (const { segment } of this.#snapshot?.segments ?? []) segment.close();
    this.#connection.close();
  }

  #readNewest<Result>(readsCatalog: boolean, use: (snapshot: Snapshot) => Result): Result {
    if (this.#isPinned) return use(this.#snapshot as Snapshot);
    this.#followFolder();
    if (this.#snapshot && !readsCatalog && this.#isCurrent()) return use(this.#snapshot);
    for (let tries = 1; ; tries++) {
      try {
        return this.#readPinned(use);
      } catch (error) {
        // A process can lose its POSIX locks in mid-read, and a writer may then overwrite the commit that it reads.
        if (!isStorageFault(error) || tries === READ_TRIES || this.#isCurrent()) throw error;
      }
    }
  }

  #readPinned<Result>(use: (snapshot: Snapshot) => Result): Result {
    try {
      return use(this.#pin());
    } finally {
      this.#isPinned = false;
      this.#connection.endRead();
    }
  }

  #isCurrent(): boolean {
    try {
      return this.#commits.generation() === this.#generation;
    } catch {
      // Pinning will meet the same fault, and knows what to do about it.
      return false;
    }
  }

  /** Moves on to the catalog that the folder now holds, and returns true. Until it holds one, the old one serves. */
  #followFolder(): boolean {
    const trial = this.#commits.isOutdated() && this.#connectToSuccessor();
    if (!trial) return false;
    // The old connection may have met the new log. Closing it would then cost any that is open its locks on that log.
    trial.close();
    this.#connection.close();
    const connection = this.#connectToSuccessor();
    if (!connection) return false;
    this.#commits = new CommitWatch(connection);
    this.#connection = connection;
    // Another index uses the same numbers for other segments.
    for (const { segment } of this.#snapshot?.segments ?? []) this.#retired.push(segment);
    this.#snapshot = undefined;
    return true;
  }

  #connectToSuccessor(): Connection | undefined {
    try {
      return existsSync(this.#connection.path) ? connect(this.#folder) : undefined;
    } catch (error) {
      // A folder that is being removed may have lost its catalog and not yet its segments.
      if (existsSync(this.#connection.path)) throw error;
      return undefined;
    }
  }

  #pin(): Snapshot {
    for (;;) {
      const connection = this.#connection;
      let generation: unknown;
      try {
        connection.beginRead();
        generation = readGeneration(connection);
        if (!this.#commits.isReadSound()) throw indexNotFound(this.#folder);
        if (!this.#snapshot || generation !== this.#generation) {
          this.#load();
          this.#generation = generation;
        }
        this.#isPinned = true;
        return this.#snapshot as Snapshot;
      } catch (error) {
        if (this.#followFolder()) continue;
        connection.endRead();
        if (!connection.isInPlace) throw indexNotFound(this.#folder, { cause: error });
        // A file that is missing may only have been merged away since this read began.
        if (!isCorruption(error) || readGeneration(connection) === generation) throw error;
      }
    }
  }

  #load(): void {
    const before = this.#snapshot;
    const state = readState(this.#connection);
    const segments = loadSegments(this.#connection, this.#store, state, before?.segments ?? []);
    for (const { segment } of before?.segments ?? []) {
      if (!segments.some((entry) => entry.segment === segment)) this.#retired.push(segment);
    }
    const isSame =
      before &&
      JSON.stringify([before.schema.stored, before.schema.language]) === JSON.stringify([state.schema, state.language]);
    const schema = isSame ? before.schema : new Schema(state.schema, this.#settings.analyzers, state.language);
    this.#snapshot = new Snapshot(this.#connection, this.#store.cache, schema, segments, this.#settings.synonyms);
  }
}

/** Analyzers, formatters and getters are the user's code, run in the middle of a call. They may read, and no more. */
export class CallGuard {
  /** Calls in progress. */
  depth = 0;

  refuse(action: string): void {
    if (this.depth === 0) return;
    throw new LimnError(
      "INDEX_BUSY",
      `Cannot ${action} from within another call to the index, as in an analyzer or formatter. Do it once that call has returned.`,
    );
  }
}
