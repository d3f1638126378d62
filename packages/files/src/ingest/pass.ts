import { setImmediate } from "node:timers/promises";
import { BadFile } from "../formats/extracted.ts";
import { isPacked } from "../formats/formats.ts";
import { BinaryFile } from "../readers/decode.ts";
import { extensionOf, openReading, type Reading } from "../readers/read.ts";
import { type Bytes, createFileHash, systemProblem } from "../readers/streams.ts";
import { BrokenFile, type Fields, type Place, UnclearEncoding } from "../readers/types.ts";
import type { FileReader } from "./file-reader.ts";
import type { Input } from "./inputs.ts";
import type { Log } from "./log.ts";
import type { FileProgress, RecordOptions } from "./options.ts";

/** One reading of the input, from start to end. */
export interface Pass {
  options: RecordOptions;
  log: Log;
  signal: AbortSignal;
  /** Undefined for an index of Limn 1.0. */
  reader: FileReader | undefined;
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
  /** That of the bytes of a file in a folder, once they have all been read. */
  hash?: string | undefined;
}

/** The records of one input. What is no record goes to the log, which may end the job. */
export async function* batchesOf(
  input: Input,
  pass: Pass,
  outcome: Outcome = { isWhole: true },
): AsyncIterable<RecordBatch> {
  const { log } = pass;
  let reading: Reading | undefined;
  let entryCount = 0;
  try {
    reading = await open(input, pass, outcome);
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
          // A message is known only by its place, so a bad one has no earlier version to keep.
          outcome.isWhole &&= entry.fault !== undefined;
          if (entry.fault) log.skipRecord(input, entry, entry.problem, "the message", entry.fault);
          else log.reject(input, entry, entry.problem);
        }
      }
      if (records.length > 0) yield { format, delimiter, columns, records };
    }
    if (entryCount === 0) log.skipFile(input, "empty", "it holds no documents");
  } catch (error) {
    pass.signal.throwIfAborted();
    if (error instanceof BinaryFile) return skipBinary(input, pass);
    outcome.isWhole = false;
    if (error instanceof BadFile) log.skipFile(input, error.fault, error.message);
    else if (error instanceof UnclearEncoding && !input.isNamed && entryCount === 0) {
      log.skipFile(input, "unreadable", error.message.slice(0, -1));
    } else if (error instanceof BrokenFile) log.reject(input, error.place, error.message, "the rest of the file");
    else if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    else if (entryCount === 0) log.skipFile(input, "unreadable", systemProblem(error));
    else log.reject(input, {}, `${systemProblem(error)}.`, "the rest of the file");
  } finally {
    await reading?.close();
  }
}

function open(input: Input, pass: Pass, outcome: Outcome): Promise<Reading> | Reading {
  const { log, options, reader } = pass;
  const bytes = (): Bytes => watched(input, pass, outcome);
  const type = reader?.packedType(input);
  if (reader && type) {
    const onRead = (hash: string): Promise<void> => {
      outcome.hash = hash;
      return pace(pass, input.size ?? 0);
    };
    return { format: "text", batches: reader.readPacked(input, type, bytes, log, onRead), close: async () => {} };
  }
  const note = (message: string, place?: Place): void => log.note(input, message, place);
  return openReading(input, bytes(), options, note, reader && ((text, format) => reader.readText(input, text, format)));
}

function skipBinary(input: Input, { log, reader }: Pass): void {
  const type = extensionOf(input.name).slice(1);
  if (!reader && isPacked(type)) {
    log.note(input, "an index that Limn 1.0 built reads only text. A new index would read this file too.");
  }
  const isOldOffice = /^(doc|ppt|xlsb?|pages|numbers)$/.test(type);
  log.skipFile(input, "binary", isOldOffice ? "it is not text; save it as DOCX, PPTX, XLSX or CSV" : "it is not text");
}

const SLICE_MILLISECONDS = 2;
let sliceEnd = 0;

/** Reports bytes that were read. That is done synchronously, so the program and Ctrl-C are heard only if it gives way. */
export async function pace(
  { progress, onProgress, signal }: Pick<Pass, "progress" | "onProgress" | "signal">,
  bytes: number,
): Promise<void> {
  if (performance.now() > sliceEnd) {
    await setImmediate();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
  signal.throwIfAborted();
  if (!progress) return;
  progress.bytes += bytes;
  onProgress?.({ ...progress });
}

async function* watched(input: Input, pass: Pass, outcome: Outcome): Bytes {
  const hash = input.file && !input.isNamed ? createFileHash() : undefined;
  for await (const chunk of input.bytes()) {
    await pace(pass, chunk.length);
    hash?.update(chunk);
    yield chunk;
  }
  outcome.hash = hash?.digest("base64");
}
