import { type CatalogState, requireGeneration, writeState } from "../catalog/catalog.ts";
import type { Connection } from "../catalog/connection.ts";
import { deleteSegment, insertSegment, writeDeletions } from "../catalog/segment-rows.ts";
import { type KeyRange, sweep } from "../documents/sweep.ts";
import type { Schema } from "../schema/schema.ts";
import { deletedCount, type LiveSegment } from "../segment/live-segment.ts";
import { FORMAT_VERSION } from "../segment/segment-info.ts";
import type { SegmentNames } from "./segment-names.ts";

export interface CommitPoint {
  /** Frozen, and with every file synced. */
  readonly segments: readonly LiveSegment[];
  readonly nextKey: number;
  /** Until when, by `performance.now()`, to go on sweeping stored documents. One step is always taken. */
  readonly sweepUntil: number;
  /** Takes the place of the catalog's own. */
  readonly schema?: Schema | undefined;
  /** Further changes for the same transaction. */
  alongside?(): void;
}

/** Brings the catalog to a new list of segments in one transaction, and knows which files it may still name. */
export class CommitWriter {
  state: CatalogState;
  segments: readonly LiveSegment[];
  readonly #connection: Connection;
  readonly #names: SegmentNames;
  /**
   * After a transaction that failed, or one that a killed writer may not have synced, a power cut could leave the
   * catalog in either state. Until the next one succeeds, no file is known to be unneeded.
   */
  #isCertain = false;

  constructor(connection: Connection, names: SegmentNames, state: CatalogState, segments: readonly LiveSegment[]) {
    this.#connection = connection;
    this.#names = names;
    this.state = state;
    this.segments = segments;
  }

  get isCertain(): boolean {
    return this.#isCertain;
  }

  /** Comes before whatever would destroy a commit that this writer does not know of. */
  requireCurrent(): void {
    requireGeneration(this.#connection, this.state.generation);
  }

  publish(commit: CommitPoint): void {
    const { segments, nextKey, schema } = commit;
    const write = (): CatalogState => {
      this.requireCurrent();
      commit.alongside?.();
      const sweeps = joined([...this.state.sweeps, ...this.#writeSegments(segments), ...this.#gaps(commit)]);
      for (let first = true; sweeps.length > 0 && (first || performance.now() < commit.sweepUntil); first = false) {
        sweeps.push(...sweep(this.#connection, segments, sweeps.pop() as KeyRange));
      }
      const state: CatalogState = {
        version: FORMAT_VERSION,
        generation: this.state.generation + 1,
        tag: this.state.tag,
        schema: schema?.stored ?? this.state.schema,
        language: schema ? schema.language : this.state.language,
        nextKey,
        nextSegment: this.#names.next,
        segments: segments.map((entry) => [entry.segment.number, deletedCount(entry)]),
        sweeps,
      };
      writeState(this.#connection, state);
      return state;
    };
    this.#isCertain = false;
    this.state = this.#connection.write(write, { durable: true });
    this.segments = segments;
    this.#isCertain = true;
  }

  removeGarbage(): void {
    if (this.#isCertain) this.#names.removeGarbage((number) => this.state.segments.some(([named]) => named === number));
  }

  /** Returns the keys of the segments that went. */
  #writeSegments(segments: readonly LiveSegment[]): KeyRange[] {
    const before = new Map(this.segments.map((entry) => [entry.segment, entry]));
    for (const { segment, deletions } of segments) {
      const known = before.get(segment);
      if (!known) insertSegment(this.#connection, segment);
      if (deletions && deletions !== known?.deletions) writeDeletions(this.#connection, segment.number, deletions);
      before.delete(segment);
    }
    for (const { number } of before.keys()) deleteSegment(this.#connection, number);
    return Array.from(before.keys(), ({ keys }) => [keys.keyOf(0), keys.end]);
  }

  /** The new keys, if a merge has dropped some of their documents before any commit held them. */
  #gaps({ segments, nextKey }: CommitPoint): KeyRange[] {
    const start = this.state.nextKey;
    const held = segments.reduce((sum, { segment: { keys } }) => sum + keys.count - keys.countBelow(start), 0);
    return held < nextKey - start ? [[start, nextKey]] : [];
  }
}

/** Sorts ranges, and joins those that touch. */
function joined(ranges: KeyRange[]): KeyRange[] {
  const result: [number, number][] = [];
  for (const [start, end] of ranges.sort((left, right) => left[0] - right[0])) {
    const last = result.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}
