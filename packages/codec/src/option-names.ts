import { describeValue } from "./describe.ts";
import { LimnError } from "./errors.ts";

export function unknownOption(owner: string, name: string, known: readonly string[]): LimnError {
  return new LimnError(
    "INVALID_ARGUMENT",
    `${owner} has no option ${describeValue(name)}. It takes: ${known.join(", ")}.`,
  );
}

/** A misspelt option would otherwise be ignored in silence. One that is undefined counts as absent. */
export function checkOptionNames(owner: string, options: object, known: readonly string[]): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(name)) throw unknownOption(owner, name, known);
  }
}
