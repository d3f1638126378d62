import { LimnError } from "@limn/base";
import type { Fault } from "../formats/extracted.ts";
import type { FileName } from "../readers/read.ts";
import type { Place } from "../readers/types.ts";
import type { IndexOptions } from "./options.ts";

const MESSAGES_OF_A_KIND = 20;

/** Why a file gave no document: it is a picture or the like, it has no content, or it has a fault. */
export type SkipReason = "binary" | "empty" | Fault;

/** `file:line`, as editors and terminals understand it. */
export function placeName({ name }: FileName, { line, item }: Place = {}): string {
  return `${name}${line === undefined ? "" : `:${line}`}${item === undefined ? "" : ` (item ${item})`}`;
}

export interface LogOptions extends Pick<IndexOptions, "skipErrors" | "verbose" | "onMessage"> {
  /** Hears of every file, or part of one, that is left out. */
  onSkip?(file: FileName, reason: SkipReason, message: string): void;
}

/** What a job has to say of its input. */
export class Log {
  /** Every file with a fault counts as unreadable. */
  readonly skippedFiles = { binary: 0, unreadable: 0, empty: 0 };
  skippedRecords = 0;
  withoutText = 0;
  /** Whether a bad record in a file of a folder is left out, as if errors were to be skipped. */
  sparesFolders = false;
  readonly #options: LogOptions;
  readonly #said = { note: 0, warn: 0 };

  constructor(options: LogOptions) {
    this.#options = options;
  }

  /** A log that stops a job where this one would, and says nothing. */
  silent(): Log {
    return Object.assign(new Log({ skipErrors: this.#options.skipErrors }), { sparesFolders: this.sparesFolders });
  }

  note(file: FileName, message: string, place?: Place): void {
    this.#say("note", `${placeName(file, place)}: ${message}`);
  }

  /** Reports a part of a file that was left out, such as an attachment. */
  skipPart(file: FileName, { fault, message }: { fault: Fault; message: string }, place?: Place): void {
    this.#options.onSkip?.(file, fault, `${placeName(file, place)}: ${message}.`);
    this.#say("warn", `${placeName(file, place)}: ${message}.`);
  }

  noteNoText(file: FileName): void {
    this.withoutText++;
    if (file.isNamed || this.#options.verbose) this.note(file, "it has no text, and is found only by its name.");
  }

  /** Stops the job, unless errors are to be skipped. */
  reject(file: FileName, place: Place, problem: string, skipped = "the record"): void {
    if (this.#options.skipErrors || (this.sparesFolders && !file.isNamed)) {
      this.skipRecord(file, place, problem, skipped);
      return;
    }
    const remedy = `Nothing was changed; --skip-errors leaves out ${skipped}.`;
    throw new LimnError("INVALID_INPUT", `${placeName(file, place)}: ${problem} ${remedy}`);
  }

  skipRecord(file: FileName, place: Place, problem: string, skipped = "the record", fault: Fault = "damaged"): void {
    this.skippedRecords++;
    this.skipPart(file, { fault, message: `${problem} Left out ${skipped}` }, place);
  }

  /** Pictures and empty files are to be expected in a folder, so there they are only counted. */
  skipFile(file: FileName, reason: SkipReason, explanation: string): void {
    const isFault = reason !== "binary" && reason !== "empty";
    const message = `${file.name}: skipped: ${explanation}.`;
    this.skippedFiles[isFault ? "unreadable" : reason]++;
    this.#options.onSkip?.(file, reason, message);
    if (file.isNamed || isFault || this.#options.verbose) this.#say("warn", message);
  }

  #say(kind: "note" | "warn", message: string): void {
    const count = ++this.#said[kind];
    if (count <= MESSAGES_OF_A_KIND || this.#options.verbose) this.#options.onMessage?.(kind, message);
    else if (count === MESSAGES_OF_A_KIND + 1)
      this.#options.onMessage?.(kind, "there are more; --verbose shows them all.");
  }
}
