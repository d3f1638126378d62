import type { DocumentAddress, Field, LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";

/** Takes the live matches of a search, in the order of documents. */
export interface Collector {
  enter(entry: LiveSegment): void;
  add(batch: ScoredDocs): void;
}

/** Null stands for a missing value. */
export type SortValue = number | string | null;

/** A value of a keyword, number, date or boolean field. A date is ISO 8601 text. */
export type FieldValue = string | number | boolean;

/** The matches that one hit stands for under `groupBy`. */
export interface Group {
  /** What they have in the field. Null for a document without a value, which is a group of its own. */
  value: FieldValue | null;
  /** How many they are, the hit included. */
  size: number;
}

export interface RankedDocument extends DocumentAddress {
  readonly score: number;
  /** What it was ranked by. */
  readonly values: readonly SortValue[];
  readonly group?: Group;
}

export interface TopDocsCollector extends Collector {
  /** No score below this can get in. */
  readonly minScore: number;
  /** Best first. */
  results(): RankedDocument[];
}

/** A keyword, or a column's number, as users see it. */
export function shownValue({ type }: Field, value: string | number): FieldValue {
  return type === "date" ? new Date(value).toISOString() : type === "boolean" ? value === 1 : value;
}
