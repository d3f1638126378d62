import { setImmediate as nextTurn } from "node:timers/promises";
import type { MessagePort } from "node:worker_threads";
import type { ImportOptions, ImportResult } from "@limn/index";
import type { DocumentInput } from "../types/documents.ts";
import type { Index } from "../types/limn-index.ts";
import { type PackedError, packError } from "./errors.ts";
import { type FeedMessage, type ImportEvent, SLICE_MILLISECONDS, Wakeup } from "./protocol.ts";

/** The thread's half of an import: runs it on the documents that arrive on `port`, and reports there. */
export async function receiveImport(
  index: Index,
  port: MessagePort,
  options: ImportOptions,
  skipErrors: boolean,
): Promise<ImportResult> {
  const abort = new AbortController();
  const wakeup = new Wakeup();
  const queue: FeedMessage[] = [];
  const report = (event: ImportEvent): void => port.postMessage(event);
  /** Set while the index is given a stand-in for a document that could not be sent, so that it counts the skip. */
  let sendError: PackedError | undefined;

  port.on("message", (message: FeedMessage) => {
    if (message.kind === "abort") abort.abort();
    else queue.push(message);
    wakeup.notify();
  });

  async function* documents(): AsyncGenerator<unknown> {
    let deadline = 0;
    for (;;) {
      if (performance.now() > deadline) {
        await nextTurn(); // Searches are answered here.
        deadline = performance.now() + SLICE_MILLISECONDS;
      }
      const message = queue.shift();
      if (abort.signal.aborted) throw abort.signal.reason;
      if (message === undefined) await wakeup.until(() => queue.length > 0 || abort.signal.aborted);
      else if (message.kind === "end") return;
      else if (message.kind === "endOfBatch") report({ kind: "batchTaken" });
      else {
        sendError = message.kind === "unsendable" ? message.error : undefined;
        yield message.kind === "document" ? message.document : null;
      }
    }
  }

  const reportSkip = (error: Error, ordinal: number): void =>
    report({ kind: "skipped", error: sendError ?? packError(error), ordinal });
  try {
    return await index.import(documents() as AsyncIterable<DocumentInput>, {
      ...options,
      signal: abort.signal,
      onProgress: (progress) => report({ kind: "progress", progress }),
      onError: skipErrors ? reportSkip : undefined,
    });
  } finally {
    report({ kind: "over" });
  }
}
