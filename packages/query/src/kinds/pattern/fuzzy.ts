import type { Snapshot } from "@limn/index";
import { MAX_EDITS } from "../../automata/fuzzy.ts";
import { withoutAbsent } from "../../parser/query-object.ts";
import { normalize } from "../../parser/value-queries.ts";
import { ConstantPlan, NOTHING, type Plan } from "../../plans/plan.ts";
import { ScoredField } from "../../plans/scored-field.ts";
import { SearchContext } from "../../search-context.ts";
import { closestTerms } from "../../terms/found-terms.ts";
import { BooleanPlan, DisMaxPlan } from "../compound/plans.ts";
import type { Kind } from "../kind.ts";
import { TermPlan } from "../term/term.ts";
import { patternMatcher } from "./pattern.ts";
import type { FuzzyQuery } from "./query.ts";

/** As in Lucene, a fuzzy word stands for no more than its closest terms. */
const MOST_FUZZY_TERMS = 50;

export const fuzzy: Kind<FuzzyQuery> = {
  properties: ["field", "term", "edits", "prefixLength"],
  check(object, { scope }) {
    const target = object.field(scope, "text", "keyword");
    return scope.counted(
      withoutAbsent({
        type: "fuzzy",
        field: target.name,
        term: normalize(target, object.get("term").string()),
        edits: object.get("edits").given?.integer(MAX_EDITS),
        prefixLength: object.get("prefixLength").given?.integer(),
      }),
    );
  },
  describe: ({ field, term, edits = MAX_EDITS }) => `${field}:${term}~${edits}`,
  hasPattern: () => true,
  match: patternMatcher,
  plan: (query, search, boost) => fuzzyPlan(ScoredField.named(search, query.field, boost).words, query),
};

/** The terms that a fuzzy query stands for in a search. */
export function fuzzyTerms(snapshot: Snapshot, query: FuzzyQuery): string[] {
  const { wordsNumber } = snapshot.schema.field(query.field);
  return closestTerms(new SearchContext(snapshot), wordsNumber, query, MOST_FUZZY_TERMS).map(({ term }) => term);
}

/**
 * As in Lucene, each variant is weighed by its similarity, and all share the greatest document frequency, so that a
 * rare misspelling does not outrank the common word. Unlike there, the exact word always comes first: it gets more
 * than any variant can score, and variants then do not add up.
 */
function fuzzyPlan(words: ScoredField, query: FuzzyQuery): Plan {
  const { search, field, number, boost } = words;
  const terms = closestTerms(search, number, query, MOST_FUZZY_TERMS);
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
