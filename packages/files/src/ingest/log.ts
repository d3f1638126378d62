import { getSystemErrorMap } from "node:util";
import { LimnError, messageOf } from "@limn/base";
import type { FileName } from "../readers/read.ts";
import type { Place } from "../readers/types.ts";
import type { IndexOptions } from "./options.ts";

const MESSAGES_OF_A_KIND = 20;

export type SkipReason = "binary" | "unreadable" | "empty";

/** `file:line`, as editors and terminals understand it. */
export function placeName({ name }: FileName, { line, item }: Place = {}): string {
  return `${name}${line === undefined ? "" : `:${line}`}${item === undefined ? "" : ` (item ${item})`}`;
}

/** "permission denied", without the call and path that Node adds. */
export function systemProblem(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}

type LogOptions = Pick<IndexOptions, "skipErrors" | "verbose" | "onMessage">;

/** What a job has to say of its input. */
export class Log {
  readonly skippedFiles: Record<SkipReason, number> = { binary: 0, unreadable: 0, empty: 0 };
  skippedRecords = 0;
  readonly #options: LogOptions;
  readonly #said = { note: 0, warn: 0 };

  constructor(options: LogOptions) {
    this.#options = options;
  }

  note(file: FileName, message: string, place?: Place): void {
    this.#say("note", `${placeName(file, place)}: ${message}`);
  }

  /** Stops the job, unless errors are to be skipped. */
  reject(file: FileName, place: Place, problem: string, skipped = "the record"): void {
    if (this.#options.skipErrors) {
      this.skipRecord(file, place, problem, skipped);
      return;
    }
    const remedy = `Nothing was changed; --skip-errors leaves out ${skipped}.`;
    throw new LimnError("INVALID_INPUT", `${placeName(file, place)}: ${problem} ${remedy}`);
  }

  skipRecord(file: FileName, place: Place, problem: string, skipped = "the record"): void {
    this.skippedRecords++;
    this.#say("warn", `${placeName(file, place)}: ${problem} Left out ${skipped}.`);
  }

  /** Pictures and empty files are to be expected in a folder, so there they are only counted. */
  skipFile(file: FileName, reason: SkipReason, explanation: string): void {
    this.skippedFiles[reason]++;
    if (file.isNamed || reason === "unreadable" || this.#options.verbose) {
      this.#say("warn", `${file.name}: skipped: ${explanation}.`);
    }
  }

  #say(kind: "note" | "warn", message: string): void {
    const count = ++this.#said[kind];
    if (count <= MESSAGES_OF_A_KIND || this.#options.verbose) this.#options.onMessage?.(kind, message);
    else if (count === MESSAGES_OF_A_KIND + 1)
      this.#options.onMessage?.(kind, "there are more; --verbose shows them all.");
  }
}
