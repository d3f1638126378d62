import { LIMITS, LimnError } from "@limn/codec";

const QUOTED_LENGTH = 40;
const LISTED_FIELDS = 20;

/** A user's value, short and safe enough for a message. */
export function quoted(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > QUOTED_LENGTH ? `${value.slice(0, QUOTED_LENGTH)}…` : value);
  }
  if (Array.isArray(value)) return value.length > 0 ? "an array" : "an empty array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function unknownField(name: string, where: string, known: readonly string[]): LimnError {
  const listed = ["id", ...known.slice(0, LISTED_FIELDS)].map(quoted).join(", ");
  const more = known.length > LISTED_FIELDS ? ` and ${known.length - LISTED_FIELDS} more` : "";
  return new LimnError("UNKNOWN_FIELD", `There is no field ${quoted(name)}${where}. Use one of ${listed}${more}.`);
}

export function limitExceeded(problem: string, remedy: string): LimnError {
  return new LimnError("LIMIT_EXCEEDED", `The query ${problem}. ${remedy}.`);
}

export function checkLength(text: string): string {
  if (text.length <= LIMITS.queryLength) return text;
  throw limitExceeded(`holds a text of ${text.length} characters`, `Shorten it to ${LIMITS.queryLength}`);
}

export function checkDepth(depth: number): void {
  if (depth > LIMITS.queryDepth) throw limitExceeded(`nests more than ${LIMITS.queryDepth} deep`, "Flatten it");
}

export function checkSlop(slop: number): number {
  if (slop <= LIMITS.slop) return slop;
  throw limitExceeded(`allows a distance of ${slop} positions`, `Use at most ${LIMITS.slop}, or join the words by AND`);
}
