import { type ErrorCode, LimnError, messageOf, NAMES } from "@limn/base";

/** Structured cloning keeps neither the class of an error nor its own properties, so they travel beside it. */
export interface PackedError {
  isLimnError: boolean;
  name: string;
  message: string;
  stack?: string;
  /** Such as `code`, or the `position` of a syntax error. */
  details: Record<string, unknown>;
  cause?: PackedError;
}

/** Causes may form a ring. */
const MAX_CAUSES = 8;

export function packError(error: unknown, depth: number = 0): PackedError {
  if (!(error instanceof Error)) return { isLimnError: false, name: "Error", message: String(error), details: {} };
  const details = Object.entries(error).filter(
    ([, value]) => NAMES[1](value) || ["string", "number", "boolean"].includes(typeof value),
  );
  return {
    isLimnError: error instanceof LimnError,
    name: error.name,
    message: error.message,
    stack: error.stack,
    details: Object.fromEntries(details),
    cause: error.cause === undefined || depth === MAX_CAUSES ? undefined : packError(error.cause, depth + 1),
  };
}

export function unpackError({ isLimnError, name, message, stack, details, cause }: PackedError): Error {
  const options = cause && { cause: unpackError(cause) };
  const error = isLimnError ? new LimnError(details.code as ErrorCode, message, options) : new Error(message, options);
  return Object.assign(error, details, { name, stack });
}

/** Explains why `postMessage` refused `value`, which the message calls `subject`. */
export function unsendable(code: ErrorCode, subject: string, value: unknown, cause: unknown): LimnError {
  const path = pathToFunction(value, new Set());
  const key = path?.at(-1);
  const problem = path
    ? `${key === undefined ? "it" : `"${key}"`} is a function. ${remedyFor(path)}`
    : `${messageOf(cause)} Pass plain data, with no proxies or symbols.`;
  return new LimnError(code, `${subject} cannot be sent to the index's thread: ${problem}`, { cause });
}

function remedyFor(path: string[]): string {
  if (path.includes("analyzers")) return 'Export the analyzers from a module, and give its URL as "analyzers".';
  if (path.at(-1) === "formatter") return 'Use "tags", or format "parts" and write the marks yourself.';
  return "Pass plain data.";
}

function pathToFunction(value: unknown, seen: Set<unknown>): string[] | undefined {
  if (typeof value === "function") return [];
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return undefined;
  if (seen.has(value) || seen.size > 1000) return undefined;
  seen.add(value);
  // Descriptors, because a getter that throws may be the very reason for the refusal.
  for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    const path = pathToFunction(property.value, seen);
    if (path) return [key, ...path];
  }
  return undefined;
}
