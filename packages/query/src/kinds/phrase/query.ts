import type { Weighted } from "../weighted.ts";

/** Words in a given order, or within `slop` moves of it. Its terms are not analysed. */
export interface PhraseQuery extends Weighted {
  type: "phrase";
  field: string;
  /** One slot for each word. A list accepts any of its terms there. */
  terms: (string | string[])[];
  /** The position of each slot, never falling. Default 0, 1, 2... */
  positions?: number[];
  /** How many moves of a word by one position a match may need. Default 0. */
  slop?: number;
  /** The last slot holds prefixes of words, not whole terms. */
  prefix?: boolean;
}
