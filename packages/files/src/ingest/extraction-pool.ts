import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { messageOf, startThread } from "@limn/base";
import type { Reply, Success, Task } from "../extraction-thread.ts";
import { BadFile, tooSlow } from "../formats/extracted.ts";

const MOST_THREADS = 4;
const HEAP_MEGABYTES = 1024;
/** The time that a thread may take to start and load a library, which is not the file's doing. */
const LOADING_MILLISECONDS = 30_000;

/** Threads that read one file each at a time. They start when needed, and one that breaks a limit is replaced. */
export class ExtractionPool {
  readonly size: number;
  readonly #timeout: number;
  readonly #threads = new Set<Worker>();
  readonly #idle: Worker[] = [];
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  #isClosed = false;

  constructor(threads: number | undefined, timeout: number) {
    this.size = Math.max(1, threads ?? Math.min(MOST_THREADS, availableParallelism()));
    this.#timeout = timeout;
  }

  /** Rejects with a `BadFile`, unless no thread can be started. */
  async run(task: Task): Promise<Success> {
    if (this.#running < this.size) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      if (this.#isClosed) throw new BadFile("unreadable", "the job has ended");
      return await this.#runOn(this.#idle.pop() ?? this.#start(), task);
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(Array.from(this.#threads, (thread) => thread.terminate()));
  }

  #start(): Worker {
    const thread = startThread("extraction-thread", undefined, { maxOldGenerationSizeMb: HEAP_MEGABYTES });
    this.#threads.add(thread);
    // An error between two files concerns neither. The thread ends, and the next file gets another.
    thread.on("error", () => {});
    thread.on("exit", () => {
      this.#threads.delete(thread);
      if (this.#idle.includes(thread)) this.#idle.splice(this.#idle.indexOf(thread), 1);
    });
    return thread;
  }

  #runOn(thread: Worker, task: Task): Promise<Success> {
    return new Promise((resolve, reject) => {
      const limitTo = (milliseconds: number): NodeJS.Timeout =>
        setTimeout(() => fail(tooSlow(this.#timeout)), Math.min(milliseconds, 2 ** 31 - 1));
      let timer = limitTo(LOADING_MILLISECONDS);
      const release = (): void => {
        clearTimeout(timer);
        thread.off("message", onMessage).off("error", onError).off("exit", onExit);
      };
      const fail = (fault: BadFile): void => {
        release();
        void thread.terminate();
        reject(fault);
      };
      const onExit = (): void => fail(new BadFile("damaged", "it ended the thread that read it"));
      const onError = (error: NodeJS.ErrnoException): void =>
        fail(
          error.code === "ERR_WORKER_OUT_OF_MEMORY"
            ? new BadFile("limit", `reading it takes more than the limit of ${HEAP_MEGABYTES} MB of memory`)
            : new BadFile("unreadable", `the thread that read it failed: ${messageOf(error)}`),
        );
      const onMessage = (reply: Reply): void => {
        if (reply === "started") {
          clearTimeout(timer);
          timer = limitTo(this.#timeout);
          return;
        }
        release();
        this.#idle.push(thread);
        if ("fault" in reply) reject(new BadFile(reply.fault, reply.message));
        else resolve(reply);
      };
      thread.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(task);
    });
  }
}
