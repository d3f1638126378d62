import { compareTerms } from "@limn/codec";
import { type Field, Postings } from "@limn/index";
import type { Search } from "./search.ts";
import { closestTerms, expand, type FoundTerm, findTerm } from "./terms/found-terms.ts";
import { liveCount } from "./terms/live-count.ts";

export interface Word {
  readonly text: string;
  /** Live documents, in the field where most hold it. */
  readonly count: number;
  readonly edits: number;
}

/** Shorter words are too close to too many others for two edits, or for any. */
const SHORTEST_FOR_ONE_EDIT = 3;
const SHORTEST_FOR_TWO_EDITS = 5;

/** The words, as written, that the live documents hold in some fields. */
export class Vocabulary {
  readonly #search: Search;
  readonly #fields: readonly Field[];
  readonly #postings = new Postings();

  constructor(search: Search, fields: readonly Field[]) {
    this.#search = search;
    this.#fields = fields;
  }

  /** Whether a search for `word` would find a document, or ignores it as a stop word. */
  knows(word: string): boolean {
    const { snapshot } = this.#search;
    return this.#fields.some(({ analyzer, number }) => {
      const isHeld = (term: string): boolean =>
        liveCount(snapshot, number, findTerm(snapshot, number, term), this.#postings, 1) > 0;
      if (!analyzer) return isHeld(word);
      return analyzer
        .analyzeQuery(word)
        .every(({ paths }) => paths.some(({ terms }) => terms.every(({ term }) => isHeld(term))));
    });
  }

  completions(prefix: string, limit: number): Word[] {
    return this.#best(prefix, limit, (field, text) => {
      const query = { type: "prefix", field: field.name, prefix: text } as const;
      return expand(this.#search, field.wordsNumber, query, Number.POSITIVE_INFINITY);
    });
  }

  corrections(word: string, limit: number): Word[] {
    const { length } = [...word];
    // A number that is one digit away is another number, not a better spelling.
    if (length < SHORTEST_FOR_ONE_EDIT || /^[\d.,]+$/.test(word)) return [];
    const edits = length < SHORTEST_FOR_TWO_EDITS ? 1 : 2;
    return this.#best(word, limit, (field, term) => {
      const query = { type: "fuzzy", field: field.name, term, edits } as const;
      return closestTerms(this.#search, field.wordsNumber, query, Number.POSITIVE_INFINITY);
    });
  }

  /** The closest, and then the commonest. */
  #best(
    typed: string,
    limit: number,
    find: (field: Field, text: string) => (FoundTerm & { edits?: number })[],
  ): Word[] {
    const best = new Map<string, Word>();
    /** What a word must beat, once there are enough. */
    let worst: Word | undefined;
    const cut = (): Word[] => {
      const kept = [...best.values()].sort(compareWords);
      for (const { text } of kept.splice(limit)) best.delete(text);
      worst = kept[limit - 1];
      return kept;
    };
    for (const field of limit > 0 ? this.#fields : []) {
      const normal = (field.analyzer?.unstemmed ?? field.analyzer)?.normalize(typed) ?? typed;
      // Folding can leave nothing of what was typed, and every word starts with that.
      if (normal === "") continue;
      for (const found of find(field, normal)) {
        const word = { text: found.term, edits: found.edits ?? 0, count: found.docFreq };
        // A document frequency counts deleted documents too, so it bounds the live count, which is dearer.
        if (worst && compareWords(word, worst) >= 0) continue;
        word.count = liveCount(this.#search.snapshot, field.wordsNumber, found, this.#postings);
        const twin = best.get(word.text);
        if (word.count > 0 && !(twin && compareWords(twin, word) <= 0)) best.set(word.text, word);
        if (best.size >= 2 * limit) cut();
      }
    }
    return cut();
  }
}

function compareWords(left: Word, right: Word): number {
  return left.edits - right.edits || right.count - left.count || compareTerms(left.text, right.text);
}
