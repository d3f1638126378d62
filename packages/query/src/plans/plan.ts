import { ConstantScoreScorer, type DocIdSet } from "../scorers/doc-id-sets.ts";
import { borrowDocs, returnDocs, type Scorer } from "../scorers/scorer.ts";

/** Why a document scores as it does. Where there are details, their values sum to this one. */
export interface Explanation {
  value: number;
  description: string;
  details: Explanation[];
}

/** A query with its terms looked up and weighed. Segments are named by their place in the snapshot. */
export interface Plan {
  /** How many documents match, deleted ones included, if that is known without a scorer. */
  readonly matchCount?: number;
  /** Undefined if nothing in the segment can match. */
  scorer(segment: number): Scorer | undefined;
  /** Undefined if the document does not match. */
  explain(segment: number, doc: number): Explanation | undefined;
}

export const NOTHING: Plan = { scorer: () => undefined, explain: () => undefined };

/** An explanation takes its value from the same scorers as a search, so the two cannot differ. */
export function explainBy(
  scorer: Scorer | undefined,
  doc: number,
  describe: () => Pick<Explanation, "description" | "details">,
): Explanation | undefined {
  if (!scorer) return undefined;
  const batch = borrowDocs();
  scorer.collect(doc, doc + 1, 0, batch);
  const value = batch.count > 0 ? batch.scores[0] : undefined;
  returnDocs(batch);
  return value === undefined ? undefined : { value, ...describe() };
}

/** Six digits are all that a float32 holds for sure. */
export function brief(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** So that boosts multiplied through many levels still give a finite float32 score. */
const GREATEST_BOOST = 1e30;

export function times(boost: number, factor: number): number {
  return Math.fround(Math.min(GREATEST_BOOST, boost * Math.fround(factor)));
}

/** Undefined if the segment has no such document. */
export type DocIdSetSupplier = (segment: number) => DocIdSet | undefined;

export class ConstantPlan implements Plan {
  readonly score: number;
  readonly #setIn: DocIdSetSupplier;
  readonly #describe: () => string;

  constructor(setIn: DocIdSetSupplier, score: number, describe: () => string) {
    this.#setIn = setIn;
    this.score = score;
    this.#describe = describe;
  }

  scorer(segment: number): Scorer | undefined {
    const set = this.#setIn(segment);
    return set && new ConstantScoreScorer(set, this.score);
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => ({
      description: `${this.#describe()}: a constant score`,
      details: [],
    }));
  }
}
