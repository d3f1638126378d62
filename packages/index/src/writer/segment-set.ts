import type { DocumentKeys } from "../documents/document-keys.ts";
import type { MergedSegment } from "../merge/merge-segments.ts";
import type { DocumentAddress } from "../reader/snapshot.ts";
import { findLive, frozen, type LiveSegment, liveCount, sharingIds, withDeleted } from "../segment/live-segment.ts";
import { Segment } from "../segment/segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { filesOf, type WrittenSegment } from "../segment/segment-info.ts";
import type { SegmentNames } from "./segment-names.ts";

/**
 * The writer's segments, as two lists in the order of their documents. A rollback is a copy of one over the other.
 * An entry that no pending change has touched is the same object in both.
 */
export class SegmentSet {
  committed: readonly LiveSegment[];
  working: LiveSegment[];
  readonly store: SegmentStore;
  readonly names: SegmentNames;
  readonly #open: Set<Segment>;

  constructor(store: SegmentStore, names: SegmentNames, committed: readonly LiveSegment[]) {
    this.store = store;
    this.names = names;
    this.committed = committed;
    this.working = [...committed];
    this.#open = new Set(committed.map(({ segment }) => segment));
  }

  /** Adds a new segment, and deletes the documents that it replaces. If that fails, nothing has changed. */
  append(written: WrittenSegment, keys: DocumentKeys, deleted: readonly number[]): void {
    const added = withDeleted({ segment: this.#openSegment(written, keys), deletions: undefined }, deleted);
    const replaced = this.working.map((entry) => sharingIds(entry, added));
    this.working = [...this.working.map((entry, index) => withDeleted(entry, replaced[index])), added];
  }

  /** The live document with this id, pending changes included. */
  find(id: string): DocumentAddress | undefined {
    for (const entry of this.working) {
      const doc = findLive(entry, id);
      if (doc >= 0) return { entry, doc };
    }
    return undefined;
  }

  /** Spares a document whose key is `keyLimit` or more. */
  delete(id: string, keyLimit: number): boolean {
    const { entry, doc = -1 } = this.find(id) ?? {};
    if (!entry || entry.segment.keys.keyOf(doc) >= keyLimit) return false;
    this.working[this.working.indexOf(entry)] = withDeleted(entry, [doc]);
    return true;
  }

  deleteAll(docs: ReadonlyMap<Segment, readonly number[]>): void {
    this.working = this.working.map((entry) => withDeleted(entry, docs.get(entry.segment) ?? []));
  }

  /** Puts a merged segment in the place of its inputs, with the deletions that they got in the meantime. */
  replace({ written, keys, inputs }: MergedSegment, isCommitted: boolean): void {
    const segment = this.#openSegment(written, keys);
    const startIn = (list: readonly LiveSegment[]): number =>
      list.findIndex((entry) => entry.segment === inputs[0].segment);
    const inputsIn = (list: readonly LiveSegment[]): LiveSegment[] =>
      list.slice(startIn(list), startIn(list) + inputs.length);
    const mergedOf = (list: readonly LiveSegment[]): LiveSegment => {
      const docs: number[] = [];
      for (const [index, { deletions }] of inputsIn(list).entries()) {
        const { docMap } = inputs[index];
        deletions?.forEach((doc) => void (docMap[doc] >= 0 && docs.push(docMap[doc])));
      }
      return withDeleted({ segment, deletions: undefined }, docs);
    };

    const { working, committed } = this;
    const merged = mergedOf(working);
    this.working = working.toSpliced(startIn(working), inputs.length, merged);
    if (isCommitted) {
      const isUntouched = inputsIn(working).every((entry) => committed.includes(entry));
      this.committed = frozen(
        committed.toSpliced(startIn(committed), inputs.length, isUntouched ? merged : mergedOf(committed)),
      );
    }
    this.#closeUnused();
  }

  /** Drops the committed segments that have no live document, unless they are `isNeeded`. */
  dropEmpty(isNeeded: (segment: Segment) => boolean): void {
    const empty = this.committed.filter((entry) => liveCount(entry) === 0 && !isNeeded(entry.segment));
    if (empty.length === 0) return;
    const stays = ({ segment }: LiveSegment): boolean => empty.every((entry) => entry.segment !== segment);
    this.committed = this.committed.filter(stays);
    this.working = this.working.filter(stays);
    this.#closeUnused();
  }

  /** Makes both lists `entries`, which must be frozen. */
  reset(entries: readonly LiveSegment[]): void {
    this.committed = entries;
    this.working = [...entries];
    this.#closeUnused();
  }

  close(): void {
    for (const segment of this.#open) segment.close();
    this.#open.clear();
  }

  #openSegment(written: WrittenSegment, keys: DocumentKeys): Segment {
    try {
      const segment = new Segment(this.store, written, keys);
      this.#open.add(segment);
      return segment;
    } catch (error) {
      this.#discard(written);
      throw error;
    }
  }

  #closeUnused(): void {
    const used = new Set([...this.working, ...this.committed].map(({ segment }) => segment));
    for (const segment of this.#open) {
      if (used.has(segment)) continue;
      segment.close();
      this.#open.delete(segment);
      this.#discard(segment.written);
    }
  }

  #discard({ info, inline }: WrittenSegment): void {
    if (!inline) for (const file of filesOf(info.name)) this.names.garbage.add(file);
  }
}
