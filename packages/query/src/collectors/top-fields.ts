import type { LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import {
  compareValues,
  type RankedDocument,
  type SearchAfter,
  type SegmentKey,
  type SortSpec,
  type SortValue,
  segmentKey,
  type TopDocsCollector,
} from "./collector.ts";

/** Candidates pile up to this many beyond twice the page before they are sorted and cut. */
const SPARE_CANDIDATES = 16;

/** Ranks by fields. All sorting is stable and documents come in order, so ties go to the earlier one. */
export class TopFieldCollector implements TopDocsCollector {
  readonly minScore = 0;
  eligible = 0;
  readonly #size: number;
  readonly #specs: readonly SortSpec[];
  readonly #after: SearchAfter | undefined;
  /** The best of the earlier segments, with shared values. */
  #best: RankedDocument[] = [];

  // Of the current segment, with its own values.
  #entry: LiveSegment | undefined;
  #keys: readonly SegmentKey[] = [];
  #candidates: RankedDocument[] = [];
  /** What a document must beat, once a page is full. */
  #worst: readonly SortValue[] | undefined;
  #afterValues: readonly SortValue[] | undefined;
  #firstAfter = 0;

  /** `size` must be at least 1. */
  constructor(size: number, specs: readonly SortSpec[], after: SearchAfter | undefined) {
    this.#size = size;
    this.#specs = specs;
    this.#after = after;
  }

  enter(entry: LiveSegment): void {
    this.#leave();
    this.#entry = entry;
    this.#keys = this.#specs.map((spec) => segmentKey(spec, entry.segment));
    const own = (values: readonly SortValue[] | undefined): SortValue[] | undefined =>
      values?.map((value, index) => this.#keys[index].fromShared(value));
    this.#worst = own(this.#best[this.#size - 1]?.values);
    this.#afterValues = own(this.#after?.values);
    if (this.#after) this.#firstAfter = entry.segment.keys.countBelow(this.#after.key + 1);
  }

  add({ docs, scores, count }: ScoredDocs): void {
    const after = this.#afterValues;
    for (let index = 0; index < count; index++) {
      const doc = docs[index];
      const score = scores[index];
      if (after && (this.#compareDocument(doc, score, after) || doc - this.#firstAfter) < 0) continue;
      this.eligible++;
      if (this.#worst && this.#compareDocument(doc, score, this.#worst) >= 0) continue;
      const values = this.#keys.map((key) => key.valueOf(doc, score));
      this.#candidates.push({ entry: this.#entry as LiveSegment, doc, score, values });
      if (this.#candidates.length < 2 * this.#size + SPARE_CANDIDATES) continue;
      this.#candidates = this.#bestOf(this.#candidates);
      this.#worst = this.#candidates[this.#size - 1].values;
    }
  }

  results(): RankedDocument[] {
    this.#leave();
    return this.#best;
  }

  #compareDocument(doc: number, score: number, values: readonly SortValue[]): number {
    const keys = this.#keys;
    for (let index = 0; index < keys.length; index++) {
      const order = compareValues(keys[index].valueOf(doc, score), values[index], this.#specs[index].isDescending);
      if (order !== 0) return order;
    }
    return 0;
  }

  #bestOf(documents: RankedDocument[]): RankedDocument[] {
    const specs = this.#specs;
    const compare = ({ values: left }: RankedDocument, { values: right }: RankedDocument): number =>
      specs.reduce(
        (order, { isDescending }, index) => order || compareValues(left[index], right[index], isDescending),
        0,
      );
    return documents.sort(compare).slice(0, this.#size);
  }

  #leave(): void {
    const shared = this.#bestOf(this.#candidates).map((document) => ({
      ...document,
      values: document.values.map((value, index) => this.#keys[index].toShared(value)),
    }));
    this.#best = this.#bestOf([...this.#best, ...shared]);
    this.#candidates = [];
  }
}
