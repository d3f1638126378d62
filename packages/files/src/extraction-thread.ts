// The thread in which a file is taken apart. Whatever the file does to it, the program can end it and go on.

import { readFileSync, statSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import {
  Allowance,
  BadFile,
  type Extracted,
  type Extractor,
  extractedOf,
  type Fault,
  gunzipped,
  tooLarge,
} from "./formats/extracted.ts";
import { faultOf, loadReader, type Reader } from "./formats/formats.ts";
import { hashOf } from "./readers/streams.ts";

export interface Task {
  /** The extension that names the format. */
  type: string;
  /** The file, which is read unless `bytes` are given. */
  path: string;
  bytes?: Uint8Array;
  /** The URL of a module whose default export reads the format. */
  module?: string | undefined;
  unpackedBytes: number;
}

/** "started" comes once the format's library is loaded, and then the outcome. `hash` is that of the file. */
export type Reply = "started" | Success | { fault: Fault; message: string };

export interface Success {
  extracted: Extracted;
  notes: Allowance["notes"];
  hash: string | undefined;
}

async function readerOf({ type, path, module }: Task): Promise<Reader> {
  try {
    if (module === undefined) return await loadReader(type);
    const extractor: Extractor = (await import(module)).default;
    return async (bytes) => extractedOf(await extractor(bytes, { path, signal: new AbortController().signal }));
  } catch (error) {
    throw new BadFile("unreadable", `the reader of its format cannot be loaded: ${(error as Error).message}`);
  }
}

async function extract(task: Task, onStart: () => void): Promise<Success> {
  const { path, bytes: given, unpackedBytes } = task;
  const read = await readerOf(task);
  onStart();
  if (!given && statSync(path).size > unpackedBytes) throw tooLarge(unpackedBytes);
  const bytes = given ? Buffer.from(given.buffer, given.byteOffset, given.length) : readFileSync(path);
  const hash = given ? undefined : hashOf(bytes);
  const isGzipped = !given && /\.gz$/i.test(path);
  const allowance = new Allowance(unpackedBytes);
  const extracted = await read(isGzipped ? gunzipped(bytes, unpackedBytes) : bytes, allowance);
  return { extracted, notes: allowance.notes, hash };
}

parentPort?.on("message", async (task: Task) => {
  const send = (reply: Reply): void => parentPort?.postMessage(reply);
  try {
    send(await extract(task, () => send("started")));
  } catch (error) {
    const { fault, message } = faultOf(error);
    send({ fault, message });
  }
});
// PDF.js leaves some promises without a handler when a file is damaged, and reports the fault by another.
process.on("unhandledRejection", () => {});
