import { describeQuery } from "../../tree/describe.ts";
import type { FuzzyQuery } from "../../tree/query.ts";
import type { Scorer } from "../scorers/scorer.ts";
import { TermScorer } from "../scorers/term-scorer.ts";
import { closestTerms, type FoundTerm } from "../terms/found-terms.ts";
import { BooleanPlan, DisMaxPlan } from "./compound-plans.ts";
import { ConstantPlan } from "./constant-plans.ts";
import { type Explanation, explainBy, NOTHING, type Plan } from "./plan.ts";
import { ScoredField } from "./scored-field.ts";

export class TermPlan implements Plan {
  readonly #field: ScoredField;
  readonly #term: FoundTerm;
  readonly #idf: number;

  constructor(field: ScoredField, term: FoundTerm, docFreq: number) {
    this.#field = field;
    this.#term = term;
    this.#idf = field.idf(docFreq);
  }

  scorer(segment: number): Scorer | undefined {
    const postings = this.#field.open(this.#term, segment);
    return postings && new TermScorer(postings, this.#field.weighting(segment, this.#idf));
  }

  explain(segment: number, doc: number): Explanation | undefined {
    return explainBy(this.scorer(segment), doc, () => {
      const field = this.#field;
      const postings = field.open(this.#term, segment);
      postings?.advance(doc);
      const term = describeQuery({ type: "term", field: field.field.name, term: this.#term.term });
      return { description: `${term}: ${field.describe(segment, doc, this.#idf, postings?.freq() ?? 0)}`, details: [] };
    });
  }
}

/**
 * As in Lucene, each variant is weighed by its similarity, and all share the greatest document frequency, so that a
 * rare misspelling does not outrank the common word. Unlike there, the exact word always comes first: it gets more
 * than any variant can score, and variants then do not add up.
 */
export function fuzzyPlan(words: ScoredField, query: FuzzyQuery): Plan {
  const { search, field, number, boost } = words;
  const terms = closestTerms(search, number, query);
  if (terms.length === 0) return NOTHING;
  const docFreq = Math.max(...terms.map((term) => term.docFreq));
  const boosts = terms.map(({ similarity }) => Math.fround(boost * Math.max(0, similarity)));
  const plans = terms.map(
    (term, index) => new TermPlan(new ScoredField(search, field, number, boosts[index]), term, docFreq),
  );
  if (plans.length === 1) return plans[0];
  if (terms[0].edits > 0) return new BooleanPlan([], plans, [], 1);

  const unscored = new TermPlan(new ScoredField(search, field, number, 0), terms[0], docFreq);
  const lead = Math.fround(boosts[1] * words.idf(docFreq));
  const bonus = new ConstantPlan(
    (segment) => unscored.scorer(segment),
    lead,
    () => "the exact word",
  );
  return new DisMaxPlan([new BooleanPlan([plans[0], bonus], [], [], 0), ...plans.slice(1)], 0);
}
