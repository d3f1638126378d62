import { compareTerms } from "@limn/codec";
import { type Column, type Field, firstIndex, type InvertedField, type Segment } from "@limn/index";
import type { SortValue } from "./collector.ts";

/** Orders text as one language does. */
export interface Collation {
  readonly locale: string;
  readonly compare: (left: string, right: string) => number;
}

export interface SortSpec {
  readonly by: Field | "score" | "id";
  readonly isDescending: boolean;
  /** Without one, text compares by code point. */
  readonly collation?: Collation;
}

export const BY_SCORE: readonly SortSpec[] = [{ by: "score", isDescending: true }];

/** Different texts never tie under it, so that an id still names one place in the order. */
export function collationOf(locale: string): Collation {
  // Without a second choice, a language that Intl lacks would sort as the machine's own does.
  const { compare } = new Intl.Collator([locale, "en"]);
  return { locale, compare: (left, right) => compare(left, right) || compareTerms(left, right) };
}

/** Missing values come last in both directions. */
export function compareValues(left: SortValue, right: SortValue, spec?: SortSpec): number {
  if (left === right) return 0;
  if (left === null || right === null) return left === null ? 1 : -1;
  const order =
    typeof left === "string"
      ? (spec?.collation?.compare ?? compareTerms)(left, right as string)
      : left - (right as number);
  return spec?.isDescending ? -order : order;
}

export function compareRanks(
  specs: readonly SortSpec[],
  left: readonly SortValue[],
  right: readonly SortValue[],
): number {
  for (let index = 0; index < specs.length; index++) {
    const order = compareValues(left[index], right[index], specs[index]);
    if (order !== 0) return order;
  }
  return 0;
}

/**
 * An order within one segment. There a keyword is a number, and so compares without being read. Such *own* values
 * have to be made *shared* before they are compared with those of another segment.
 */
export class SegmentOrder {
  readonly #specs: readonly SortSpec[];
  readonly #keys: readonly SegmentKey[];

  constructor(specs: readonly SortSpec[], segment: Segment) {
    this.#specs = specs;
    this.#keys = specs.map((spec) => segmentKey(spec, segment));
  }

  valuesOf(doc: number, score: number): SortValue[] {
    return this.#keys.map((key) => key.valueOf(doc, score));
  }

  /** Negative if the document comes before the own `values`. */
  compare(doc: number, score: number, values: readonly SortValue[]): number {
    const keys = this.#keys;
    for (let index = 0; index < keys.length; index++) {
      const order = compareValues(keys[index].valueOf(doc, score), values[index], this.#specs[index]);
      if (order !== 0) return order;
    }
    return 0;
  }

  toShared(values: readonly SortValue[]): SortValue[] {
    return values.map((value, index) => (value === null ? null : (this.#keys[index].toShared?.(value) ?? value)));
  }

  toOwn(values: readonly SortValue[]): SortValue[] {
    return values.map((value, index) => (value === null ? null : (this.#keys[index].toOwn?.(value) ?? value)));
  }
}

interface SegmentKey {
  valueOf(doc: number, score: number): SortValue;
  toShared?(value: string | number): SortValue;
  /** A keyword that the segment lacks falls between two of its own. */
  toOwn?(value: string | number): SortValue;
}

/** A document with several values sorts by its least when ascending, and by its greatest when descending. */
function segmentKey(spec: SortSpec, segment: Segment): SegmentKey {
  const { by, isDescending, collation } = spec;
  if (by === "score") return { valueOf: (_, score) => score };
  if (by === "id") return { valueOf: (doc) => segment.ids.idOf(doc) };
  const column = segment.column(by.number);
  if (!column) return { valueOf: () => null };
  const read = (doc: number): SortValue => {
    const value = column.extreme(doc, isDescending);
    return Number.isNaN(value) ? null : value;
  };
  const keywords = segment.field(by.number);
  if (!keywords) return { valueOf: read };
  if (collation) return collatedKey(column, keywords, spec, collation);
  return {
    valueOf: read,
    toShared: (ordinal) => keywords.termAt(ordinal as number),
    toOwn(keyword) {
      const cursor = keywords.sharedTerms();
      return cursor.seekExact(keyword as string) ? cursor.ordinal : cursor.ordinal - 0.5;
    },
  };
}

/** One segment's keywords under one collation. */
interface Collated {
  /** How many were read as text so far. */
  reads: number;
  /** The ordinals in order, and the place of each among them. */
  sorted?: { readonly ordinals: Int32Array; readonly places: Int32Array };
}

const collated = new WeakMap<InvertedField, Map<string, Collated>>();

/**
 * Sorting all of a segment's keywords makes later searches as fast as those by code point, but would stall one that
 * has few matches. So keywords are compared as text until that has cost about as much as sorting them.
 */
function collatedKey(column: Column, keywords: InvertedField, spec: SortSpec, collation: Collation): SegmentKey {
  const byLocale = collated.get(keywords) ?? new Map<string, Collated>();
  const known = byLocale.get(collation.locale) ?? { reads: 0 };
  collated.set(keywords, byLocale.set(collation.locale, known));
  const firstOf = (doc: number, convert: (ordinal: number) => SortValue): SortValue => {
    let first: SortValue = null;
    for (let at = column.start(doc), end = column.start(doc + 1); at < end; at++) {
      const ordinal = column.valueAt(at);
      const value = Number.isNaN(ordinal) ? null : convert(ordinal);
      if (compareValues(value, first, spec) < 0) first = value;
    }
    return first;
  };

  if (known.reads < 2 * keywords.info.termCount) {
    const textOf = (ordinal: number): string => {
      known.reads++;
      return keywords.termAt(ordinal);
    };
    return { valueOf: (doc) => firstOf(doc, textOf) };
  }
  known.sorted ??= sortKeywords(keywords, collation);
  const { ordinals, places } = known.sorted;
  const placeOf = (ordinal: number): number => places[ordinal];
  const textAt = (place: number): string => keywords.termAt(ordinals[place]);
  return {
    valueOf: (doc) => firstOf(doc, placeOf),
    toShared: (place) => textAt(place as number),
    toOwn(keyword) {
      const place = firstIndex(0, ordinals.length, (at) => collation.compare(textAt(at), keyword as string) >= 0);
      return place < ordinals.length && textAt(place) === keyword ? place : place - 0.5;
    },
  };
}

function sortKeywords(keywords: InvertedField, { compare }: Collation): NonNullable<Collated["sorted"]> {
  const texts = Array.from({ length: keywords.info.termCount }, (_, ordinal) => keywords.termAt(ordinal));
  const ordinals = Int32Array.from([...texts.keys()].sort((left, right) => compare(texts[left], texts[right])));
  const places = new Int32Array(ordinals.length);
  for (let place = 0; place < ordinals.length; place++) places[ordinals[place]] = place;
  return { ordinals, places };
}
