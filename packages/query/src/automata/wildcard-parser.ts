import type { Expression, Expressions } from "./expressions.ts";

/** Every string is a valid pattern: a backslash at the end stands for itself. */
export function parseWildcard(pattern: string, make: Expressions): Expression {
  const parts = Array.from(pattern.matchAll(/\\?(.)/gsu), ([written, character]) => {
    if (written === "*") return make.anything;
    return written === "?" ? make.anyCharacter : make.literal(character);
  });
  return make.sequence(parts);
}
