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
