import { messageOf } from "@limn/base";
import { type Merge, MergeScheduler } from "../merge/merge-scheduler.ts";
import { nextTurn, SLICE_MILLISECONDS } from "../steps.ts";
import type { CommitPoint, CommitWriter } from "./commit-writer.ts";
import type { IndexingChain } from "./indexing-chain.ts";
import type { SegmentSet } from "./segment-set.ts";

const FOREVER = Number.POSITIVE_INFINITY;

/** The writer's work that changes no document: merging, telling the catalog of it, and removing what is left over. */
export class BackgroundWork {
  readonly merges: MergeScheduler;
  readonly #segments: SegmentSet;
  readonly #commits: CommitWriter;
  readonly #chain: IndexingChain;
  #timer: NodeJS.Timeout | undefined;
  /** The merge of the latest `mergeAll`. */
  #whole: Merge | undefined;
  #isStopped = false;
  #hasWarned = false;

  constructor(segments: SegmentSet, commits: CommitWriter, chain: IndexingChain, followsPolicy: boolean) {
    this.merges = new MergeScheduler(segments, followsPolicy, (error) => this.#warn(error));
    this.#segments = segments;
    this.#commits = commits;
    this.#chain = chain;
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  /** Merges all segments into one of the current format, after any earlier such merge. */
  async mergeAll(): Promise<void> {
    const { merges } = this;
    for (; this.#whole?.isOver === false; await nextTurn()) merges.work(performance.now() + SLICE_MILLISECONDS);
    if (this.#isStopped) return;
    merges.cancel(() => true);
    const { working } = this.#segments;
    const isTidy = working.length === 1 && !working[0].deletions && !working[0].segment.isOutdated;
    const merge = isTidy ? undefined : merges.start([0, working.length], false);
    this.#whole = merge;
    for (; merge && !merge.isOver; await nextTurn()) merges.work(performance.now() + SLICE_MILLISECONDS);
    if (merge?.error) throw merge.error;
    for (; !this.#isStopped && this.#isBehind; await nextTurn()) this.publishCommitted(SLICE_MILLISECONDS);
  }

  /** Does all that is left, at once. Nothing may be pending. */
  finish(): void {
    this.#attempt(() => {
      const { merges } = this;
      merges.mayInline = false;
      merges.plan();
      merges.work(FOREVER);
      // An index at rest has every segment in files, where other tools can read its term vectors.
      const isInline = this.#segments.working.map(({ segment }) => segment.written.inline !== undefined);
      for (let start = isInline.indexOf(true); start >= 0; ) {
        const end = [...isInline, false].indexOf(false, start);
        merges.start([start, end], false);
        start = isInline.indexOf(true, end);
      }
      merges.work(FOREVER);
      if (this.#isBehind) this.publishCommitted(FOREVER);
      this.clearOrphans();
    });
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.merges.cancel(() => true);
  }

  publishCommitted(sweepMilliseconds: number, also: Pick<CommitPoint, "schema" | "alongside"> = {}): void {
    this.#commits.publish({
      segments: this.#segments.committed,
      nextKey: this.#commits.state.nextKey,
      sweepUntil: performance.now() + sweepMilliseconds,
      ...also,
    });
    this.#commits.removeGarbage();
  }

  /** Removes the files and rows of work that was never committed. Nothing may be pending or merging. */
  clearOrphans(): void {
    const { documents } = this.#chain;
    const { names, committed } = this.#segments;
    const commits = this.#commits;
    commits.requireCurrent();
    names.findOrphans(committed.map(({ segment }) => segment.number));
    commits.removeGarbage();
    if (documents.hasOrphans || (names.garbage.size > 0 && !commits.isCertain)) {
      this.#attempt(() => this.publishCommitted(0, { alongside: () => documents.save() }));
    }
  }

  workWhenIdle(): void {
    if (this.#timer || this.#isStopped || !(this.merges.isBusy || this.#isBehind)) return;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#attempt(() => {
        if (this.merges.isBusy) this.merges.work(performance.now() + SLICE_MILLISECONDS);
        else if (this.#isBehind) this.publishCommitted(SLICE_MILLISECONDS);
        this.workWhenIdle();
      });
    }, 1).unref();
  }

  /** Whether the catalog has yet to hear of a merge, or to be swept after one. */
  get #isBehind(): boolean {
    return this.#commits.segments !== this.#segments.committed || this.#commits.state.sweeps.length > 0;
  }

  /** BackgroundWork that fails costs space and speed but no document, so it must not fail the call that it rides on. */
  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#warn(error);
    }
  }

  #warn(error: unknown): void {
    if (!this.#hasWarned) process.emitWarning(`Limn put off tidying an index. ${messageOf(error)}`, "LimnWarning");
    this.#hasWarned = true;
  }
}
