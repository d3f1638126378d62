import { checked, describeValue, LimnError, STRING } from "@limn/base";
import { readState } from "../catalog/catalog.ts";
import type { Connection } from "../catalog/connection.ts";
import { type MetadataChanges, metadataJson, writeMetadata } from "../catalog/metadata.ts";
import { loadSegments } from "../catalog/segment-rows.ts";
import { deleteBelow } from "../documents/blocks.ts";
import { DocumentWriter } from "../documents/document-writer.ts";
import { prepareDocument } from "../documents/prepare.ts";
import type { PlainDocument } from "../documents/stored-record.ts";
import { checkChanges, restoreUnstored, untouchedUnstored, withChanges } from "../documents/update.ts";
import { chooseFinalMerge, MERGE_FACTOR, type MergeScheduler } from "../merge/merge-scheduler.ts";
import { CallGuard } from "../reader/index-reader.ts";
import { Snapshot } from "../reader/snapshot.ts";
import type { Schema } from "../schema/schema.ts";
import { frozen, type LiveSegment, liveCount } from "../segment/live-segment.ts";
import type { Segment } from "../segment/segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";
import { DEFAULT_MEMORY_BUDGET, type IndexSettings } from "../settings.ts";
import { nextTurn, runAtOnce, SLICE_MILLISECONDS } from "../steps.ts";
import { quietly } from "../store/io-errors.ts";
import type { PageCache } from "../store/page-cache.ts";
import { BackgroundWork } from "./background-work.ts";
import { CommitWriter } from "./commit-writer.ts";
import { IndexingChain } from "./indexing-chain.ts";
import { SegmentNames } from "./segment-names.ts";
import { SegmentSet } from "./segment-set.ts";

const FOREVER = Number.POSITIVE_INFINITY;

/** Changes an index. Its caller holds the write lock, and closes the connection after it. */
export class IndexWriter {
  readonly chain: IndexingChain;
  readonly names: SegmentNames;
  readonly #connection: Connection;
  readonly #cache: PageCache;
  readonly #segments: SegmentSet;
  readonly #commits: CommitWriter;
  readonly #background: BackgroundWork;
  readonly #calls = new CallGuard();
  readonly #merges: MergeScheduler;
  readonly #synonyms: IndexSettings["synonyms"];
  readonly #followsPolicy: boolean;
  readonly #metadata: MetadataChanges = new Map();
  /** That of the last commit. During a reindex, the chain has another. */
  #schema: Schema;
  #snapshot: Snapshot | undefined;
  #hasChanges = false;
  /** While an import runs, the key of its first document. */
  #importKey: number | undefined;

