import { Deletions } from "./deletions.ts";
import type { Segment } from "./segment.ts";

/** A segment as one state of the index sees it. */
export interface LiveSegment {
  readonly segment: Segment;
  /** Undefined if no document is deleted. */
  readonly deletions: Deletions | undefined;
}

export function isLive({ deletions }: LiveSegment, doc: number): boolean {
  return deletions === undefined || !deletions.has(doc);
}

export function deletedCount({ deletions }: LiveSegment): number {
  return deletions?.count ?? 0;
}

export function liveCount(entry: LiveSegment): number {
  return entry.segment.docCount - deletedCount(entry);
}

/** The live document with this id, or -1. */
export function findLive(entry: LiveSegment, id: string): number {
  return entry.segment.ids.find(id, (doc) => isLive(entry, doc));
}

/** Changes `entry`'s deletions in place unless they are frozen. */
export function withDeleted(entry: LiveSegment, docs: readonly number[]): LiveSegment {
  if (docs.length === 0) return entry;
  const { segment, deletions: held } = entry;
  const deletions = held?.isFrozen ? held.copy() : (held ?? new Deletions(segment.docCount));
  for (const doc of docs) deletions.add(doc);
  return { segment, deletions };
}

/** A copy of the list that later deletions leave as it is. */
export function frozen(entries: readonly LiveSegment[]): readonly LiveSegment[] {
  for (const { deletions } of entries) if (deletions) deletions.isFrozen = true;
  return [...entries];
}
