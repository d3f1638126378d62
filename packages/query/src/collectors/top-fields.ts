import type { LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import type { RankedDocument, SortValue, TopDocsCollector } from "./collector.ts";
import { compareRanks, SegmentOrder, type SortSpec } from "./order.ts";

/** Candidates pile up to this many beyond twice the page before they are sorted and cut. */
const SPARE_CANDIDATES = 16;

/** Ranks by fields. Ties go to the earlier document. */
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
  /** Whose values those are, or -1 for a document of an earlier segment. */
  #worstDoc = -1;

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
    this.#worstDoc = -1;
  }

  /**
   * Documents often arrive in the order of a date, so that under "newest first" each beats all before it. Taking each
   * batch from its end lets few of them in, whichever way the order runs.
   */
  add({ docs, scores, count }: ScoredDocs): void {
    const order = this.#order;
    for (let index = count - 1; index >= 0; index--) {
      const doc = docs[index];
      const score = scores[index];
      if (this.#worst && (order.compare(doc, score, this.#worst) || doc - this.#worstDoc) > 0) continue;
      this.#candidates.push({ entry: this.#entry, doc, score, values: order.valuesOf(doc, score) });
      if (this.#candidates.length < 2 * this.#size + SPARE_CANDIDATES) continue;
      this.#candidates = this.#bestOf(this.#candidates);
      this.#worst = this.#candidates[this.#size - 1].values;
      this.#worstDoc = this.#candidates[this.#size - 1].doc;
    }
  }

  results(): RankedDocument[] {
    this.#leave();
    return this.#best;
  }

  #bestOf(documents: RankedDocument[]): RankedDocument[] {
    const keyOf = ({ entry, doc }: RankedDocument): number => entry.segment.keys.keyOf(doc);
    const byAge = (left: RankedDocument, right: RankedDocument): number =>
      left.entry === right.entry ? left.doc - right.doc : keyOf(left) - keyOf(right);
    return documents
      .sort((left, right) => compareRanks(this.#specs, left.values, right.values) || byAge(left, right))
      .slice(0, this.#size);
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
