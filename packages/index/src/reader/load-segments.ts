import type { CatalogState } from "../catalog/catalog.ts";
import type { Connection } from "../catalog/connection.ts";
import { readDeletions, readSegment } from "../catalog/segment-rows.ts";
import { deletedCount, type LiveSegment } from "../segment/live-segment.ts";
import { Segment } from "../segment/segment.ts";
import type { SegmentStore } from "../segment/segment-files.ts";

/** Opens the segments of `state`, reusing those of `held`. On failure it closes what it opened. */
export function loadSegments(
  connection: Connection,
  store: SegmentStore,
  state: CatalogState,
  held: readonly LiveSegment[],
): LiveSegment[] {
  const opened: Segment[] = [];
  try {
    return state.segments.map(([number, deleted]) => {
      const known = held.find((entry) => entry.segment.number === number);
      // A segment's deletions only grow, so their count tells them apart.
      if (known && deletedCount(known) === deleted) return known;
      let segment = known?.segment;
      if (!segment) {
        const { written, keys } = readSegment(connection, number);
        segment = new Segment(store, written, keys);
        opened.push(segment);
      }
      return { segment, deletions: readDeletions(connection, number, segment.docCount, deleted) };
    });
  } catch (error) {
    for (const segment of opened) segment.close();
    throw error;
  }
}
