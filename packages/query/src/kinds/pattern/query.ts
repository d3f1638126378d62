import type { Weighted } from "../weighted.ts";

/** Any word that starts with `prefix`. All matches score alike. */
export interface PrefixQuery extends Weighted {
  type: "prefix";
  field: string;
  prefix: string;
}

/** `*` stands for any characters and `?` for one; `\` escapes. */
export interface WildcardQuery extends Weighted {
  type: "wildcard";
  field: string;
  pattern: string;
}

/** The pattern must match a whole term. */
export interface RegexpQuery extends Weighted {
  type: "regexp";
  field: string;
  pattern: string;
}

/** The 50 closest words within a few edits of `term`. The word itself ranks first. */
export interface FuzzyQuery extends Weighted {
  type: "fuzzy";
  field: string;
  term: string;
  /** 0, 1 or 2. Default 2. Swapping two neighbours is one edit. */
  edits?: number;
  /** Leading characters that must be exact. Default 0. */
  prefixLength?: number;
}

/** Strings bound the terms of a text or keyword field; dates are ISO 8601 or milliseconds. */
export type RangeBound = string | number | boolean;

/** Values, or terms, between two bounds. Either may be left out. */
export interface RangeQuery extends Weighted {
  type: "range";
  field: string;
  /** Matches what is greater than this. */
  gt?: RangeBound;
  /** Matches what is greater than or equal to this. */
  gte?: RangeBound;
  /** Matches what is less than this. */
  lt?: RangeBound;
  /** Matches what is less than or equal to this. */
  lte?: RangeBound;
}

/** Queries that stand for a set of terms. A range is one only on a text or keyword field. */
export type MultiTermQuery = PrefixQuery | WildcardQuery | RegexpQuery | FuzzyQuery | RangeQuery;
