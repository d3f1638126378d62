import type { Worker } from "node:worker_threads";
import { LimnError } from "@limn/base";
import type { PreparedDocument } from "../documents/prepare.ts";
import { runInSlices } from "../steps.ts";
import { ioError } from "../store/io-errors.ts";
import type { IndexWriter } from "../writer/index-writer.ts";
import type { BuiltSegment, ImportBatch, Reply, ThreadSetup } from "./import-thread.ts";

/** Where an import's documents go. */
export interface Indexer {
  /** Whether to wait for `makeRoom` before the next `add`. */
  readonly isFull: boolean;
  makeRoom(): Promise<void>;
  add(document: PreparedDocument): void;
  /** Resolves once every document is in one of the writer's segments. */
  finish(): Promise<void>;
  /** Resolves once nothing more will be written. */
  stop(): Promise<void>;
}

/** Indexes on the calling thread. `checkpoint` throws if the import is to end. */
export function localIndexer(writer: IndexWriter, checkpoint: () => void): Indexer {
  const { chain } = writer;
  let flushing = Promise.resolve();
  const flush = async (): Promise<void> => {
    flushing = runInSlices(chain.flush(false), checkpoint);
    await flushing;
    writer.planMerges();
  };
  return {
    get isFull(): boolean {
      return chain.isFull;
    },
    makeRoom: flush,
    add: (document: PreparedDocument): void => chain.add(document),
    finish: flush,
    stop: (): Promise<void> => flushing.catch(() => {}),
  };
}

export interface ThreadPlan {
  readonly count: number;
  readonly folder: string;
  /** Starts a thread that runs `buildSegments`. */
  start(setup: ThreadSetup): Worker;
}

/** Characters in a batch. An import of less than one starts no thread, which would take longer than the work. */
const BATCH_SIZE = 256 * 1024;
/** What a character of ordinary text takes in a thread's buffer, with a margin, so that a run makes one segment. */
const BYTES_PER_CHARACTER = 6;
/** Every segment slows searches, so input that ends within this share of a new run joins the one before. */
const LONGEST_TAIL = 1 / 8;

/** Consecutive documents that one thread indexes. */
interface Run {
  readonly segments: BuiltSegment[];
  isDone: boolean;
}

interface Thread {
  readonly worker: Worker;
  /** Its runs that are not done, oldest first. */
  readonly runs: Run[];
  /** Characters sent to it and not yet indexed. */
  backlog: number;
}

const emptyBatch = (): ImportBatch => ({ ids: [], values: [], size: 0, endsRun: false });

/**
 * Stores documents on the calling thread, and deals them out in long runs to threads that build segments. Segments
 * are taken back in the order of their runs, so documents keep theirs.
 */
export class ThreadedIndexer implements Indexer {
  readonly #writer: IndexWriter;
  readonly #plan: ThreadPlan;
  /** Indexes an import that is too small for threads. */
  readonly #local: Indexer;
  readonly #fail: (error: unknown) => void;
  readonly #runSize: number;
  readonly #threads: Thread[] = [];
  /** Runs whose segments the writer does not have yet, oldest first. */
  readonly #runs: Run[] = [];
  #batch = emptyBatch();
  /** The thread that has the current run, and how many characters the run has so far. */
  #current: Thread | undefined;
  #sent = 0;
  #onReply: (() => void) | undefined;
  #isStopped = false;

  constructor(writer: IndexWriter, plan: ThreadPlan, local: Indexer, fail: (error: unknown) => void) {
    this.#writer = writer;
    this.#plan = plan;
    this.#local = local;
    this.#fail = fail;
    this.#runSize = writer.chain.budget / plan.count / BYTES_PER_CHARACTER;
  }

  get isFull(): boolean {
    return this.#current !== undefined && this.#current.backlog > this.#runSize;
  }

  async makeRoom(): Promise<void> {
    while (this.isFull && !this.#isStopped) await this.#nextReply();
  }

  add(document: PreparedDocument): void {
    const { documents } = this.#writer.chain;
    documents.spillIfLarge();
    documents.add(document);
    const batch = this.#batch;
    batch.ids.push(document.id);
    batch.values.push(document.values);
    batch.size += document.size;
    const runSize = this.#runSize;
    if (this.#sent < runSize) {
      if (batch.size >= BATCH_SIZE || this.#sent + batch.size >= runSize) this.#send();
    } else if (batch.size >= runSize * LONGEST_TAIL) {
      this.#endRun();
      this.#send();
    }
  }

  async finish(): Promise<void> {
    const { ids, values } = this.#batch;
    if (this.#threads.length === 0) {
      for (const [index, id] of ids.entries()) this.#writer.chain.index(id, values[index]);
      return this.#local.finish();
    }
    this.#send();
    this.#endRun();
    while (this.#runs.length > 0) await this.#nextReply();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    // Wakes the import if it is waiting for room, so that it can close its source.
    this.#onReply?.();
    await Promise.all([this.#local.stop(), ...this.#threads.map(({ worker }) => worker.terminate())]);
  }

  #send(): void {
    const batch = this.#batch;
    if (!this.#current || this.#sent === 0) this.#current = this.#startRun();
    this.#current.worker.postMessage(batch);
    this.#current.backlog += batch.size;
    this.#sent += batch.size;
    this.#batch = emptyBatch();
  }

  #endRun(): void {
    this.#current?.worker.postMessage({ ...emptyBatch(), endsRun: true });
    this.#sent = 0;
  }

  #startRun(): Thread {
    const threads = this.#threads;
    const needsAnother = threads.length < this.#plan.count && threads.every(({ runs }) => runs.length > 0);
    if (needsAnother) threads.push(this.#startThread());
    const thread = threads.reduce((least, other) => (other.backlog < least.backlog ? other : least));
    const run: Run = { segments: [], isDone: false };
    thread.runs.push(run);
    this.#runs.push(run);
    return thread;
  }

  #startThread(): Thread {
    const { names, chain } = this.#writer;
    const worker = this.#plan.start({
      folder: this.#plan.folder,
      tag: names.tag,
      counter: names.counter,
      schema: chain.schema.stored,
      analyzers: chain.schema.analyzers,
      memoryBudget: chain.budget / this.#plan.count,
    });
    const thread: Thread = { worker, runs: [], backlog: 0 };
    worker.on("error", (cause) => this.#fail(ioError("index in a thread (`threads: 0` uses none)", cause)));
    worker.on("message", (reply: Reply) => {
      try {
        if (!this.#isStopped) this.#receive(thread, reply);
      } catch (error) {
        this.#isStopped = true;
        this.#fail(error);
      }
    });
    return thread;
  }

  #receive(thread: Thread, reply: Reply): void {
    if ("code" in reply) throw new LimnError(reply.code, reply.message);
    thread.backlog -= reply.size;
    thread.runs[0].segments.push(...reply.segments);
    if (reply.endsRun) (thread.runs.shift() as Run).isDone = true;
    for (const run of [...this.#runs]) {
      for (const { written, deleted } of run.segments.splice(0)) {
        this.#writer.chain.adopt(written, deleted);
        this.#writer.planMerges();
      }
      if (!run.isDone) break;
      this.#runs.shift();
    }
    this.#onReply?.();
  }

  #nextReply(): Promise<void> {
    return new Promise((resolve) => {
      this.#onReply = resolve;
    });
  }
}
