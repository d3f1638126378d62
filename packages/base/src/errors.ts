/** What went wrong, for programs to act on. Codes are stable; messages are not. */
export type ErrorCode =
  | "INVALID_ARGUMENT"
  | "INVALID_SCHEMA"
  | "INVALID_DOCUMENT"
  | "INVALID_QUERY"
  | "INVALID_INPUT"
  | "INVALID_OFFSETS"
  | "QUERY_SYNTAX"
  | "SCHEMA_MISMATCH"
  | "UNKNOWN_ANALYZER"
  | "UNKNOWN_FIELD"
  | "UNKNOWN_ID"
  | "FIELD_OPTION_REQUIRED"
  | "LIMIT_EXCEEDED"
  | "INDEX_NOT_FOUND"
  | "INDEX_EXISTS"
  | "INDEX_LOCKED"
  | "INDEX_CLOSED"
  | "INDEX_BUSY"
  | "READ_ONLY"
  | "CORRUPT_INDEX"
  | "UNSUPPORTED_VERSION"
  | "IO_ERROR"
  | "MISSING_DEPENDENCY"
  | "TIMED_OUT"
  | "ABORTED";

/** Every failure of Limn. The message names the cause and the remedy. */
export class LimnError extends Error {
  override readonly name: string = "LimnError";
  readonly code: ErrorCode;
  /** With `INDEX_NOT_FOUND`, the folder that holds no index. */
  declare readonly folder?: string;
  /** With an error in a schema, the field at fault. */
  declare readonly field?: string;
  /** With `UNKNOWN_ANALYZER`, the name that was given, and the names that would have done. */
  declare readonly analyzer?: string;
  declare readonly known?: readonly string[];

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export interface Corruption extends LimnError {
  readonly file: string;
  readonly problem: string;
}

export function corruption(file: string, problem: string, options?: ErrorOptions): Corruption {
  const message = `${file} is damaged: ${problem}. Restore a backup, or run "limn repair" on the index.`;
  return Object.assign(new LimnError("CORRUPT_INDEX", message, options), { file, problem });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const LONGEST_SHOWN = 60;

/** A short, single-line account of a value that was refused, for an error message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value);
  }
  if (typeof value === "function" || typeof value === "symbol" || typeof value === "bigint") return `a ${typeof value}`;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "an array";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : "a Date";
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  return kind === "Object" ? "an object" : `an instance of ${kind}`;
}

/** `outcome` is a sentence that says what the interrupted job has left. */
export function throwIfAborted(signal: AbortSignal | undefined, outcome: string): void {
  if (signal?.aborted) throw new LimnError("ABORTED", `Interrupted. ${outcome}`, { cause: signal.reason });
}
