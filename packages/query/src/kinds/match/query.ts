import type { Weighted } from "../weighted.ts";

/** Text with no syntax in it, analysed as its field is. On other types of field, a value to equal. */
export interface MatchQuery extends Weighted {
  type: "match";
  /** Default: the fields of the search. */
  field?: string;
  text: string | number | boolean;
  /** `any` word (the default), `all` words, the words as a `phrase`, or as a phrase that ends in a prefix. */
  mode?: "any" | "all" | "phrase" | "phrasePrefix";
  /** How many moves the words of a phrase may be from their order. Default 0. */
  slop?: number;
  /** How many of the words must match, in the mode `any`. Default 1. */
  minimumShouldMatch?: number;
}
