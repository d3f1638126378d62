import { type CatalogState, connectToScan, readGeneration, readState } from "../catalog/catalog.ts";
import type { Connection } from "../catalog/connection.ts";
import { readDeletions, readSegment, type SegmentRow } from "../catalog/segment-rows.ts";
import { DocumentReader } from "../documents/document-reader.ts";
import { SCAN_CACHE_BUDGET } from "../reader/index-reader.ts";
import type { Problem } from "../reports.ts";
import { Schema } from "../schema/schema.ts";
import type { Deletions } from "../segment/live-segment.ts";
import { Segment } from "../segment/segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { type IndexSettings, storeOf } from "../settings.ts";
import type { Steps } from "../steps.ts";
import { isCorruption } from "../store/io-errors.ts";

/** As much of a segment as could be opened. */
export interface InspectedSegment {
  readonly row: SegmentRow | undefined;
  readonly segment: Segment | undefined;
  readonly deletions: Deletions | undefined;
  readonly lostDeletions: boolean;
}

/** The last commit of an index that may be damaged, held until `close`. Damage is noted and not thrown. */
export class Inspection {
  readonly connection: Connection;
  readonly store: SegmentStore;
  readonly documents: DocumentReader;
  readonly state: CatalogState;
  readonly schema: Schema;
  segments: readonly InspectedSegment[] = [];
  problems: Problem[] = [];

  /** Throws only if the record of the commit itself cannot be read. */
  constructor(folder: string, settings: IndexSettings) {
    this.store = storeOf(folder, { ...settings, cacheBudget: SCAN_CACHE_BUDGET });
    this.connection = connectToScan(folder);
    this.documents = new DocumentReader(this.connection, this.store.cache);
    try {
      this.state = this.#pin();
      this.schema = new Schema(this.state.schema, settings.analyzers);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Returns undefined if `read` meets damage. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      return this.#note(error);
    }
  }

  /** Returns whether `steps` met no damage. */
  *passes(steps: Steps): Steps<boolean> {
    try {
      yield* steps;
      return true;
    } catch (error) {
      return this.#note(error) ?? false;
    }
  }

  close(): void {
    for (const { segment } of this.segments) segment?.close();
    this.connection.close();
  }

  #note(error: unknown): undefined {
    if (!isCorruption(error)) throw error;
    const { file, problem: message } = error;
    if (!this.problems.some((known) => known.file === file && known.message === message))
      this.problems.push({ file, message });
  }

  #pin(): CatalogState {
    const { connection } = this;
    for (connection.beginRead(); ; this.problems = []) {
      const state = readState(connection);
      this.segments = state.segments.map(([number, deleted]) => this.#open(number, deleted));
      if (this.problems.length === 0) return state;
      // A file that is missing may only have been merged away since this read began.
      connection.endRead();
      connection.beginRead();
      if (readGeneration(connection) === state.generation) return state;
      for (const { segment } of this.segments) segment?.close();
    }
  }

  #open(number: number, deleted: number): InspectedSegment {
    const row = this.attempt(() => readSegment(this.connection, number));
    const deletions = row && this.attempt(() => readDeletions(this.connection, number, row.keys.count, deleted));
    const segment = row && this.attempt(() => new Segment(this.store, row.written, row.keys));
    return { row, segment, deletions, lostDeletions: !row || (deleted > 0 && !deletions) };
  }
}
