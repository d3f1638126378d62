import { type Column, type Field, GatheredValues, type LiveSegment, type TimeZone } from "@limn/index";
import type { ScoredDocs } from "../scorers/scorer.ts";
import type { Deadline } from "../search-context.ts";
import { type Collector, shownValue } from "./collector.ts";
import { compareValues } from "./order.ts";

/** One value or range of a facet, and how many of the matching documents have it. */
export interface FacetBucket {
  /** A date is ISO 8601 text. */
  value: string | number | boolean;
  count: number;
}

/** The least and the greatest value that a facet saw. A date is ISO 8601 text. */
export interface FacetStats {
  min: number | string;
  max: number | string;
}

/** Counts the matches by their values in one field. */
export abstract class Facet implements Collector {
  readonly field: Field;
  /** Of the current segment. */
  protected column: Column | undefined;
  #least = Number.POSITIVE_INFINITY;
  #greatest = Number.NEGATIVE_INFINITY;

  constructor(field: Field) {
    this.field = field;
  }

  enter({ segment }: LiveSegment): void {
    this.column = segment.column(this.field.number);
  }

  add({ docs, count }: ScoredDocs): void {
    const { column } = this;
    if (!column) return;
    for (let index = 0; index < count; ) {
      index = column.gather(docs, index, count, gathered);
      const { values, count: length } = gathered;
      let least = this.#least;
      let greatest = this.#greatest;
      for (let at = 0; at < length; at++) {
        if (values[at] < least) least = values[at];
        if (values[at] > greatest) greatest = values[at];
      }
      this.#least = least;
      this.#greatest = greatest;
      this.count(gathered);
    }
  }

