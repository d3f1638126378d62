import type { DocumentAddress, LiveSegment } from "@limn/index";
import type { Batch } from "../scorers/batch.ts";

/** Takes the live matches of a search, in the order of documents. */
export interface Collector {
  enter(entry: LiveSegment): void;
  add(batch: Batch): void;
}

/** Null stands for a missing value. */
export type SortValue = number | string | null;

export interface RankedDocument extends DocumentAddress {
  readonly score: number;
  /** What it was ranked by. */
  readonly values: readonly SortValue[];
}

/** Where a page ended. It names its document by key, which merges do not change. */
export interface Bookmark {
  readonly key: number;
  readonly values: readonly SortValue[];
}

export interface Ranking extends Collector {
  /** No score below this can get in. */
  readonly floor: number;
  /** How many of the documents added lie after the bookmark. */
  readonly eligible: number;
  /** Best first. */
  results(): RankedDocument[];
}