  /** `schema` is the catalog's own, or that with more fields or other scoring. */
  constructor(connection: Connection, store: SegmentStore, schema: Schema, settings: IndexSettings) {
    const state = readState(connection);
    const committed = loadSegments(connection, store, state, []);
    this.#connection = connection;
    this.#schema = schema;
    this.#synonyms = settings.synonyms;
    this.#followsPolicy = settings.merges !== false;
    this.names = new SegmentNames(store.directory, state.tag, state.nextSegment);
    this.#cache = store.cache;
    this.#segments = new SegmentSet(store, this.names, committed);
    this.#commits = new CommitWriter(connection, this.names, state, committed);
    const documents = new DocumentWriter(connection, state.nextKey, () => this.#commits.requireCurrent());
    this.chain = new IndexingChain(schema, this.#segments, documents, settings.memoryBudget ?? DEFAULT_MEMORY_BUDGET);
    this.#background = new BackgroundWork(this.#segments, this.#commits, this.chain, this.#followsPolicy);
    this.#merges = this.#background.merges;
    try {
      if (JSON.stringify(schema.stored) !== JSON.stringify(state.schema)) this.amendSchema(schema);
      this.#background.clearOrphans();
    } catch (error) {
      this.#segments.close();
      throw error;
    }
  }

  /** The last commit. */
  get snapshot(): Snapshot {
    const { committed } = this.#segments;
    if (this.#snapshot?.segments !== committed || this.#snapshot.schema !== this.#schema)
      this.#snapshot = new Snapshot(this.#connection, this.#cache, this.#schema, committed, this.#synonyms);
    return this.#snapshot;
  }

  /** What a commit would hold now, less its stored documents. It is good until the next change. */
  pending(): Snapshot {
    this.#flushEarly();
    return new Snapshot(this.#connection, this.#cache, this.#schema, this.#segments.working, this.#synonyms);
  }

  /** Runs `use` on the last commit. Only with `readsCatalog` may it read stored documents or metadata. */
  read<Result>(readsCatalog: boolean, use: (snapshot: Snapshot) => Result): Result {
    const { snapshot } = this;
    return this.#guarded(() => (readsCatalog ? this.#connection.read(() => use(snapshot)) : use(snapshot)));
  }

  put(input: unknown, unindexed?: ReadonlySet<string>): void {
    this.refuseIfBusy("put");
    this.#guarded(() => {
      const document = prepareDocument(this.chain.schema, input, unindexed);
      // Room is made first, so that a put that throws has not happened.
      if (this.chain.isFull) this.#flushAndMerge(false);
      this.chain.add(document);
      this.#hasChanges = true;
    });
  }

  update(id: string, input: unknown): void {
    this.refuseIfBusy("update");
    const changes = checkChanges(checked("An id", id, STRING), input);
    const updated = this.#guarded(() => {
      const unstored = untouchedUnstored(this.#schema, changes);
      // What is not stored can be read only from a segment.
      if (unstored.length > 0 && this.chain.bufferedKey(id) !== undefined) this.#flushEarly();
      const address = this.#segments.find(id);
      const key = this.chain.bufferedKey(id) ?? address?.entry.segment.keys.keyOf(address.doc);
      if (key === undefined) {
        throw new LimnError("UNKNOWN_ID", `No document has the id ${describeValue(id)}. Use put to add one.`);
      }
      const document = withChanges(this.#source(key), changes);
      if (address) restoreUnstored(document, address, unstored);
      return document;
    });
    this.put(updated);
  }

  /** `find` gets the pending state, and returns live documents by segment. */
  deleteFound(find: (pending: Snapshot) => ReadonlyMap<Segment, readonly number[]>): number {
    this.refuseIfBusy("delete by a query");
    const found = this.#guarded(() => find(this.pending()));
    const count = [...found.values()].reduce((sum, docs) => sum + docs.length, 0);
    this.#segments.deleteAll(found);
    this.#hasChanges ||= count > 0;
    return count;
  }

  delete(id: string): boolean {
    this.#refuseIfReindexing("delete");
    const wasThere = this.chain.delete(checked("An id", id, STRING), this.#importKey ?? FOREVER);
    this.#hasChanges ||= wasThere;
    return wasThere;
  }

  setMetadata(key: string, value: unknown): void {
    this.#refuseIfReindexing("set metadata");
    this.#metadata.set(checked("A metadata key", key, STRING), metadataJson(value));
    this.#hasChanges = true;
  }

  /** If it throws, the changes are still pending: commit again, or roll back. */
  commit(): void {
    this.refuseIfBusy("commit");
    const { documents, schema } = this.chain;
    if (!this.#hasChanges && documents.nextKey === this.#commits.state.nextKey) return;
    const sweepUntil = this.#flushAndMerge(this.#merges.mayInline);
    const isNeeded = (entry: LiveSegment): boolean => liveCount(entry) > 0 || this.#merges.isMerging(entry.segment);
    const segments = frozen(this.#segments.working.filter(isNeeded));
    const alongside = (): void => {
      documents.save();
      writeMetadata(this.#connection, this.#metadata);
      // Records name fields by number, so none of the old schema may stay for a repair to find.
      if (schema !== this.#schema) deleteBelow(this.#connection, this.#commits.state.nextKey);
    };
    this.#commits.publish({ segments, nextKey: documents.nextKey, schema, sweepUntil, alongside });
    this.#schema = schema;
    documents.markSaved();
    this.#merges.markCommitted();
    // A second commit suggests a stream of them. Their small segments then live in the catalog, where one sync
    // makes them durable, and not seven.
    this.#merges.mayInline = this.#followsPolicy;
    this.#segments.reset(segments);
    this.#settleChanges();
  }

  rollback(): void {
    this.refuseIfBusy("roll back");
    this.#merges.cancel(({ isPending }) => isPending);
    this.#segments.reset(this.#segments.committed);
    this.chain.restart(this.#commits.state.nextKey, this.#schema);
    this.#settleChanges();
    if (!this.#merges.isBusy) quietly(() => this.#background.clearOrphans());
  }

  /** Commits a schema that suits the segments as they are. Nothing may be pending. */
  amendSchema(schema: Schema): void {
    this.#background.publishCommitted(0, { schema });
    this.#schema = schema;
    this.chain.restart(this.#commits.state.nextKey, schema);
  }

  /**
   * Commits, and then makes the pending state an empty index with another schema. Returns the commit, which no merge
   * will touch. An import must follow at once, so that its commit or rollback ends this.
   */
  startOver(schema: Schema): Snapshot {
    this.commit();
    this.#merges.cancel(() => true);
    this.#segments.working = [];
    this.chain.restart(this.#commits.state.nextKey, schema);
    this.#hasChanges = true;
    return this.snapshot;
  }

  beginImport(): void {
    this.refuseIfBusy("import");
    this.#importKey = this.chain.documents.nextKey;
  }

  endImport(): void {
    this.#importKey = undefined;
  }

  /** Lets merges of new segments begin. They advance whenever the event loop is idle. */
  planMerges(): void {
    this.#merges.plan();
    this.#background.workWhenIdle();
  }

  /** `between` runs before each slice of the work, and may throw to stop the wait. */
  async finishMerges(between: () => void): Promise<void> {
    for (this.#merges.plan(); this.#merges.isBusy; await nextTurn()) {
      between();
      this.#merges.work(performance.now() + SLICE_MILLISECONDS);
    }
  }

  /** Starts to join the segments of the current import. No merge may be running. */
  mergeImported(): void {
    const segments = this.#segments.working.map(({ segment }) => segment);
    const start = segments.findLastIndex(({ keys }) => keys.keyOf(0) < (this.#importKey ?? FOREVER)) + 1;
    const sizes = segments.map(({ bytes }) => bytes);
    const range = this.#followsPolicy ? chooseFinalMerge(sizes, start) : undefined;
    if (range) this.#merges.start(range, false);
  }

  /** Writes may go on meanwhile, and closing finishes the work at once. */
  async optimize(): Promise<void> {
    this.commit();
    await this.#background.mergeAll();
    if (!this.#background.isStopped) this.#connection.checkpoint();
  }

  /** Commits, finishes all merges and closes the segments; the last even if the commit fails. */
  close(): void {
    this.refuseIfBusy("close");
    this.#merges.mayInline = false;
    try {
      this.commit();
      this.#background.finish();
    } finally {
      this.abandon();
    }
  }

  /** Closes without committing. */
  abandon(): void {
    this.#background.stop();
    this.#segments.close();
  }

  /**
   * A program that never yields gets its merges done here. They get time in proportion to the flush, and more as
   * segments pile up. Returns when that time is up.
   */
  #flushAndMerge(mayInline: boolean): number {
    const start = performance.now();
    runAtOnce(this.chain.flush(mayInline));
    const flushed = performance.now();
    const pressure = Math.max(1, this.#segments.working.length / MERGE_FACTOR);
    const deadline = flushed + Math.max(1, flushed - start) * pressure;
    this.planMerges();
    this.#merges.work(deadline);
    return deadline;
  }

  /** Makes buffered documents searchable. A program may ask after every put, so a small segment stays in memory. */
  #flushEarly(): void {
    if (this.chain.hasBuffered) this.#flushAndMerge(this.#followsPolicy);
  }

  #source(key: number): PlainDocument {
    const from = key < this.#commits.state.nextKey ? this.snapshot.documents : this.chain.documents;
    return from.record(this.#schema, key).source().document;
  }

  /** For work that may run the user's code. */
  #guarded<Result>(work: () => Result): Result {
    this.#calls.depth++;
    try {
      return work();
    } finally {
      this.#calls.depth--;
    }
  }

  #settleChanges(): void {
    this.#metadata.clear();
    this.#hasChanges = false;
    this.#commits.removeGarbage();
    this.#background.workWhenIdle();
  }

  refuseIfBusy(action: string): void {
    this.#calls.refuse(action);
    if (this.#importKey === undefined) return;
    const [one, job] = this.chain.schema === this.#schema ? ["an", "import"] : ["a", "reindex"];
    throw new LimnError(
      "INDEX_BUSY",
      `Cannot ${action} while ${one} ${job} runs. Await the ${job}, or abort it, first.`,
    );
  }

  #refuseIfReindexing(action: string): void {
    if (this.chain.schema === this.#schema) this.#calls.refuse(action);
    else this.refuseIfBusy(action);
  }
}
