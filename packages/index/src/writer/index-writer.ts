import { LimnError, messageOf } from "@limn/codec";
import { readState } from "../catalog/catalog.ts";
import type { Connection } from "../catalog/connection.ts";
import { type MetadataChanges, metadataJson, writeMetadata } from "../catalog/metadata.ts";
import { DocumentWriter } from "../documents/document-writer.ts";
import { prepareDocument } from "../documents/prepare.ts";
import { MERGE_FACTOR } from "../merge/merge-policy.ts";
import { MergeScheduler } from "../merge/merge-scheduler.ts";
import { loadSegments } from "../reader/load-segments.ts";
import { checkedText, Snapshot } from "../reader/snapshot.ts";
import type { Schema } from "../schema/schema.ts";
import { frozen, type LiveSegment, liveCount } from "../segment/live-segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { DEFAULT_MEMORY_BUDGET, type IndexSettings } from "../settings.ts";
import { nextTurn, runAtOnce, SLICE_MILLISECONDS } from "../steps.ts";
import { quietly } from "../store/io-errors.ts";
import { Intake } from "./intake.ts";
import { Publisher } from "./publisher.ts";
import { SegmentNames } from "./segment-names.ts";
import { SegmentSet } from "./segment-set.ts";

const FOREVER = Number.POSITIVE_INFINITY;

/** Changes an index. Its caller holds the write lock, and closes the connection after it. */
export class IndexWriter {
  readonly intake: Intake;
  readonly names: SegmentNames;
  readonly #connection: Connection;
  readonly #segments: SegmentSet;
  readonly #publisher: Publisher;
  readonly #merges: MergeScheduler;
  readonly #followsPolicy: boolean;
  readonly #metadata: MetadataChanges = new Map();
  #snapshot: Snapshot | undefined;
  #hasChanges = false;
  /** While an import runs, the key of its first document. */
  #importKey: number | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;
  #hasWarned = false;

