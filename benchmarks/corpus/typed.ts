import type { Doc } from "./sources.ts";

export interface TypedDoc extends Doc {
  /** The first letter of the title. */
  initial: string;
  /** Of the body. */
  length: number;
  /** Spread evenly over 1900 to 2024. */
  year: number;
  /** The first four letters of the title, which about six entries share. */
  family: string;
  /** From 1 to 5. */
  stars: number;
  /** Milliseconds, spread evenly over the five years before `BOOSTS.now`. */
  updated: number;
}

/** The searches that an application makes, which Limn is to do five times as fast as SQLite. */
export const APPLICATION_SEARCHES = ["where and three facets", "groupBy", "boostBy"] as const;
export const TYPED_SEARCHES: readonly TypedSearch[] = ["filter and sort", "facets", ...APPLICATION_SEARCHES];
export type TypedSearch = "filter and sort" | "facets" | (typeof APPLICATION_SEARCHES)[number];

/** The filter of the sorted search, inclusive: two documents in five pass. */
export const YEARS = { from: 1950, to: 1999 } as const;

/** What is ticked in the faceted search, beside `YEARS`. */
export const INITIALS: readonly string[] = ["c", "p", "s"];

const DAY = 86_400_000;

/** Both boosts of the boosted search have this weight. */
export const BOOSTS: Readonly<Record<"weight" | "halfLife" | "now", number>> = {
  weight: 0.2,
  halfLife: 90 * DAY,
  now: Date.UTC(2025, 0),
};

export function* withTypedFields(docs: Iterable<Doc>): Generator<TypedDoc> {
  let ordinal = 0;
  for (const doc of docs) {
    const scattered = Math.imul(ordinal++, 0x9e3779b1) >>> 8;
    const initial = /[a-z]/.exec(doc.title.toLowerCase())?.[0] ?? "other";
    yield {
      ...doc,
      initial,
      length: doc.body.length,
      year: 1900 + (scattered % 125),
      family: doc.title.toLowerCase().slice(0, 4),
      stars: 1 + ((scattered >>> 9) % 5),
      updated: BOOSTS.now - (scattered % 43_801) * (DAY / 24),
    };
  }
}
