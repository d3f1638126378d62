import { lazy } from "@limn/base";
import type { FieldVector } from "@limn/codec";
import type { Field } from "@limn/index";
import { normalizeRegexp, normalizeWildcard, regexpProblem } from "../../automata/regexp-parser.ts";
import { anyWordMatcher, type FieldMatcher } from "../../matching/field-matcher.ts";
import { lookUp } from "../../matching/marks.ts";
import type { MatcherOptions } from "../../matching/types.ts";
import type { Bounds } from "../../parser/nodes.ts";
import { type QueryObject, resolveEquality } from "../../parser/query-object.ts";
import type { TargetField } from "../../parser/scope.ts";
import { normalize, rangeQuery } from "../../parser/value-queries.ts";
import { ConstantPlan, type DocIdSetSupplier, type Plan } from "../../plans/plan.ts";
import { ScoredField } from "../../plans/scored-field.ts";
import { DocIdSetBuilder } from "../../scorers/doc-id-sets.ts";
import { valueRange } from "../../scorers/value-range.ts";
import type { SearchContext } from "../../search-context.ts";
import { termPattern, termsMatching } from "../../terms/term-pattern.ts";
import type { Kind } from "../kind.ts";
import type { Query } from "../query.ts";
import type { MultiTermQuery, PrefixQuery, RangeBound, RangeQuery, RegexpQuery, WildcardQuery } from "./query.ts";

/** The kinds that stand for a set of terms, all of whose documents score alike. */
function patternKind<Q extends MultiTermQuery>(
  properties: readonly string[],
  check: (object: QueryObject, target: TargetField) => Q,
  describe: (query: Q) => string,
): Kind<Q> {
  return {
    properties: ["field", ...properties],
    check: (object, { scope }) => scope.counted(check(object, object.field(scope, "text", "keyword"))),
    describe,
    hasPattern: () => true,
    match: patternMatcher,
    plan: (query, search, boost) => patternPlan(ScoredField.named(search, query.field, boost), query, describe),
  };
}

export const prefix: Kind<PrefixQuery> = patternKind(
  ["prefix"],
  (object, target) => ({
    type: "prefix",
    field: target.name,
    prefix: normalize(target, object.get("prefix").string()),
  }),
  ({ field, prefix }) => `${field}:${prefix}*`,
);

export const wildcard: Kind<WildcardQuery> = patternKind(
  ["pattern"],
  (object, target) => {
    const pattern = normalizeWildcard(object.get("pattern").string(), (text) => normalize(target, text));
    return { type: "wildcard", field: target.name, pattern };
  },
  ({ field, pattern }) => `${field}:${pattern}`,
);

export const regexp: Kind<RegexpQuery> = patternKind(
  ["pattern"],
  (object, target) => {
    const given = object.get("pattern");
    const fault = regexpProblem(given.string());
    if (fault)
      throw given.invalid(`has ${fault.problem} at position ${fault.index}. Escape literal characters with "\\"`);
    const pattern = normalizeRegexp(given.string(), (text) => normalize(target, text));
    return { type: "regexp", field: target.name, pattern };
  },
  ({ field, pattern }) => `${field}:/${pattern}/`,
);

/** On a text or keyword field a range is a pattern like the others. On any other field it bounds values. */
export const range: Kind<RangeQuery> = {
  properties: ["field", "gt", "gte", "lt", "lte"],
  check: (object, { scope }) => scope.counted(checkRange(object, object.field(scope))),
  describe: describeRange,
  hasPattern: () => true,
  match(query, options) {
    const boundsTerms = [query.gt, query.gte, query.lt, query.lte].some((bound) => typeof bound === "string");
    return boundsTerms ? patternMatcher(query, options) : { holds: (document) => document.satisfies(query) };
  },
  plan(query, search, boost) {
    const scored = ScoredField.named(search, query.field, boost);
    if (scored.field.hasTerms) return patternPlan(scored, query, describeRange);
    return new ConstantPlan(withValueIn(search, scored.field, query), scored.boost, () => describeRange(query));
  },
};

function checkRange(object: QueryObject, target: TargetField): Query {
  const bounds: Bounds<RangeBound> = {};
  for (const [exclusive, inclusive] of [
    ["gt", "gte"],
    ["lt", "lte"],
  ] as const) {
    if (object.get(exclusive).given && object.get(inclusive).given) {
      throw object.value.invalid(`has both ${exclusive} and ${inclusive}. Keep one`);
    }
    for (const key of [exclusive, inclusive]) {
      const bound = object.get(key).given;
      if (bound) resolveEquality(bound, target);
      bounds[key] = bound?.scalar();
    }
  }
  const query = rangeQuery(target, bounds);
  if (!query) throw object.value.invalid("cannot bound ids. Copy the id into a keyword field, or use an ids query");
  return query;
}

function describeRange({ field, gt, gte, lt, lte }: RangeQuery): string {
  return `${field}:${gt === undefined ? "[" : "{"}${gt ?? gte ?? "*"} TO ${lt ?? lte ?? "*"}${lt === undefined ? "]" : "}"}`;
}

function patternPlan<Q extends MultiTermQuery>(
  { search, field, boost }: ScoredField,
  query: Q,
  describe: (query: Q) => string,
): Plan {
  const pattern = termPattern(query);
  const setIn: DocIdSetSupplier = (index) => {
    const { segment } = search.snapshot.segments[index];
    const words = segment.field(field.wordsNumber);
    if (!words) return undefined;
    const set = new DocIdSetBuilder(search, segment.docCount);
    pattern.walk(words.sharedTerms(), search.deadline, (cursor) => set.addTerm(words, cursor.info()));
    return set.build();
  };
  return new ConstantPlan(setIn, boost, () => describe(query));
}

/** Gives the terms that a pattern stands for. They include all such terms of the vector, and maybe others. */
export type Expander = (vector: FieldVector | undefined) => readonly string[];

export function expanderOf(query: MultiTermQuery, options: MatcherOptions): Expander {
  if (query.type === "fuzzy" && options.expandFuzzy) return lazy(() => options.expandFuzzy?.(query) ?? []);
  const pattern = termPattern(query);
  return (vector) => termsMatching(pattern, vector?.terms(pattern.prefix) ?? []);
}

export function patternMatcher(query: MultiTermQuery, options: MatcherOptions): FieldMatcher {
  const expand = expanderOf(query, options);
  return anyWordMatcher(query.field, (reader) => {
    const vector = reader.vector(true);
    return lookUp(vector, expand(vector), true);
  });
}

export function withValueIn(
  search: SearchContext,
  field: Field,
  range: Omit<RangeQuery, "type" | "field">,
): DocIdSetSupplier {
  const {
    gt,
    gte = Number.NEGATIVE_INFINITY,
    lt,
    lte = Number.POSITIVE_INFINITY,
  } = range as Record<string, number | undefined>;
  const low = gt === undefined ? gte : Math.max(gte, nextAbove(gt));
  const high = lt === undefined ? lte : Math.min(lte, -nextAbove(-lt));
  return (index) => {
    const column = search.snapshot.segments[index].segment.column(field.number);
    return column && valueRange(search, column, low, high);
  };
}

/** The least double above `value`, which turns an exclusive bound into an inclusive one. */
function nextAbove(value: number): number {
  if (value === 0) return Number.MIN_VALUE;
  if (value === Number.POSITIVE_INFINITY) return value;
  const double = Float64Array.of(value);
  new BigInt64Array(double.buffer)[0] += value > 0 ? 1n : -1n;
  return double[0];
}
