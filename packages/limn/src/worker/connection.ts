import type { MessagePort, Worker } from "node:worker_threads";
import { checked, FUNCTION, isObject, LimnError, lazy, messageOf, SIGNAL, throwIfAborted } from "@limn/base";
import { unpackError, unsendable } from "./errors.ts";
import type { Call, Reply } from "./protocol.ts";

interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?: ((progress: unknown) => void) | undefined;
}

/** The options that cannot be sent to a thread, and that a connection stands in for. */
interface Hooks {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: unknown) => void) | undefined;
}

/** Options that are no object stay as they are, for the index to refuse. */
function splitHooks(method: string, options: unknown, names: readonly (keyof Hooks)[]): [Hooks, rest: unknown] {
  if (!isObject(options)) return [{}, options];
  const given = names.filter((name) => options[name] !== undefined);
  const hooks = given.map((name) => {
    return [name, checked(`The option "${name}" of ${method}`, options[name], name === "signal" ? SIGNAL : FUNCTION)];
  });
  return [Object.fromEntries(hooks), { ...options, ...Object.fromEntries(given.map((name) => [name, undefined])) }];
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
    return this.#send({ id: this.#nextId++, method, args }, transfer);
  }

  /** A call that an abort rejects at once. If the thread has not come to it by then, it never runs. */
  async search<Result>(method: string, subject: unknown, options: unknown): Promise<Result> {
    const [{ signal }, rest] = splitHooks(method, options, ["signal"]);
    if (!signal) return this.call(method, [subject, rest]);
    const error = (): LimnError =>
      new LimnError("ABORTED", `The call to ${method}() was aborted.`, { cause: signal.reason });
    if (signal.aborted) throw error();
    const call = {
      id: this.#nextId++,
      method,
      args: [subject, rest],
      aborted: new Int32Array(new SharedArrayBuffer(4)),
    };
    const abort = (): void => {
      Atomics.store(call.aborted, 0, 1);
      this.#takeWaiter(call.id)?.reject(error());
    };
    signal.addEventListener("abort", abort);
    return this.#send<Result>(call).finally(() => signal.removeEventListener("abort", abort));
  }

  /** A long call, which settles only with the thread's answer: an abort may come too late to stop it. */
  async job<Result>(
    method: string,
    args: unknown[],
    options: unknown,
    hooks: readonly (keyof Hooks)[],
  ): Promise<Result> {
    const [{ signal, onProgress }, rest] = splitHooks(method, options, hooks);
    throwIfAborted(signal, "Nothing was done.");
    const id = this.#nextId++;
    const abort = (): void => this.#worker.postMessage({ id, method: "abort", args: [] } satisfies Call);
    let failure: { error: unknown } | undefined;
    const report = (progress: unknown): void => {
      try {
        if (!failure) onProgress?.(progress);
      } catch (error) {
        failure = { error };
        abort();
      }
    };
    signal?.addEventListener("abort", abort);
    try {
      return await this.#send({ id, method, args: [...args, rest], hooks }, [], report);
    } catch (error) {
      throw failure ? failure.error : error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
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

  #send<Result>(call: Call, transfer: MessagePort[] = [], onProgress?: Waiter["onProgress"]): Promise<Result> {
    if (this.#refusal) return Promise.reject(this.#refusal);
    try {
      this.#worker.postMessage(call, transfer);
    } catch (cause) {
      const code = ["put", "update"].includes(call.method) ? "INVALID_DOCUMENT" : "INVALID_ARGUMENT";
      return Promise.reject(unsendable(code, `An argument of ${call.method}()`, call.args, cause));
    }
    if (this.#waiters.size === 0) this.#worker.ref();
    return new Promise((resolve, reject) => this.#waiters.set(call.id, { resolve, reject, onProgress }));
  }

  #settle(reply: Reply): void {
    if ("progress" in reply) this.#waiters.get(reply.id)?.onProgress?.(reply.progress);
    else if ("error" in reply) this.#takeWaiter(reply.id)?.reject(unpackError(reply.error));
    else this.#takeWaiter(reply.id)?.resolve(reply.value);
  }

  #takeWaiter(id: number): Waiter | undefined {
    const waiter = this.#waiters.get(id);
    if (this.#waiters.delete(id) && this.#waiters.size === 0) this.#worker.unref();
    return waiter;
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
