import type { FuzzyQuery } from "../pattern/query.ts";
import type { PhraseQuery } from "../phrase/query.ts";
import type { TermQuery } from "../term/query.ts";
import type { Spelling } from "./dictionary.ts";

/**
 * How a document's word can be related to a typed one. `quality` decides which documents come first. `frequency` is
 * what one occurrence adds to the typed word's frequency in BM25F.
 */
export const RELATIONS = {
  exact: { quality: 1, frequency: 1 },
  /** Written otherwise than typed, as with `ue` for `ü`, or `read_file` for `readFile`. */
  respelling: { quality: 0.8, frequency: 0.9 },
  form: { quality: 0.6, frequency: 0.9 },
  synonym: { quality: 0.6, frequency: 0.8 },
  /** With a space more, or a space less. */
  respacing: { quality: 0.6, frequency: 0.8 },
  completion: { quality: 0.6, frequency: 0.4 },
  compound: { quality: 0.45, frequency: 0.5 },
  correction: { quality: 0.36, frequency: 0.7 },
} as const;

export type Relation = keyof typeof RELATIONS;

/** One way in which a field may hold a typed word. */
export class Variant {
  readonly field: string;
  readonly terms: readonly string[];
  readonly relation: Relation;
  /** From 0 to 1, where the best variant of a word has 1. */
  quality: number;
  frequency: number;
  /** 0 where the spelling stands for several typed words, in all but the last of them. */
  width: number;
  /** Whether it is the unfinished word with more letters, whatever else it is. */
  isLonger: boolean;
  /** For a correction, the word that was meant. */
  meant: string | undefined;
  /** Private, so that a parsed query shows nothing of the index's files. */
  readonly #spelling: Spelling;

  /** `likelihood` scales the relation's quality, to tell variants of one relation apart. */
  constructor(spelling: Spelling, relation: Relation, likelihood: number = 1) {
    this.field = spelling.dictionary.field.name;
    this.terms = spelling.found.map(({ term }) => term);
    this.relation = relation;
    this.quality = RELATIONS[relation].quality * likelihood;
    this.frequency = RELATIONS[relation].frequency;
    this.width = spelling.width;
    this.isLonger = relation === "completion";
    this.#spelling = spelling;
  }

  get spelling(): Spelling {
    return this.#spelling;
  }
}

/** A word of the text, or a quoted phrase, with all that may stand for it. */
export interface TypedWord {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  variants: Variant[];
  /** A document may lack such a word and still have "all the words", and it makes no hit by itself. */
  isFunctionWord: boolean;
  /** Quoted, or tied to a field. */
  readonly isRequired: boolean;
  /** Multiplies its idf. */
  readonly weight: number;
  /** What to show in its place if it was cut out of words that were typed run together. */
  readonly respaced?: string | undefined;
}

/** The plain query that finds a variant. */
export function queryOfVariant({ field, terms, spelling }: Variant): TermQuery | PhraseQuery | FuzzyQuery {
  if (terms.length > 1) return { type: "phrase", field, terms: [...terms], positions: [...spelling.offsets] };
  // Only patterns are matched against a stemmed field's words as written.
  if (spelling.dictionary.isUnstemmed) return { type: "fuzzy", field, term: terms[0], edits: 0 };
  return { type: "term", field, term: terms[0] };
}
