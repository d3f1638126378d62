import { brief, type Explanation, explainBy, type Plan } from "../../plans/plan.ts";
import { ConjunctionScorer } from "../../scorers/conjunction.ts";
import { DisjunctionScorer, DisMaxScorer } from "../../scorers/disjunction.ts";
import type { Scorer } from "../../scorers/scorer.ts";

function scorersOf(plans: readonly Plan[], segment: number): Scorer[] {
  const scorers: Scorer[] = [];
  for (const plan of plans) {
    const scorer = plan.scorer(segment);
    if (scorer) scorers.push(scorer);
  }
  return scorers;
}

function explanationsOf(plans: readonly Plan[], segment: number, doc: number): Explanation[] {
  return plans.flatMap((plan) => plan.explain(segment, doc) ?? []);
}

export class BooleanPlan implements Plan {
  readonly #required: readonly Plan[];
  readonly #optional: readonly Plan[];
  readonly #excluded: readonly Plan[];
  readonly #minShouldMatch: number;

  /** Without a required clause, `minShouldMatch` must be at least 1. */
  constructor(required: readonly Plan[], optional: readonly Plan[], excluded: readonly Plan[], minShouldMatch: number) {
    this.#required = required;
    this.#optional = optional;
    this.#excluded = excluded;
    this.#minShouldMatch = minShouldMatch;
  }

  scorer(segment: number): Scorer | undefined {
    const least = this.#minShouldMatch;
    const required = scorersOf(this.#required, segment);
    if (required.length < this.#required.length) return undefined;
    const optional = scorersOf(this.#optional, segment);
    if (optional.length < least) return undefined;
    if (optional.length === least) required.push(...optional.splice(0));
    else if (least === 1) required.push(new DisjunctionScorer(optional.splice(0)));
    else if (least > 1) required.push(new DisMaxScorer(optional.splice(0), least, 1));
    const excluded = scorersOf(this.#excluded, segment);
    return required.length + optional.length + excluded.length === 1
      ? required[0]
      : new ConjunctionScorer(required, optional, excluded);
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => ({
      description: "the sum of",
      details: explanationsOf([...this.#required, ...this.#optional], segment, doc),
    }));
  }
}

export class DisMaxPlan implements Plan {
  readonly #plans: readonly Plan[];
  readonly #share: number;

  constructor(plans: readonly Plan[], tieBreaker: number) {
    this.#plans = plans;
    this.#share = Math.fround(tieBreaker);
  }

  scorer(segment: number): Scorer | undefined {
    const scorers = scorersOf(this.#plans, segment);
    return scorers.length > 1 ? new DisMaxScorer(scorers, 1, this.#share) : scorers[0];
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => {
      const [best, ...others] = explanationsOf(this.#plans, segment, doc).sort(
        (left, right) => right.value - left.value,
      );
      return {
        description: this.#share > 0 ? `the best, and ${brief(this.#share)} times the others, of` : "the best of",
        details: [best, ...others.map((other) => scaled(other, this.#share))],
      };
    });
  }
}

function scaled({ value, description, details }: Explanation, share: number): Explanation {
  return {
    value: value * share,
    description: `${brief(share)} times ${description}`,
    details: details.map((detail) => scaled(detail, share)),
  };
}
