import { createHash, type Hash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { BinaryFile } from "../readers/decode.ts";
import { openReading, type Reading } from "../readers/read.ts";
import type { Bytes } from "../readers/streams.ts";
import { BrokenFile, type Fields, type Place, UnclearEncoding } from "../readers/types.ts";
import type { Input } from "./inputs.ts";
import { type Log, systemProblem } from "./log.ts";
import type { FileProgress, RecordOptions } from "./options.ts";

/** One reading of the input, from start to end. */
export interface Pass {
  options: RecordOptions;
  log: Log;
  signal: AbortSignal;
  progress?: FileProgress;
  onProgress?(progress: FileProgress): void;
}

export type FileRecord = Place & { fields: Fields };

export interface RecordBatch extends Pick<Reading, "format" | "delimiter" | "columns"> {
  /** Never empty. */
  records: FileRecord[];
}

/** How the reading of a file went. */
export interface Outcome {
  isWhole: boolean;
  /** Present if wanted: it is fed the bytes of the file. */
  hash?: Hash;
}

export const createFileHash = (): Hash => createHash("sha1");

/** The records of one input. What is no record goes to the log, which may end the job. */
export async function* batchesOf(
  input: Input,
  pass: Pass,
  outcome: Outcome = { isWhole: true },
): AsyncIterable<RecordBatch> {
  const { log, options } = pass;
  let reading: Reading | undefined;
  let entryCount = 0;
  try {
    const note = (message: string, place?: Place): void => log.note(input, message, place);
    reading = await openReading(input, watched(input.bytes(), pass, outcome.hash), options, note);
    const { format, delimiter, columns } = reading;
    for await (const entries of reading.batches) {
      entryCount += entries.length;
      let records: FileRecord[] = [];
      for (const entry of entries) {
        if (entry.fields) records.push(entry);
        else {
          // The records before it go first, so that faults are reported in the order of their lines.
          if (records.length > 0) yield { format, delimiter, columns, records };
          records = [];
          outcome.isWhole = false;
          log.reject(input, entry, entry.problem);
        }
      }
      if (records.length > 0) yield { format, delimiter, columns, records };
    }
    if (entryCount === 0) log.skipFile(input, "empty", "it holds no documents");
  } catch (error) {
    if (error instanceof BinaryFile) {
      outcome.hash = undefined;
      const isSpreadsheet = /\.(xls[xmb]?|ods|numbers)$/i.test(input.name);
      return log.skipFile(input, "binary", isSpreadsheet ? "it is a workbook; save it as CSV" : "it is not text");
    }
    outcome.isWhole = false;
    if (error instanceof UnclearEncoding && !input.isNamed && entryCount === 0) {
      log.skipFile(input, "unreadable", error.message.slice(0, -1));
    } else if (error instanceof BrokenFile) log.reject(input, error.place, error.message, "the rest of the file");
    else if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    else if (entryCount === 0) log.skipFile(input, "unreadable", systemProblem(error));
    else log.reject(input, {}, `${systemProblem(error)}.`, "the rest of the file");
  } finally {
    await reading?.close();
  }
}

async function* watched(bytes: Bytes, { progress, onProgress, signal }: Pass, hash: Hash | undefined): Bytes {
  for await (const chunk of bytes) {
    // Files are read synchronously, so Ctrl-C is heard only if the event loop gets a turn.
    await setImmediate();
    signal.throwIfAborted();
    hash?.update(chunk);
    if (progress) progress.bytes += chunk.length;
    if (progress) onProgress?.({ ...progress });
    yield chunk;
  }
}
