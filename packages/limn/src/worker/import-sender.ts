import { setImmediate as nextTurn } from "node:timers/promises";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { LimnError } from "@limn/base";
import type { ImportOptions, ImportResult } from "@limn/index";
import type { Connection } from "./connection.ts";
import { packError, unpackError, unsendable } from "./errors.ts";
import { type FeedMessage, type ImportEvent, SLICE_MILLISECONDS, Wakeup } from "./protocol.ts";

type Source = Iterable<unknown> | AsyncIterable<unknown>;

/** Enough to keep the thread busy. A batch is at most what one slice of time can copy, which bounds memory too. */
const BATCHES_IN_FLIGHT = 4;
const BATCH_DOCUMENTS = 256;

/** The caller's half of an import. */
export async function sendImport(
  connection: Connection,
  documents: Source,
  options: ImportOptions = {},
): Promise<ImportResult> {
  if (!isSource(documents)) {
    throw new LimnError("INVALID_ARGUMENT", "import() takes an iterable or async iterable of documents.");
  }
  const { signal, onProgress, onError, ...rest } = options;
  const { port1, port2 } = new MessageChannel();
  const result = connection.call<ImportResult>("import", [port2, rest, onError !== undefined], [port2]);
  const sender = new ImportSender(port1, options);
  const abort = (): void =>
    sender.fail(new LimnError("ABORTED", "The import was aborted, and rolled back.", { cause: signal?.reason }));
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  const feeding = sender.feed(documents);
  try {
    const outcome = await result;
    await sender.allEventsSeen();
    return outcome;
  } catch (error) {
    throw sender.failure ? sender.failure.error : error;
  } finally {
    signal?.removeEventListener("abort", abort);
    sender.close();
    // Lets the source run its `finally` blocks, but does not wait for one that is stuck on its next document.
    await Promise.race([feeding, nextTurn()]);
  }
}

function isSource(value: unknown): value is Source {
  return typeof value === "object" && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

class ImportSender {
  /** What went wrong on this side: the source or a callback threw, or the signal fired. */
  failure: { error: unknown } | undefined;
  readonly #port: MessagePort;
  readonly #options: ImportOptions;
  readonly #wakeup = new Wakeup();
  #batchesInFlight = 0;
  #over = false;

  constructor(port: MessagePort, options: ImportOptions) {
    this.#port = port;
    this.#options = options;
    port.on("message", (event: ImportEvent) => this.#receive(event));
  }

  /** Never rejects: a failure aborts the thread's import, whose call then does. */
  async feed(documents: Source): Promise<void> {
    try {
      if (!this.#stopped) await this.#sendAll(documents);
      // `onError` may still throw for a document in flight, and must be able to stop the commit.
      await this.#endBatch(0);
      if (!this.#stopped) this.#send({ kind: "end" });
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    if (this.#stopped) return;
    this.failure = { error };
    this.#send({ kind: "abort" });
    this.#wakeup.notify();
  }

  /** Events come by another port than the result, and may be overtaken by it. */
  allEventsSeen(): Promise<void> {
    return this.#wakeup.until(() => this.#over);
  }

  close(): void {
    this.#over = true;
    this.#port.close();
    this.#wakeup.notify();
  }

  get #stopped(): boolean {
    return this.#over || this.failure !== undefined;
  }

  async #sendAll(documents: Source): Promise<void> {
    let count = 0;
    let deadline = performance.now() + SLICE_MILLISECONDS;
    for await (const document of documents) {
      this.#sendDocument(document);
      if (++count === BATCH_DOCUMENTS || performance.now() > deadline) {
        await this.#endBatch(BATCHES_IN_FLIGHT - 1);
        if (this.#stopped) return;
        await nextTurn();
        count = 0;
        deadline = performance.now() + SLICE_MILLISECONDS;
      }
      if (this.#stopped) return;
    }
  }

  /** One message for each: a source may reuse its object, and one bad document must not take a batch with it. */
  #sendDocument(document: unknown): void {
    try {
      this.#send({ kind: "document", document });
    } catch (cause) {
      const error = unsendable("INVALID_DOCUMENT", "A document", document, cause);
      if (!this.#options.onError) throw error;
      this.#send({ kind: "unsendable", error: packError(error) });
    }
  }

  #endBatch(allowedInFlight: number): Promise<void> {
    this.#batchesInFlight++;
    this.#send({ kind: "endOfBatch" });
    return this.#wakeup.until(() => this.#stopped || this.#batchesInFlight <= allowedInFlight);
  }

  #send(message: FeedMessage): void {
    this.#port.postMessage(message);
  }

  #receive(event: ImportEvent): void {
    if (event.kind === "batchTaken") this.#batchesInFlight--;
    if (event.kind === "over") this.#over = true;
    this.#wakeup.notify();
    if (this.#stopped) return;
    try {
      if (event.kind === "progress") this.#options.onProgress?.(event.progress);
      if (event.kind === "skipped") this.#options.onError?.(unpackError(event.error), event.ordinal);
    } catch (error) {
      this.fail(error);
    }
  }
}
