import { LimnError } from "@limn/base";
import { prepareDocument } from "../documents/prepare.ts";
import { nextTurn, SLICE_MILLISECONDS } from "../steps.ts";
import type { IndexWriter } from "../writer/index-writer.ts";
import { type Indexer, localIndexer, ThreadedIndexer, type ThreadPlan } from "./indexer.ts";

/** How far an import has come. */
export interface ImportProgress {
  /** Documents taken from the source so far. */
  documents: number;
  phase: "indexing" | "merging";
}

/** The options of `index.import`. */
export interface ImportOptions {
  /** Worker threads; 0 indexes on the calling thread. Default: one for each core, at most 4. */
  threads?: number;
  /** Aborting it rolls the import back, and rejects it with `ABORTED`. */
  signal?: AbortSignal;
  /** Called from time to time while the import runs. */
  onProgress?(progress: ImportProgress): void;
  /** Called for each document that is refused, which is then skipped. Without it, the import fails. */
  onError?(error: Error, ordinal: number): void;
}

/** How many documents an import put, and how many it skipped through `onError`. */
export interface ImportResult {
  documents: number;
  skipped: number;
}

type Source = Iterable<unknown> | AsyncIterable<unknown>;

/** Puts every document and commits, or rolls back. Without `threads`, it indexes on the calling thread. */
export async function importDocuments(
  writer: IndexWriter,
  source: Source,
  options: ImportOptions,
  threads: ThreadPlan | undefined,
): Promise<ImportResult> {
  writer.beginImport();
  try {
    const result = await new ImportJob(writer, options, threads).run(source);
    // No other code may run between the end of the import and its commit or rollback.
    writer.endImport();
    writer.commit();
    return result;
  } catch (error) {
    writer.endImport();
    writer.rollback();
    throw error;
  }
}

class ImportJob {
  readonly #writer: IndexWriter;
  readonly #options: ImportOptions;
  readonly #local: Indexer;
  readonly #indexer: Indexer;
  /** Aborted, with the error as its reason, by whatever ends the import early. */
  readonly #ended = new AbortController();
  readonly #result: ImportResult = { documents: 0, skipped: 0 };

  constructor(writer: IndexWriter, options: ImportOptions, threads: ThreadPlan | undefined) {
    this.#writer = writer;
    this.#options = options;
    this.#local = localIndexer(writer, () => this.#ended.signal.throwIfAborted());
    this.#indexer = threads
      ? new ThreadedIndexer(writer, threads, this.#local, (error) => this.#ended.abort(error))
      : this.#local;
  }

  async run(source: Source): Promise<ImportResult> {
    const { signal } = this.#options;
    const ended = this.#ended;
    const abort = (): void =>
      ended.abort(
        new LimnError("ABORTED", "The import was aborted. The last commit stands.", { cause: signal?.reason }),
      );
    // The race ends the import even while its source has stalled.
    const failure = new Promise<never>((_, reject) =>
      ended.signal.addEventListener("abort", () => reject(ended.signal.reason)),
    );
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    try {
      await Promise.race([failure, this.#consume(source)]);
    } finally {
      await this.#indexer.stop();
      // If the import ended during a pause, the pause ends first, and so closes the source.
      if (ended.signal.aborted) await nextTurn();
      signal?.removeEventListener("abort", abort);
    }
    ended.signal.throwIfAborted();
    return this.#result;
  }

  /** Once the import has ended, this may still be resumed by its source. It must then change nothing. */
  async #consume(source: Source): Promise<void> {
    const indexer = this.#indexer;
    const ended = this.#ended.signal;
    // Documents put earlier come first.
    await this.#local.finish();
    ended.throwIfAborted();
    let pause = performance.now() + SLICE_MILLISECONDS;
    for await (const input of source) {
      ended.throwIfAborted();
      this.#take(input);
      if (!indexer.isFull && performance.now() < pause) continue;
      this.#report("indexing");
      await (indexer.isFull ? indexer.makeRoom() : nextTurn());
      ended.throwIfAborted();
      pause = performance.now() + SLICE_MILLISECONDS;
    }
    this.#report("indexing");
    await indexer.finish();
    const finishMerges = (): Promise<void> => this.#writer.finishMerges(() => this.#report("merging"));
    await finishMerges();
    ended.throwIfAborted();
    this.#writer.mergeImported();
    await finishMerges();
  }

  #take(input: unknown): void {
    const result = this.#result;
    try {
      this.#indexer.add(prepareDocument(this.#writer.chain.schema, input));
      result.documents++;
    } catch (error) {
      const isRejection = error instanceof LimnError && ["INVALID_DOCUMENT", "LIMIT_EXCEEDED"].includes(error.code);
      if (!isRejection) throw error;
      if (!this.#options.onError) {
        const message = `Item ${result.documents + 1} of the import was rejected. ${error.message}`;
        throw new LimnError(error.code, message, { cause: error });
      }
      this.#options.onError(error, result.documents + result.skipped++);
    }
  }

  #report(phase: ImportProgress["phase"]): void {
    this.#ended.signal.throwIfAborted();
    this.#options.onProgress?.({ documents: this.#result.documents + this.#result.skipped, phase });
    this.#ended.signal.throwIfAborted();
  }
}
