import { describeQuery } from "../../tree/describe.ts";
import type { BooleanQuery, LeafQuery, Query } from "../../tree/query.ts";
import type { Search } from "../search.ts";
import { BooleanPlan, DisMaxPlan } from "./compound-plans.ts";
import {
  ConstantPlan,
  everything,
  type SetIn,
  withAnyValue,
  withIds,
  withTerms,
  withValueIn,
} from "./constant-plans.ts";
import { fieldOfSpan, phrasePlan, spanPlan, synonymPlan } from "./pattern-plans.ts";
import { NOTHING, type Plan } from "./plan.ts";
import { ScoredField } from "./scored-field.ts";
import { fuzzyPlan, TermPlan } from "./term-plans.ts";

/** So that boosts multiplied through many levels still give a finite float32 score. */
const GREATEST_BOOST = 1e30;

const times = (boost: number, factor: number): number =>
  Math.fround(Math.min(GREATEST_BOOST, boost * Math.fround(factor)));

function constant(query: Query, score: number, setIn: SetIn): Plan {
  return new ConstantPlan(setIn, score, () => describeQuery(query));
}

/** Boosts are multiplied down to the leaves. With an `outerBoost` of 0, nothing is read that only scores need. */
export function planQuery(search: Search, query: Query, outerBoost: number): Plan {
  search.deadline.tick();
  const boost = query.boost === undefined ? outerBoost : times(outerBoost, query.boost);
  switch (query.type) {
    case "boolean":
      return planBoolean(search, query, boost);
    case "disMax":
      return new DisMaxPlan(
        query.queries.map((clause) => planQuery(search, clause, boost)),
        query.tieBreaker ?? 0,
      );
    case "constantScore": {
      const inner = planQuery(search, query.query, 0);
      return constant(query, boost, (segment) => inner.scorer(segment));
    }
    case "matchNone":
      return NOTHING;
    case "matchAll":
      return constant(query, boost, everything(search));
    case "ids":
      return constant(query, boost, withIds(search, query.ids));
    default:
      return planOnField(search, query, boost);
  }
}

function planBoolean(search: Search, query: BooleanQuery, boost: number): Plan {
  const planAll = (clauses: readonly Query[] | undefined, factor: number): Plan[] =>
    clauses ? clauses.map((clause) => planQuery(search, clause, factor)) : [];
  const required = [...planAll(query.must, boost), ...planAll(query.filter, 0)];
  const least = Math.max(query.minimumShouldMatch ?? 0, required.length === 0 ? 1 : 0);
  const optional = least === 0 && boost === 0 ? [] : planAll(query.should, boost);
  return new BooleanPlan(required, optional, planAll(query.mustNot, 0), least);
}

function planOnField(
  search: Search,
  query: Exclude<LeafQuery, { type: "matchNone" | "matchAll" | "ids" }>,
  outerBoost: number,
): Plan {
  const name = "field" in query ? query.field : fieldOfSpan(query);
  // A span query with no term in it names no field.
  if (name === "") return NOTHING;
  const field = search.snapshot.schema.field(name);
  const boost = times(outerBoost, field.options.boost);
  if (query.type === "exists") return constant(query, boost, withAnyValue(search, field));
  if (query.type === "range" && !field.hasTerms) return constant(query, boost, withValueIn(search, field, query));

  const scored = new ScoredField(search, field, field.number, boost);
  switch (query.type) {
    case "term": {
      const term = scored.find(query.term);
      return new TermPlan(scored, term, term.docFreq);
    }
    case "synonym":
      return synonymPlan(scored, query);
    case "phrase":
      return phrasePlan(scored, query);
    case "fuzzy":
      return fuzzyPlan(scored.words, query);
    case "prefix":
    case "wildcard":
    case "regexp":
    case "range":
      return constant(query, boost, withTerms(search, field, query));
    default:
      return spanPlan(scored, query);
  }
}
