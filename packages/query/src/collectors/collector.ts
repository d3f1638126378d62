import { compareTerms } from "@limn/codec";
import type { DocumentAddress, Field, LiveSegment, Segment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";

/** Takes the live matches of a search, in the order of documents. */
export interface Collector {
  enter(entry: LiveSegment): void;
  add(batch: ScoredDocs): void;
}

/** Null stands for a missing value. */
export type SortValue = number | string | null;

export interface RankedDocument extends DocumentAddress {
  readonly score: number;
  /** What it was ranked by. */
  readonly values: readonly SortValue[];
}

/** Where a page ended. It names its document by key, which merges do not change. */
export interface SearchAfter {
  readonly key: number;
  readonly values: readonly SortValue[];
}

export interface TopDocsCollector extends Collector {
  /** No score below this can get in. */
  readonly minScore: number;
  /** How many of the documents added lie after the previous page. */
  readonly eligible: number;
  /** Best first. */
  results(): RankedDocument[];
}

export interface SortSpec {
  readonly by: Field | "score" | "id";
  readonly isDescending: boolean;
}

/** One key within one segment, where a keyword is its ordinal and so compares without being read. */
export interface SegmentKey {
  valueOf(doc: number, score: number): SortValue;
  /** From the segment's own form to one that compares across segments, and back. */
  toShared(value: SortValue): SortValue;
  fromShared(value: SortValue): SortValue;
}

const same = (value: SortValue): SortValue => value;

/** A document with several values sorts by its least when ascending, and by its greatest when descending. */
export function segmentKey({ by, isDescending }: SortSpec, segment: Segment): SegmentKey {
  if (by === "score") return { valueOf: (_, score) => score, toShared: same, fromShared: same };
  if (by === "id") return { valueOf: (doc) => segment.ids.idOf(doc), toShared: same, fromShared: same };
  const column = segment.column(by.number);
  const read = (doc: number): SortValue => {
    const value = column ? column.extreme(doc, isDescending) : Number.NaN;
    return Number.isNaN(value) ? null : value;
  };
  const keywords = segment.field(by.number);
  if (!keywords) return { valueOf: read, toShared: same, fromShared: same };
  return {
    valueOf: read,
    toShared: (ordinal) => (ordinal === null ? null : keywords.termAt(ordinal as number)),
    fromShared(keyword) {
      if (keyword === null) return null;
      // A keyword that the segment lacks falls between two ordinals.
      const cursor = keywords.sharedTerms();
      return cursor.seekExact(keyword as string) ? cursor.ordinal : cursor.ordinal - 0.5;
    },
  };
}

/** Missing values come last in both directions. */
export function compareValues(left: SortValue, right: SortValue, isDescending: boolean): number {
  if (left === right) return 0;
  if (left === null || right === null) return left === null ? 1 : -1;
  const order = typeof left === "string" ? compareTerms(left, right as string) : left - (right as number);
  return isDescending ? -order : order;
}