  /** `schema` is the catalog's own, or that with more fields. */
  constructor(connection: Connection, store: SegmentStore, schema: Schema, settings: IndexSettings) {
    const state = readState(connection);
    const committed = loadSegments(connection, store, state, []);
    const documents = new DocumentWriter(connection, state.nextKey);
    this.#connection = connection;
    this.#followsPolicy = settings.merges !== false;
    this.names = new SegmentNames(store.directory, state.tag, state.nextSegment);
    this.#segments = new SegmentSet(store, this.names, committed);
    this.#publisher = new Publisher(connection, this.names, state, committed);
    this.#merges = new MergeScheduler(this.#segments, this.#followsPolicy, (error) => this.#warn(error));
    this.intake = new Intake(schema, this.#segments, documents, settings.memoryBudget ?? DEFAULT_MEMORY_BUDGET);
    try {
      if (schema.fields.length > state.schema.length) this.#publishCommitted(0);
      this.#clearOrphans();
    } catch (error) {
      this.#segments.close();
      throw error;
    }
  }

  /** The last commit. */
  get snapshot(): Snapshot {
    const { committed } = this.#segments;
    if (this.#snapshot?.segments !== committed)
      this.#snapshot = new Snapshot(this.#connection, this.intake.schema, committed);
    return this.#snapshot;
  }

  put(input: unknown, unindexed?: ReadonlySet<string>): void {
    this.refuseDuringImport("put");
    const document = prepareDocument(this.intake.schema, input, unindexed);
    // Room is made first, so that a put that throws has not happened.
    if (this.intake.isFull) this.#flushAndMerge(false);
    this.intake.add(document);
    this.#hasChanges = true;
  }

  delete(id: string): boolean {
    const wasThere = this.intake.delete(checkedText(id, "An id"), this.#importKey ?? FOREVER);
    this.#hasChanges ||= wasThere;
    return wasThere;
  }

  setMetadata(key: string, value: unknown): void {
    this.#metadata.set(checkedText(key, "A metadata key"), metadataJson(value));
    this.#hasChanges = true;
  }

  /** If it throws, the changes are still pending: commit again, or roll back. */
  commit(): void {
    this.refuseDuringImport("commit");
    const { documents } = this.intake;
    if (!this.#hasChanges && documents.nextKey === this.#publisher.state.nextKey) return;
    const sweepUntil = this.#flushAndMerge(this.#merges.mayInline);
    const isNeeded = (entry: LiveSegment): boolean => liveCount(entry) > 0 || this.#merges.isMerging(entry.segment);
    const segments = frozen(this.#segments.working.filter(isNeeded));
    const alongside = (): void => {
      documents.save();
      writeMetadata(this.#connection, this.#metadata);
    };
    this.#publisher.publish({ segments, nextKey: documents.nextKey, sweepUntil, alongside });
    documents.markSaved();
    this.#merges.markCommitted();
    // A second commit suggests a stream of them. Their small segments then live in the catalog, where one sync
    // makes them durable, and not seven.
    this.#merges.mayInline = this.#followsPolicy;
    this.#segments.reset(segments);
    this.#settleChanges();
  }

  rollback(): void {
    this.refuseDuringImport("roll back");
    this.#merges.cancel(({ isPending }) => isPending);
    this.#segments.reset(this.#segments.committed);
    this.intake.rollBackTo(this.#publisher.state.nextKey);
    this.#settleChanges();
    if (!this.#merges.isBusy) quietly(() => this.#clearOrphans());
  }

  beginImport(): void {
    this.refuseDuringImport("import");
    this.#importKey = this.intake.documents.nextKey;
  }

  endImport(): void {
    this.#importKey = undefined;
  }

  /** Lets merges of new segments begin. They advance whenever the event loop is idle. */
  planMerges(): void {
    this.#merges.plan();
    this.#workWhenIdle();
  }

  /** `between` runs before each slice of the work, and may throw to stop the wait. */
  async finishMerges(between: () => void): Promise<void> {
    for (this.#merges.plan(); this.#merges.isBusy; await nextTurn()) {
      between();
      this.#merges.work(performance.now() + SLICE_MILLISECONDS);
    }
  }

  /** Calls must not overlap. Writes may go on meanwhile, and closing finishes the work at once. */
  async optimize(): Promise<void> {
    this.commit();
    this.#merges.cancel(() => true);
    const { working } = this.#segments;
    const isTidy = working.length === 1 && !working[0].deletions;
    const merge = isTidy ? undefined : this.#merges.start([0, working.length], false);
    for (; merge && !merge.isOver; await nextTurn()) this.#merges.work(performance.now() + SLICE_MILLISECONDS);
    if (merge?.error) throw merge.error;
    for (; !this.#isClosed && this.#isBehind; await nextTurn()) this.#publishCommitted(SLICE_MILLISECONDS);
    if (!this.#isClosed) this.#connection.checkpoint();
  }

  /** Commits, finishes all merges and closes the segments; the last even if the commit fails. */
  close(): void {
    this.refuseDuringImport("close");
    this.#merges.mayInline = false;
    try {
      this.commit();
      this.#upkeep(() => this.#tidyUp());
    } finally {
      this.abandon();
    }
  }

  /** Closes without committing. */
  abandon(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#merges.cancel(() => true);
    this.#segments.close();
  }

  #tidyUp(): void {
    const merges = this.#merges;
    merges.mayInline = false;
    merges.plan();
    merges.work(FOREVER);
    // An index at rest has every segment in files, where other tools can read its term vectors.
    const isInline = this.#segments.working.map(({ segment }) => segment.written.inline !== undefined);
    for (let start = isInline.indexOf(true); start >= 0; ) {
      const end = [...isInline, false].indexOf(false, start);
      merges.start([start, end], false);
      start = isInline.indexOf(true, end);
    }
    merges.work(FOREVER);
    if (this.#isBehind) this.#publishCommitted(FOREVER);
    this.#clearOrphans();
  }

  /**
   * A program that never yields gets its merges done here. They get time in proportion to the flush, and more as
   * segments pile up. Returns when that time is up.
   */
  #flushAndMerge(mayInline: boolean): number {
    const start = performance.now();
    runAtOnce(this.intake.flush(mayInline));
    const flushed = performance.now();
    const pressure = Math.max(1, this.#segments.working.length / MERGE_FACTOR);
    const deadline = flushed + Math.max(1, flushed - start) * pressure;
    this.planMerges();
    this.#merges.work(deadline);
    return deadline;
  }

  #settleChanges(): void {
    this.#metadata.clear();
    this.#hasChanges = false;
    this.#publisher.removeGarbage();
    this.#workWhenIdle();
  }

  /** Whether the catalog has yet to hear of a merge, or to be swept after one. */
  get #isBehind(): boolean {
    return this.#publisher.segments !== this.#segments.committed || this.#publisher.state.sweeps.length > 0;
  }

  #publishCommitted(sweepMilliseconds: number, alongside?: () => void): void {
    this.#publisher.publish({
      segments: this.#segments.committed,
      nextKey: this.#publisher.state.nextKey,
      schema: this.intake.schema.stored,
      sweepUntil: performance.now() + sweepMilliseconds,
      alongside,
    });
    this.#publisher.removeGarbage();
  }

  /** Removes the files and rows of work that was never committed. Nothing may be pending or merging. */
  #clearOrphans(): void {
    const { documents } = this.intake;
    this.names.findOrphans(this.#segments.committed.map(({ segment }) => segment.number));
    this.#publisher.removeGarbage();
    if (documents.hasOrphans || (this.names.garbage.size > 0 && !this.#publisher.isCertain)) {
      this.#upkeep(() => this.#publishCommitted(0, () => documents.save()));
    }
  }

  #workWhenIdle(): void {
    if (this.#timer || this.#isClosed || !(this.#merges.isBusy || this.#isBehind)) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#upkeep(() => {
        if (this.#merges.isBusy) this.#merges.work(performance.now() + SLICE_MILLISECONDS);
        else if (this.#isBehind) this.#publishCommitted(SLICE_MILLISECONDS);
        this.#workWhenIdle();
      });
    }, 1).unref();
  }

  /** Upkeep that fails costs space and speed but no document, so it must not fail the call that it rides on. */
  #upkeep(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#warn(error);
    }
  }

  #warn(error: unknown): void {
    if (!this.#hasWarned) process.emitWarning(`Limn put off tidying an index. ${messageOf(error)}`, "LimnWarning");
    this.#hasWarned = true;
  }

  refuseDuringImport(action: string): void {
    if (this.#importKey === undefined) return;
    throw new LimnError("INDEX_BUSY", `Cannot ${action} while an import runs. Await the import, or abort it, first.`);
  }
}