  /** Undefined unless the field holds numbers or dates, and some match has one. */
  stats(): FacetStats | undefined {
    const { field } = this;
    if ((field.type !== "number" && field.type !== "date") || this.#least > this.#greatest) return undefined;
    return { min: shownValue(field, this.#least), max: shownValue(field, this.#greatest) } as FacetStats;
  }

  /** Does what work is left after the last match. If it is cut short or never called, `buckets` may be partial. */
  finish(_deadline: Deadline): void {}

  abstract buckets(): FacetBucket[];
  protected abstract count(values: GatheredValues): void;
}

const gathered = new GatheredValues();

/** Candidates pile up to this many beyond twice the limit before they are sorted and cut. */
const SPARE_CANDIDATES = 16;

/** Keeps the commonest of the values that it is offered. Of equally common ones, the least comes first. */
export class Commonest<Value extends string | number> {
  /** No count below this can get in, nor can this one if values are offered in rising order. */
  least = 0;
  readonly #limit: number;
  readonly #kept: { value: Value; count: number }[] = [];
  #worst: Value | undefined;

  constructor(limit: number) {
    this.#limit = limit;
  }

  offer(value: Value, count: number): void {
    if (count < this.least || (count === this.least && compareValues(value, this.#worst ?? null) > 0)) return;
    if (this.#kept.push({ value, count }) < 2 * this.#limit + SPARE_CANDIDATES) return;
    const worst = this.buckets().at(-1);
    this.least = worst?.count ?? Number.POSITIVE_INFINITY;
    this.#worst = worst?.value;
  }

  buckets(): { value: Value; count: number }[] {
    const kept = this.#kept;
    kept.sort((left, right) => right.count - left.count || compareValues(left.value, right.value)).splice(this.#limit);
    return kept;
  }
}

/** The commonest values of a number, date or boolean field. */
export class ValueFacet extends Facet {
  readonly #limit: number;
  readonly #counts = new Map<number, number>();
  // Of the current segment. Where its values are few integers, they are counted in an array.
  #dense: Int32Array | undefined;
  #least = 0;

  constructor(field: Field, limit: number) {
    super(field);
    this.#limit = limit;
  }

  override enter(entry: LiveSegment): void {
    this.#leave();
    super.enter(entry);
    const span = this.column?.smallSpan();
    this.#dense = span && new Int32Array(span.count);
    this.#least = span?.least ?? 0;
  }

  buckets(): FacetBucket[] {
    this.#leave();
    const best = new Commonest<number>(this.#limit);
    this.#counts.forEach((count, value) => void best.offer(value, count));
    return best.buckets().map(({ value, count }) => ({ value: shownValue(this.field, value), count }));
  }

  protected count({ values, count }: GatheredValues): void {
    if (this.#limit === 0) return;
    const dense = this.#dense;
    const least = this.#least;
    if (dense) for (let at = 0; at < count; at++) dense[values[at] - least]++;
    else for (let at = 0; at < count; at++) this.#add(values[at], 1);
  }

  #add(value: number, count: number): void {
    this.#counts.set(value, (this.#counts.get(value) ?? 0) + count);
  }

  #leave(): void {
    const dense = this.#dense ?? [];
    for (let slot = 0; slot < dense.length; slot++) if (dense[slot] > 0) this.#add(this.#least + slot, dense[slot]);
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
export class RangeFacet extends Facet {
  readonly #ranges: readonly CountedRange[];
  readonly #counts: number[];

  constructor(field: Field, ranges: readonly CountedRange[]) {
    super(field);
    this.#ranges = ranges;
    this.#counts = ranges.map(() => 0);
  }

  buckets(): FacetBucket[] {
    return this.#ranges.map(({ label }, range) => ({ value: label, count: this.#counts[range] }));
  }

  protected count({ docs, values, count }: GatheredValues): void {
    for (const [range, { from, to }] of this.#ranges.entries()) {
      let inside = 0;
      for (let at = 0, counted = -1; at < count; at++) {
        if (values[at] < from || values[at] >= to || docs[at] === counted) continue;
        counted = docs[at];
        inside++;
      }
      this.#counts[range] += inside;
    }
  }
}

export type DateInterval = "day" | "month" | "year";

const DAY = 86_400_000;
/** The last day that a `Date` can hold. */
const LAST_DAY = 100_000_000;
/** How much of the end of a day's ISO 8601 text a period leaves out. */
const UNNAMED: Readonly<Record<DateInterval, number>> = {
  day: "T00:00:00.000Z".length,
  month: "-01T00:00:00.000Z".length,
  year: "-01-01T00:00:00.000Z".length,
};

/** How many documents have a date in each day, month or year that has any, oldest first. */
export class DateFacet extends Facet {
  readonly #interval: DateInterval;
  readonly #limit: number;
  readonly #timeZone: TimeZone | undefined;
  /** Both by days since 1970: the period of each day seen, and each period under its first day. */
  readonly #periodOfDay = new Map<number, { count: number }>();
  readonly #periods = new Map<number, { count: number }>();

  constructor(field: Field, interval: DateInterval, limit: number, timeZone: TimeZone | undefined) {
    super(field);
    this.#interval = interval;
    this.#limit = limit;
    this.#timeZone = timeZone;
  }

  buckets(): FacetBucket[] {
    const best = new Commonest<number>(this.#limit);
    for (const [day, { count }] of this.#periods) best.offer(day, count);
    return best
      .buckets()
      .sort((left, right) => left.value - right.value)
      .map(({ value: day, count }) => ({ value: dateOf(day).toISOString().slice(0, -UNNAMED[this.#interval]), count }));
  }

  protected count({ docs, values, count }: GatheredValues): void {
    const zone = this.#timeZone;
    let previous: object | undefined;
    for (let at = 0; at < count; at++) {
      const day = Math.floor((zone ? zone.localTime(values[at]) : values[at]) / DAY);
      const period = this.#periodOfDay.get(day) ?? this.#addDay(day);
      if (period !== previous || docs[at] !== docs[at - 1]) period.count++;
      previous = period;
    }
  }

  #addDay(day: number): { count: number } {
    const date = dateOf(day);
    if (this.#interval !== "day") date.setUTCMonth(this.#interval === "year" ? 0 : date.getUTCMonth(), 1);
    const first = Number.isNaN(date.getTime()) ? -LAST_DAY : date.getTime() / DAY;
    const period = this.#periods.get(first) ?? { count: 0 };
    this.#periods.set(first, period);
    this.#periodOfDay.set(day, period);
    return period;
  }
}

const dateOf = (day: number): Date => new Date(Math.max(-LAST_DAY, Math.min(day, LAST_DAY)) * DAY);
