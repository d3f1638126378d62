import type { Weighted } from "../weighted.ts";

/** One term, exactly as the index holds it: it is not analysed. */
export interface TermQuery extends Weighted {
  type: "term";
  field: string;
  term: string;
}

/** Any of several terms, scored as if they were one. */
export interface SynonymQuery extends Weighted {
  type: "synonym";
  field: string;
  terms: string[];
}
