import { frozen, type LiveSegment, liveCount } from "../segment/live-segment.ts";
import type { Segment } from "../segment/segment.ts";
import type { Steps } from "../steps.ts";
import { isCorruption } from "../store/io-errors.ts";
import type { SegmentSet } from "../writer/segment-set.ts";
import { type MergedSegment, mergeSegments } from "./merge-segments.ts";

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
/** Such a merge must make its largest segment this many times larger, or it is not worth the rewrite. */
const LEAST_GROWTH = 1.5;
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
      const count = fullGroup(sizes.slice(start, Math.min(end, start + MERGE_FACTOR)));
      if (count > 0 && !segments.slice(start, start + count).some(({ isTaken }) => isTaken)) {
        merges.push([start, start + count]);
        start += count;
        continue;
      }
      const { isTaken, liveShare } = segments[start];
      if (!isTaken && liveShare > 0 && liveShare < LEAST_LIVE_SHARE) merges.push([start, start + 1]);
      start++;
    }
  }
  return merges;
}

/** How many of these sizes, from the first, make a full group; or 0. Large ones do once the next would not fit. */
function fullGroup(sizes: readonly number[]): number {
  let bytes = 0;
  for (const [count, size] of sizes.entries()) {
    const isFull = bytes + size > LARGEST_MERGE;
    if (isFull) return count > 1 && bytes >= LEAST_GROWTH * Math.max(...sizes.slice(0, count)) ? count : 0;
    bytes += size;
  }
  return sizes.length === MERGE_FACTOR ? MERGE_FACTOR : 0;
}

/** A merge of fewer bytes may stay in the catalog. */
const INLINE_BYTES = 128 * 1024;
/** After a failed merge, as on a full disk, the policy rests for this many rounds of planning. */
const ROUNDS_OF_REST = 16;

export interface Merge {
  readonly inputs: readonly Segment[];
  readonly bytes: number;
  readonly steps: Steps<MergedSegment>;
  /** It holds changes that no commit does yet, so a rollback ends it. */
  isPending: boolean;
  isOver: boolean;
  error?: unknown;
}

/**
 * Runs merges on the writer's own thread, a step at a time and the smallest first. So they need no locks, a large
 * one delays nothing by more than a step, and small ones keep up meanwhile.
 */
export class MergeScheduler {
  mayInline = false;
  readonly #segments: SegmentSet;
  readonly #followsPolicy: boolean;
  readonly #onError: (error: unknown) => void;
  readonly #damaged = new WeakSet<Segment>();
  #running: Merge[] = [];
  #rest = 0;

  constructor(segments: SegmentSet, followsPolicy: boolean, onError: (error: unknown) => void) {
    this.#segments = segments;
    this.#followsPolicy = followsPolicy;
    this.#onError = onError;
  }

  get isBusy(): boolean {
    return this.#running.length > 0;
  }

  isMerging(segment: Segment): boolean {
    return this.#running.some(({ inputs }) => inputs.includes(segment));
  }

  /** Starts what the policy asks for. Call it when the segments have changed. */
  plan(): void {
    if (!this.#followsPolicy || this.#rest-- > 0) return;
    const sizes = this.#segments.working.map((entry) => ({
      bytes: entry.segment.bytes,
      liveShare: liveCount(entry) / entry.segment.docCount,
      isTaken: this.isMerging(entry.segment) || this.#damaged.has(entry.segment),
    }));
    for (const range of chooseMerges(sizes)) this.start(range, this.mayInline);
  }

  /** No segment in the range may be merging. Returns undefined if none has a live document. */
  start([start, end]: MergeRange, mayInline: boolean): Merge | undefined {
    const { working, committed, names } = this.#segments;
    const entries: readonly LiveSegment[] = frozen(working.slice(start, end));
    if (entries.every((entry) => liveCount(entry) === 0)) return undefined;
    const bytes = entries.reduce((sum, { segment }) => sum + segment.bytes, 0);
    const merge: Merge = {
      inputs: entries.map(({ segment }) => segment),
      bytes,
      steps: mergeSegments(entries, names.target(mayInline && bytes < INLINE_BYTES)),
      isPending: !entries.every((entry) => committed.includes(entry)),
      isOver: false,
    };
    this.#running = [...this.#running, merge].sort((left, right) => left.bytes - right.bytes);
    return merge;
  }

  /** Works until `deadline`, by `performance.now()`. A merge that fails leaves the segments as they were. */
  work(deadline: number): void {
    while (this.#running.length > 0 && performance.now() < deadline) {
      const merge = this.#running[0];
      try {
        const step = merge.steps.next();
        if (!step.done) continue;
        this.#segments.replace(step.value, !merge.isPending);
      } catch (error) {
        merge.error = error;
        if (isCorruption(error)) for (const segment of merge.inputs) this.#damaged.add(segment);
        else this.#rest = ROUNDS_OF_REST;
        this.#onError(error);
      }
      this.cancel((other) => other === merge);
      this.plan();
    }
  }

  markCommitted(): void {
    for (const merge of this.#running) merge.isPending = false;
  }

  /** Ends merges, which removes what they had written. */
  cancel(which: (merge: Merge) => boolean): void {
    for (const merge of this.#running.filter(which)) {
      merge.isOver = true;
      merge.steps.return(undefined as never);
    }
    this.#running = this.#running.filter(({ isOver }) => !isOver);
    // A commit keeps a segment that a merge is reading, even if it deletes the last of its documents.
    this.#segments.dropEmpty((segment) => this.isMerging(segment));
  }
}
