import { connectToExisting, readGeneration, readState } from "../catalog/catalog.ts";
import type { Connection } from "../catalog/connection.ts";
import { Schema } from "../schema/schema.ts";
import type { Segment } from "../segment/segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { type IndexSettings, storeOf } from "../settings.ts";
import { isCorruption, quietly } from "../store/io-errors.ts";
import { CallGuard } from "./call-guard.ts";
import { CommitWatch } from "./commit-watch.ts";
import { loadSegments } from "./load-segments.ts";
import { Snapshot } from "./snapshot.ts";

/** A long job reads each page about once. */
export const SCAN_CACHE_BUDGET: number = 4 * 1024 * 1024;

/** Follows the commits of an index without taking the writer's lock. */
export class IndexReader {
  readonly #connection: Connection;
  readonly #commits: CommitWatch;
  readonly #store: SegmentStore;
  readonly #settings: IndexSettings;
  readonly #calls = new CallGuard();
  /** Segments of earlier commits. They stay open until the outermost read returns, since it may be using them. */
  readonly #retired: Segment[] = [];
  #snapshot: Snapshot | undefined;
  #generation: unknown;
  #isPinned = false;

  constructor(folder: string, settings: IndexSettings) {
    this.#store = storeOf(folder, settings);
    this.#settings = settings;
    this.#connection = connectToExisting(folder);
    this.#commits = new CommitWatch(folder, this.#connection);
  }

  /** A reader for a long job: its snapshot, stored documents included, holds until it is closed. */
  static pinned(folder: string, settings: IndexSettings): { reader: IndexReader; snapshot: Snapshot } {
    const reader = new IndexReader(folder, { ...settings, cacheBudget: SCAN_CACHE_BUDGET });
    try {
      // Without a log, a long read would keep a writer from opening. Where it cannot be made, no writer can come.
      quietly(() => reader.#connection.useLog());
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
    const snapshot = this.#snapshot;
    if (snapshot && (this.#isPinned || (!readsCatalog && this.#isCurrent()))) return use(snapshot);
    try {
      return use(this.#pin());
    } finally {
      this.#isPinned = false;
      this.#connection.endRead();
    }
  }

  #isCurrent(): boolean {
    return this.#commits.generation() === this.#generation;
  }

  #pin(): Snapshot {
    const connection = this.#connection;
    for (;;) {
      connection.beginRead();
      let generation: unknown;
      try {
        generation = readGeneration(connection);
        const snapshot = this.#snapshot && generation === this.#generation ? this.#snapshot : this.#load();
        this.#generation = generation;
        this.#isPinned = true;
        return snapshot;
      } catch (error) {
        connection.endRead();
        // A file that is missing may only have been merged away since this read began.
        if (!isCorruption(error) || readGeneration(connection) === generation) throw error;
      }
    }
  }

  #load(): Snapshot {
    const before = this.#snapshot;
    const state = readState(this.#connection);
    const segments = loadSegments(this.#connection, this.#store, state, before?.segments ?? []);
    for (const { segment } of before?.segments ?? []) {
      if (!segments.some((entry) => entry.segment === segment)) this.#retired.push(segment);
    }
    // Fields are only ever added.
    const isSame = before?.schema.fields.length === state.schema.length;
    const schema = isSame ? before.schema : new Schema(state.schema, this.#settings.analyzers);
    this.#snapshot = new Snapshot(this.#connection, this.#store.cache, schema, segments);
    return this.#snapshot;
  }
}
