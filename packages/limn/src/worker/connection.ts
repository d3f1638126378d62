import type { MessagePort, Worker } from "node:worker_threads";
import { LimnError, lazy, messageOf } from "@limn/base";
import { unpackError, unsendable } from "./errors.ts";
import type { Call, Reply } from "./protocol.ts";

interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** How long a program's exit waits for a thread that is in the middle of a call. */
const EXIT_MILLISECONDS = 1000;

/** The threads that are running. Node would stop them without their `exit` listeners, which put an index to rest. */
const running: () => Set<Worker> = lazy(() => {
  const workers = new Set<Worker>();
  process.on("exit", () => {
    for (const worker of workers) {
      const done = new Int32Array(new SharedArrayBuffer(4));
      worker.postMessage({ id: -1, method: "exit", args: [done] } satisfies Call);
      Atomics.wait(done, 0, 0, EXIT_MILLISECONDS);
    }
  });
  return workers;
});

/** Calls into one thread. The thread keeps the process alive only while a call waits for its answer. */
export class Connection {
  readonly #worker: Worker;
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 0;
  /** Why no more calls are taken. */
  #refusal: LimnError | undefined;

  constructor(worker: Worker) {
    this.#worker = worker;
    running().add(worker);
    worker.on("message", (reply: Reply) => this.#settle(reply));
    worker.on("error", (error) => this.#died(messageOf(error), { cause: error }));
    worker.on("exit", (code) => this.#died(`it exited with code ${code}`));
  }

  /** Sends the call before it returns, so calls keep their order and later changes to `args` are not seen. */
  call<Result>(method: string, args: unknown[] = [], transfer: MessagePort[] = []): Promise<Result> {
    if (this.#refusal) return Promise.reject(this.#refusal);
    const call: Call = { id: this.#nextId++, method, args };
    try {
      this.#worker.postMessage(call, transfer);
    } catch (cause) {
      const code = method === "put" ? "INVALID_DOCUMENT" : "INVALID_ARGUMENT";
      return Promise.reject(unsendable(code, `An argument of ${method}()`, args, cause));
    }
    if (this.#waiters.size === 0) this.#worker.ref();
    return new Promise((resolve, reject) => this.#waiters.set(call.id, { resolve, reject }));
  }

  /** Refuses further calls at once, and ends the thread when `lastCall` has settled. */
  async endAfter(lastCall: Promise<void>): Promise<void> {
    this.#refusal ??= new LimnError("INDEX_CLOSED", "The index is closed. Open it again with openIndex().");
    try {
      await lastCall;
    } finally {
      await this.#worker.terminate();
    }
  }

  #settle(reply: Reply): void {
    const waiter = this.#waiters.get(reply.id);
    this.#waiters.delete(reply.id);
    if (this.#waiters.size === 0) this.#worker.unref();
    if ("error" in reply) waiter?.reject(unpackError(reply.error));
    else waiter?.resolve(reply.value);
  }

  #died(reason: string, options?: ErrorOptions): void {
    running().delete(this.#worker);
    const error = new LimnError(
      "INDEX_CLOSED",
      `The index's thread has stopped (${reason}). Changes since the last commit are lost. Open the index again.`,
      options,
    );
    this.#refusal ??= error;
    for (const waiter of this.#waiters.values()) waiter.reject(error);
    this.#waiters.clear();
  }
}
