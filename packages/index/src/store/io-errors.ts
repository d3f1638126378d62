import { type Corruption, LimnError, messageOf } from "@limn/base";

export function systemCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

export function isCorruption(error: unknown): error is Corruption {
  return error instanceof LimnError && error.code === "CORRUPT_INDEX";
}

export function isStorageFault(error: unknown): boolean {
  return isCorruption(error) || systemCode(error) === "IO_ERROR";
}

function remedyFor(code: string): string {
  if (/ENOSPC|EDQUOT|SQLITE_FULL/.test(code)) return "Free some disk space and try again.";
  if (/EACCES|EPERM|EROFS|SQLITE_(READONLY|CANTOPEN|PERM)/.test(code)) {
    return "Check the folder's permissions; to search without writing, open the index with `readonly: true`.";
  }
  if (/EMFILE|ENFILE/.test(code)) return "Raise the limit on open files.";
  if (/ENOTDIR|EEXIST/.test(code)) return "Choose a path that no other file holds.";
  return "The last commit is unharmed; try again when the fault is mended.";
}

/** `action` completes the sentence "Could not ...". */
export function ioError(action: string, cause: unknown): LimnError {
  if (cause instanceof LimnError) return cause;
  return new LimnError("IO_ERROR", `Could not ${action}: ${messageOf(cause)}. ${remedyFor(systemCode(cause))}`, {
    cause,
  });
}

export function attempt<T>(action: string, operation: () => T): T {
  try {
    return operation();
  } catch (cause) {
    throw ioError(action, cause);
  }
}

/** For clean-up, whose failure must neither hide an earlier error nor undo a success. Returns whether it worked. */
export function quietly(operation: () => unknown): boolean {
  try {
    operation();
    return true;
  } catch {
    return false;
  }
}
