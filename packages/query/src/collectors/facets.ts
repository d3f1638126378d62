import type { Column, Field, InvertedField, LiveSegment } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import { type Collector, compareValues } from "./collector.ts";

/** One value or range of a facet, and how many of the matching documents have it. */
export interface FacetBucket {
  /** A date is ISO 8601 text. */
  value: string | number | boolean;
  count: number;
}

export interface Facet extends Collector {
  buckets(): FacetBucket[];
}

/** The commonest values of a field; of equally common ones, the least. */
export class ValueFacet implements Facet {
  readonly #field: Field;
  readonly #limit: number;
  readonly #counts = new Map<string | number, number>();
  // Of the current segment. Where its values are few integers, as ordinals are, they are counted in an array.
  #column: Column | undefined;
  #keywords: InvertedField | undefined;
  #dense: Int32Array | undefined;
  #least = 0;

  constructor(field: Field, limit: number) {
    this.#field = field;
    this.#limit = limit;
  }

  enter({ segment }: LiveSegment): void {
    this.#leave();
    this.#column = segment.column(this.#field.number);
    this.#keywords = segment.field(this.#field.number);
    const span = this.#keywords ? { least: 0, count: this.#keywords.info.termCount } : this.#column?.smallSpan();
    this.#dense = span && new Int32Array(span.count);
    this.#least = span?.least ?? 0;
  }

  add({ docs, count }: ScoredDocs): void {
    const column = this.#column;
    const dense = this.#dense;
    for (let index = 0; column && index < count; index++) {
      for (let at = column.start(docs[index]), end = column.start(docs[index] + 1); at < end; at++) {
        const value = column.valueAt(at);
        if (Number.isNaN(value)) continue;
        if (dense) dense[value - this.#least]++;
        else this.#count(value, 1);
      }
    }
  }

  buckets(): FacetBucket[] {
    this.#leave();
    const { type } = this.#field;
    return [...this.#counts]
      .sort((left, right) => right[1] - left[1] || compareValues(left[0], right[0], false))
      .slice(0, this.#limit)
      .map(([value, count]) => ({
        value: type === "date" ? new Date(value).toISOString() : type === "boolean" ? value === 1 : value,
        count,
      }));
  }

  #count(value: string | number, count: number): void {
    this.#counts.set(value, (this.#counts.get(value) ?? 0) + count);
  }

  #leave(): void {
    const dense = this.#dense ?? [];
    for (let slot = 0; slot < dense.length; slot++) {
      if (dense[slot] > 0) this.#count(this.#keywords ? this.#keywords.termAt(slot) : this.#least + slot, dense[slot]);
    }
    this.#dense = undefined;
  }
}

export interface CountedRange {
  readonly label: string;
  readonly from: number;
  /** Exclusive. */
  readonly to: number;
}

/** How many documents have a value in each range, in the order of the ranges. */
export class RangeFacet implements Facet {
  readonly #field: Field;
  readonly #ranges: readonly CountedRange[];
  readonly #counts: number[];
  #column: Column | undefined;

  constructor(field: Field, ranges: readonly CountedRange[]) {
    this.#field = field;
    this.#ranges = ranges;
    this.#counts = ranges.map(() => 0);
  }

  enter({ segment }: LiveSegment): void {
    this.#column = segment.column(this.#field.number);
  }

  add({ docs, count }: ScoredDocs): void {
    const column = this.#column;
    if (!column) return;
    for (const [range, { from, to }] of this.#ranges.entries()) {
      for (let index = 0; index < count; index++) if (column.leastFrom(docs[index], from) < to) this.#counts[range]++;
    }
  }

  buckets(): FacetBucket[] {
    return this.#ranges.map(({ label }, range) => ({ value: label, count: this.#counts[range] }));
  }
}
