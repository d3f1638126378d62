import { describeValue, LIMITS, LimnError } from "@limn/base";

import { visitQuery } from "../tree/inspect.ts";
import type { Query } from "../tree/query.ts";

/** Scores are 32-bit floats, and must stay finite. */
export const MAX_BOOST = 1e20;

const LISTED_FIELDS = 20;

export function unknownField(name: string, where: string, known: readonly string[]): LimnError {
  const listed = ["id", ...known.slice(0, LISTED_FIELDS)].map(describeValue).join(", ");
  const more = known.length > LISTED_FIELDS ? ` and ${known.length - LISTED_FIELDS} more` : "";
  return new LimnError(
    "UNKNOWN_FIELD",
    `There is no field ${describeValue(name)}${where}. Use one of ${listed}${more}.`,
  );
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

export function checkBoosts(query: Query): Query {
  visitQuery(query, (_, { boost }) => {
    if (!(boost <= MAX_BOOST)) throw limitExceeded(`has boosts that multiply to ${boost}`, "Use smaller ones");
  });
  return query;
}
