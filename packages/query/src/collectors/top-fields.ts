import type { Column, LiveSegment } from "@limn/index";
import { type ScoredDocs, WINDOW_SIZE } from "../scorers/scorer.ts";
import type { RankedDocument, SortValue, TopDocsCollector } from "./collector.ts";
import { compareRanks, SegmentOrder, type SortSpec } from "./order.ts";
import { ScoreHeap } from "./score-heap.ts";

/** Candidates pile up to this many beyond twice the page before they are sorted and cut. */
const SPARE_CANDIDATES = 16;

/** For each match of a batch, its value under the first key, turned so that the greatest is the best. */
const merits = new Float64Array(WINDOW_SIZE);

/** Ranks by fields. All sorting is stable and documents come in order, so ties go to the earlier one. */
export class TopFieldCollector implements TopDocsCollector {
  readonly minScore = 0;
  readonly #size: number;
  readonly #specs: readonly SortSpec[];
  /** The best of the earlier segments, with shared values. */
  #best: RankedDocument[] = [];

  // Of the current segment, with its own values.
  #entry!: LiveSegment;
  #order!: SegmentOrder;
  #candidates: RankedDocument[] = [];
  /** What a document must beat, once a page is full. */
  #worst: readonly SortValue[] | undefined;
  /** If the first key compares as a number: its column, and the best merits so far. */
  #screen: { readonly column: Column; readonly best: ScoreHeap } | undefined;

  /** `size` must be at least 1. */
  constructor(size: number, specs: readonly SortSpec[]) {
    this.#size = size;
    this.#specs = specs;
  }

  enter(entry: LiveSegment): void {
    this.#leave();
    this.#entry = entry;
    this.#order = new SegmentOrder(this.#specs, entry.segment);
    const worst = this.#best.at(this.#size - 1);
    this.#worst = worst && this.#order.toOwn(worst.values);
    const [{ by, collation }] = this.#specs;
    const column = typeof by === "string" || collation ? undefined : entry.segment.column(by.number);
    const least = this.#meritOf(Number(this.#worst?.[0] ?? Number.NaN));
    this.#screen = column && { column, best: new ScoreHeap(this.#size, least) };
  }

  add(batch: ScoredDocs): void {
    const { docs, scores, count } = batch;
    const order = this.#order;
    const least = this.#leastMerit(batch);
    for (let index = 0; index < count; index++) {
      if (merits[index] < least) continue;
      const doc = docs[index];
      const score = scores[index];
      if (this.#worst && order.compare(doc, score, this.#worst) >= 0) continue;
      this.#candidates.push({ entry: this.#entry, doc, score, values: order.valuesOf(doc, score) });
      if (this.#candidates.length < 2 * this.#size + SPARE_CANDIDATES) continue;
      this.#candidates = this.#bestOf(this.#candidates);
      this.#worst = this.#candidates[this.#size - 1].values;
    }
  }

  results(): RankedDocument[] {
    this.#leave();
    return this.#best;
  }

  /**
   * Fills `merits`, and returns what a match needs to stay in the running. Documents often arrive in the order of a
   * date, so that under "newest first" each beats all before it. Screening a batch from its end lets few through.
   */
  #leastMerit({ docs, count }: ScoredDocs): number {
    if (!this.#screen) return Number.NEGATIVE_INFINITY;
    const { column, best } = this.#screen;
    const [{ isDescending }] = this.#specs;
    for (let index = count - 1; index >= 0; index--) {
      merits[index] = this.#meritOf(column.extreme(docs[index], isDescending));
      best.offer(merits[index], 0);
    }
    return best.threshold;
  }

  #meritOf(value: number): number {
    if (Number.isNaN(value)) return Number.NEGATIVE_INFINITY;
    return this.#specs[0].isDescending ? value : -value;
  }

  #bestOf(documents: RankedDocument[]): RankedDocument[] {
    return documents.sort((left, right) => compareRanks(this.#specs, left.values, right.values)).slice(0, this.#size);
  }

  #leave(): void {
    const shared = this.#bestOf(this.#candidates).map((document) => ({
      ...document,
      values: this.#order.toShared(document.values),
    }));
    this.#best = this.#bestOf([...this.#best, ...shared]);
    this.#candidates = [];
  }
}
