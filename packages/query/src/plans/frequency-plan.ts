import type { Postings } from "@limn/index";
import { FrequencyScorer, type FrequencySource } from "../scorers/frequency-scorer.ts";
import type { Scorer } from "../scorers/scorer.ts";
import { type DocumentCursor, unionOf } from "../scorers/term-union.ts";
import type { FoundTerm } from "../terms/found-terms.ts";
import { type Explanation, explainBy, type Plan } from "./plan.ts";
import type { ScoredField } from "./scored-field.ts";

/** Scores how often something occurs as if it were one term. */
export class FrequencyPlan implements Plan {
  readonly #field: ScoredField;
  readonly #describe: () => string;
  readonly #idf: number;
  readonly #sourceIn: (segment: number) => FrequencySource | undefined;

  constructor(
    field: ScoredField,
    idf: number,
    sourceIn: (segment: number) => FrequencySource | undefined,
    describe: () => string,
  ) {
    this.#field = field;
    this.#describe = describe;
    this.#idf = Math.fround(idf);
    this.#sourceIn = sourceIn;
  }

  scorer(segment: number): Scorer | undefined {
    const source = this.#sourceIn(segment);
    return (
      source && new FrequencyScorer(source, this.#field.weighting(segment, this.#idf), this.#field.search.deadline)
    );
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => {
      const source = this.#sourceIn(segment) as FrequencySource;
      for (const cursor of source.cursors) cursor.advance(doc);
      const figures = this.#field.describe(segment, doc, this.#idf, source.frequency(doc));
      return { description: `${this.#describe()}: ${figures}`, details: [] };
    });
  }
}

export const maxDocFreq = (terms: readonly FoundTerm[]): number =>
  terms.reduce((most, { docFreq }) => Math.max(most, docFreq), 0);

/** A cursor for each group, unless the segment has no term of some group. */
export function openGroups(groups: readonly (() => Postings[])[]): DocumentCursor[] | undefined {
  const cursors: DocumentCursor[] = [];
  for (const open of groups) {
    const members = open();
    if (members.length === 0) return undefined;
    cursors.push(unionOf(members));
  }
  return cursors;
}
