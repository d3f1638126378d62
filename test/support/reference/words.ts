import type { Token } from "@limn/analysis";

/** A stretch of one value of a document. */
export interface Mark {
  field: string;
  item: number;
  start: number;
  end: number;
}

export type Word = Token & Mark;

/** The tokens of one field of one document. */
export class Words {
  readonly all: readonly Word[];
  /** Words that share a position count once. */
  readonly length: number;
  readonly #byTerm = new Map<string, Word[]>();

  constructor(all: readonly Word[]) {
    this.all = all;
    this.length = new Set(all.map(({ position }) => position)).size;
    for (const word of all) this.#byTerm.get(word.term)?.push(word) ?? this.#byTerm.set(word.term, [word]);
  }

  get terms(): Iterable<string> {
    return this.#byTerm.keys();
  }

  of(term: string): readonly Word[] {
    return this.#byTerm.get(term) ?? [];
  }

  /** In order of position. */
  ofAny(terms: readonly string[]): readonly Word[] {
    if (terms.length === 1) return this.of(terms[0]);
    return [...new Set(terms)].flatMap((term) => this.of(term)).sort((a, b) => a.position - b.position);
  }
}

export const NO_WORDS = new Words([]);
