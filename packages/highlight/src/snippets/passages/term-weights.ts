import type { TermMatch } from "@limn/query";
import type { TermStatistics } from "../../sources.ts";
import type { MatchedItem } from "../items.ts";

/** Keeps a match with a boost of 0 worth showing. */
const LEAST_WEIGHT = 2 ** -10;

/** Weighs the clauses of one query by how rare their words are, asking the index once for each word. */
export class TermWeights {
  readonly #statistics: TermStatistics;
  /** By field and term: stems first, then words as written. */
  readonly #known = new Map<string, [Map<string, number>, Map<string, number>]>();

  constructor(statistics: TermStatistics) {
    this.#statistics = statistics;
  }

  /**
   * By clause number: its boost times the idf of its rarest match in `items`, or 0 if it has none. The index is left
   * alone if there is nothing to choose between: one clause, or matches that all fit in one passage of `size`.
   */
  clauseWeights(items: readonly MatchedItem[], size: number): number[] {
    const contested = !fitOnePassage(items, size) && !shareOneClause(items);
    const weights: number[] = [];
    const lastTerms: (readonly string[] | undefined)[] = [];
    for (const { matches } of items) {
      for (const match of matches) {
        const { clause, terms, boost } = match;
        while (weights.length <= clause) {
          weights.push(0);
          lastTerms.push(undefined);
        }
        // The occurrences of one word share their list of terms.
        if (lastTerms[clause] === terms) continue;
        lastTerms[clause] = terms;
        // Sums of 32-bit floats are exact in 64, so equal passages tie however their scores were reached.
        const weight = Math.fround(contested ? boost * this.#ofMatch(match) : boost);
        weights[clause] = Math.max(weights[clause], weight, LEAST_WEIGHT);
      }
    }
    return weights;
  }

  #ofMatch({ field, terms, unstemmed }: TermMatch): number {
    let ofField = this.#known.get(field);
    if (!ofField) {
      ofField = [new Map(), new Map()];
      this.#known.set(field, ofField);
    }
    const known = ofField[unstemmed ? 1 : 0];
    let sum = 0;
    for (const term of terms) {
      let idf = known.get(term);
      if (idf === undefined) {
        const frequency = this.#statistics.documentFrequency(field, term, unstemmed);
        // At least 1, so that even a word that every document has adds to a passage.
        idf = 1 + Math.max(0, Math.log((this.#statistics.documentCount + 1) / (frequency + 1)));
        known.set(term, idf);
      }
      sum += idf;
    }
    return sum;
  }
}

function fitOnePassage(items: readonly MatchedItem[], size: number): boolean {
  const { matches } = items[0];
  return items.length === 1 && matches[matches.length - 1].end - matches[0].start <= size;
}

function shareOneClause(items: readonly MatchedItem[]): boolean {
  const { clause } = items[0].matches[0];
  return items.every(({ matches }) => matches.every((match) => match.clause === clause));
}
