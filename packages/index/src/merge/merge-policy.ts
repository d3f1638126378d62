export interface SegmentSize {
  /** On disk. */
  readonly bytes: number;
  /** The share of its documents that are live. */
  readonly liveShare: number;
  /** Being merged already, or not fit to be. */
  readonly isTaken: boolean;
}

/** The indexes of adjacent segments, from `start` up to `end`. Only those merge, which keeps documents in order. */
export type MergeRange = readonly [start: number, end: number];

/** A document is rewritten once for each power of this in the size of the index. */
export const MERGE_FACTOR = 8;
/** Segments within this ratio of the largest are its tier. It is below the factor, so that a merge moves up a tier. */
const TIER_RATIO = 5;
/** Past this, a merge takes minutes and saves a search microseconds. */
const LARGEST_MERGE = 2 * 1024 ** 3;
/** A segment with fewer live documents than this is rewritten by itself. */
const LEAST_LIVE_SHARE = 0.75;

const liveBytes = ({ bytes, liveShare }: SegmentSize): number => bytes * liveShare;

/** Joining two segments would slow an import more than it speeds up searches. */
const FEWEST_TO_JOIN = 3;

/** An import's threads leave segments of one size, and a search seeks in each. Those from `start` on are its own. */
export function chooseFinalMerge(bytes: readonly number[], start: number): MergeRange | undefined {
  const own = bytes.slice(start);
  const isWorthIt = own.length >= FEWEST_TO_JOIN && own.reduce((sum, size) => sum + size, 0) <= LARGEST_MERGE;
  return isWorthIt ? [start, bytes.length] : undefined;
}

/**
 * Cuts the list into tiers, each running to the last segment that is nearly as large as the largest one left, and
 * merges every full group in a tier. So each tier settles below `MERGE_FACTOR` segments, and tiers shrink
 * geometrically: their count is logarithmic.
 */
export function chooseMerges(segments: readonly SegmentSize[]): MergeRange[] {
  const merges: MergeRange[] = [];
  const sizes = segments.map(liveBytes);
  for (let start = 0; start < segments.length; ) {
    const largest = Math.max(...sizes.slice(start));
    const end = sizes.findLastIndex((size) => size * TIER_RATIO >= largest) + 1;
    while (start < end) {
      const group = segments.slice(start, Math.min(end, start + MERGE_FACTOR));
      const bytes = group.reduce((sum, segment) => sum + liveBytes(segment), 0);
      if (group.length === MERGE_FACTOR && bytes <= LARGEST_MERGE && !group.some(({ isTaken }) => isTaken)) {
        merges.push([start, start + MERGE_FACTOR]);
        start += MERGE_FACTOR;
        continue;
      }
      const { isTaken, liveShare } = segments[start];
      if (!isTaken && liveShare > 0 && liveShare < LEAST_LIVE_SHARE) merges.push([start, start + 1]);
      start++;
    }
  }
  return merges;
}
