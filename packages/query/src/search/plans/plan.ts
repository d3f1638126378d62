import { borrowBatch, returnBatch } from "../scorers/batch.ts";
import type { Scorer } from "../scorers/scorer.ts";

/** Why a document scores as it does. Where there are details, their values sum to this one. */
export interface Explanation {
  value: number;
  description: string;
  details: Explanation[];
}

/** A query with its terms looked up and weighed. Segments are named by their place in the snapshot. */
export interface Plan {
  /** Undefined if nothing in the segment can match. */
  scorer(segment: number): Scorer | undefined;
  /** Undefined if the document does not match. */
  explain(segment: number, doc: number): Explanation | undefined;
}

export const NOTHING: Plan = { scorer: () => undefined, explain: () => undefined };

/** An explanation takes its value from the same scorers as a search, so the two cannot differ. */
export function explainBy(
  scorer: Scorer | undefined,
  doc: number,
  describe: () => Pick<Explanation, "description" | "details">,
): Explanation | undefined {
  if (!scorer) return undefined;
  const batch = borrowBatch();
  scorer.collect(doc, doc + 1, 0, batch);
  const value = batch.count > 0 ? batch.scores[0] : undefined;
  returnBatch(batch);
  return value === undefined ? undefined : { value, ...describe() };
}

/** Six digits are all that a float32 holds for sure. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}
