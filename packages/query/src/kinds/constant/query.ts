import type { Weighted } from "../weighted.ts";

/** Documents with a value in the field; for text, with at least one term. */
export interface ExistsQuery extends Weighted {
  type: "exists";
  field: string;
}

/** The documents with these ids. */
export interface IdsQuery extends Weighted {
  type: "ids";
  ids: string[];
}

/** Every document. */
export interface MatchAllQuery extends Weighted {
  type: "matchAll";
}

/** No document. */
export interface MatchNoneQuery extends Weighted {
  type: "matchNone";
}
