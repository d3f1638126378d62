import { describeValue, LIMITS, LimnError } from "@limn/base";
import { type FieldVector, VECTOR_PAYLOADS } from "@limn/codec";
import type { PositionList, Postings } from "@limn/index";
import { QueryObject, type Value, withoutAbsent } from "../../parser/query-object.ts";
import { checkSlop } from "../../parser/scope.ts";
import { FrequencyPlan, openGroups } from "../../plans/frequency-plan.ts";
import type { Plan } from "../../plans/plan.ts";
import { ScoredField } from "../../plans/scored-field.ts";
import type { FrequencySource } from "../../scorers/frequency-scorer.ts";
import { rarestFirst } from "../../scorers/term-union.ts";
import { expand } from "../../terms/found-terms.ts";
import { type Kind, type Resolver, tilde } from "../kind.ts";
import { fuzzyTerms } from "../pattern/fuzzy.ts";
import type { MultiTermQuery } from "../pattern/query.ts";
import type { Query } from "../query.ts";
import { SpanEvaluator } from "./evaluator.ts";
import { SpanMatcher } from "./matcher.ts";
import type { SpanFirstQuery, SpanMultiTermQuery, SpanNearQuery, SpanPayloadCheckQuery, SpanQuery } from "./query.ts";

type SpanKinds = { readonly [Type in SpanQuery["type"]]: Kind<Extract<SpanQuery, { type: Type }>> };

/** Reads the parts of one span object. */
interface SpanParts {
  readonly object: QueryObject;
  readonly resolver: Resolver;
  span(key: string): SpanQuery;
  spans(key: string): SpanQuery[];
  distance(key: string): number | undefined;
}

/** All kinds of span are planned and matched alike, by a `SpanEvaluator`. */
function spanKind<Q extends SpanQuery>(
  properties: readonly string[],
  check: (parts: SpanParts) => SpanQuery,
  rest: Pick<Kind<Q>, "describe" | "clauses" | "terms">,
): Kind<Q> {
  return {
    ...rest,
    properties,
    check: (object, resolver) => check(partsOf(object, resolver)),
    match: (query, options) => new SpanMatcher(query, options),
    plan: (query, search, boost, { describe }) =>
      spanPlan(ScoredField.named(search, fieldOf(query), boost), query, describe),
  };
}

export const SPAN_KINDS: SpanKinds = {
  spanTerm: spanKind(
    ["field", "term"],
    ({ object, resolver: { scope } }) =>
      scope.counted({ type: "spanTerm", field: object.field(scope, "text").name, term: object.get("term").string() }),
    { describe: ({ field, term }) => `${field}:${term}`, terms: ({ term }) => [term] },
  ),
  spanNear: spanKind(
    ["clauses", "slop", "ordered"],
    ({ object, spans, distance }) => {
      const ordered = object.get("ordered").given?.boolean();
      const near: SpanNearQuery = { type: "spanNear", clauses: spans("clauses"), slop: distance("slop"), ordered };
      return near.clauses.length === 1 ? near.clauses[0] : withoutAbsent(near);
    },
    {
      describe: ({ clauses, ordered, slop }, part) =>
        `${ordered === false ? "near" : "inOrder"}(${clauses.map(part).join(", ")})${tilde(slop)}`,
      clauses: ({ clauses }) => ({ included: clauses }),
    },
  ),
  spanOr: spanKind(["clauses"], ({ spans }) => ({ type: "spanOr", clauses: spans("clauses") }), {
    describe: ({ clauses }, part) => `or(${clauses.map(part).join(", ")})`,
    clauses: ({ clauses }) => ({ included: clauses }),
  }),
  spanNot: spanKind(
    ["include", "exclude", "pre", "post"],
    ({ span, distance }) => {
      const [include, exclude] = [span("include"), span("exclude")];
      return withoutAbsent({ type: "spanNot", include, exclude, pre: distance("pre"), post: distance("post") });
    },
    {
      describe: ({ include, exclude, pre = 0, post = 0 }, part) =>
        `not(${part(include)}, ${part(exclude)}, ${pre}, ${post})`,
      clauses: ({ include, exclude }) => ({ included: [include], excluded: [exclude] }),
    },
  ),
  spanFirst: spanKind<SpanFirstQuery>(
    ["match", "end"],
    ({ object, span }) => ({ type: "spanFirst", match: span("match"), end: object.get("end").integer() }),
    { describe: ({ match, end }, part) => `first(${part(match)}, ${end})`, clauses: onlyMatch },
  ),
  spanMultiTerm: spanKind<SpanMultiTermQuery>(
    ["match"],
    (parts) => ({ type: "spanMultiTerm", match: checkPattern(parts) }),
    {
      describe: ({ match }, part) => `span(${part(match)})`,
      clauses: onlyMatch,
    },
  ),
  spanPayloadCheck: spanKind<SpanPayloadCheckQuery>(
    ["match", "payloads"],
    ({ object, span }) => ({
      type: "spanPayloadCheck",
      match: span("match"),
      payloads: object.get("payloads").list(checkPayload),
    }),
    {
      describe: ({ match, payloads }, part) => `payloads(${part(match)}, ${JSON.stringify(payloads)})`,
      clauses: onlyMatch,
    },
  ),
};

function onlyMatch({ match }: { match: Query }): { included: Query[] } {
  return { included: [match] };
}

/** The field that all the parts of a span share. */
function fieldOf(query: SpanQuery | MultiTermQuery): string {
  if ("field" in query) return query.field;
  return fieldOf("clauses" in query ? query.clauses[0] : "include" in query ? query.include : query.match);
}

/** The value that names that field, in an object that has been checked. */
function fieldValueOf(value: Value): Value {
  const object = new QueryObject(value);
  const inner = object.get("clauses").given?.list((clause) => clause)[0] ?? object.get("include").given;
  return object.get("field").given ?? fieldValueOf(inner ?? object.get("match"));
}

function partsOf(object: QueryObject, resolver: Resolver): SpanParts {
  let field: string | undefined;
  const checkSpan = (value: Value): SpanQuery => {
    const type = new QueryObject(value).get("type").raw;
    const span = resolver.resolve(value) as SpanQuery;
    if (!Object.hasOwn(SPAN_KINDS, type as string)) {
      throw value.invalid(`must be a span query, not a ${type} query. Use spanTerm or spanMultiTerm for words`);
    }
    field ??= fieldOf(span);
    if (fieldOf(span) === field) return span;
    throw fieldValueOf(value).expected(`${describeValue(field)}, as in the rest of the span`);
  };
  return {
    object,
    resolver,
    span: (key) => checkSpan(object.get(key)),
    spans: (key) => object.get(key).filledList(checkSpan),
    distance: (key) => object.get(key).given && checkSlop(object.get(key).integer()),
  };
}

function checkPattern({ object, resolver }: SpanParts): MultiTermQuery {
  const inner = new QueryObject(object.get("match"));
  inner.get("type").choice(["prefix", "wildcard", "regexp", "fuzzy", "range"]);
  const { name: field } = inner.field(resolver.scope, "text");
  const pattern = resolver.resolve(inner.value);
  // A range without bounds has become a test for any term.
  return pattern.type === "exists" ? { ...pattern, type: "prefix", field, prefix: "" } : (pattern as MultiTermQuery);
}

function checkPayload(value: Value): string | number[] {
  if (typeof value.raw === "string") return value.string();
  if (!Array.isArray(value.raw)) throw value.expected("a string or an array of bytes");
  return value.list((byte) => byte.integer(255));
}

const NOWHERE: PositionList = { positions: new Int32Array(0), count: 0 };

function spanPlan(field: ScoredField, query: SpanQuery, describe: (query: Query) => string): Plan {
  const { search, words } = field;
  const evaluator = new SpanEvaluator(query, (pattern) => {
    if (pattern.type === "fuzzy") return fuzzyTerms(search.snapshot, pattern);
    const terms = expand(search, words.number, pattern, LIMITS.expansions + 1);
    if (terms.length <= LIMITS.expansions) return terms.map(({ term }) => term);
    const problem = `${describe(pattern)} stands for over ${LIMITS.expansions} terms, the limit within a span`;
    throw new LimnError("LIMIT_EXCEEDED", `${problem}. Make it longer.`);
  });
  if (evaluator.needsPayloads && !((field.field.vectorFlags ?? 0) & VECTOR_PAYLOADS)) {
    throw new LimnError(
      "FIELD_OPTION_REQUIRED",
      `A payload check needs \`termVectors: { positions: true, payloads: true }\` on the field ${JSON.stringify(field.field.name)}.`,
    );
  }
  const sources = evaluator.terms.map(({ unstemmed }) => (unstemmed ? words : field));
  const terms = evaluator.terms.map(({ term }, index) => sources[index].find(term));
  // Where a field has no stemmer, a term can be there both as itself and for a pattern, and counts once.
  const idfs = new Map<string, number>();
  for (const [index, { term, scored }] of evaluator.terms.entries()) {
    if (scored) idfs.set(`${sources[index].number} ${term}`, sources[index].idf(terms[index].docFreq));
  }

  const idf = [...idfs.values()].reduce((sum, idf) => sum + idf, 0);
  return new FrequencyPlan(field, idf, sourceIn, () => describe(query));

  function sourceIn(segment: number): FrequencySource | undefined {
    const open = (index: number): Postings | undefined => sources[index].open(terms[index], segment);
    const cursors = openGroups(evaluator.required.map((group) => () => group.flatMap((index) => open(index) ?? [])));
    if (!cursors) return undefined;
    const postings = terms.map((_, index) => open(index));
    const frequency = (doc: number): number =>
      evaluator.frequency({
        positions: (index) => (postings[index]?.advance(doc) === doc ? postings[index].positions() : NOWHERE),
        payloads(index) {
          const vectors = search.snapshot.segments[segment].segment.vectors.document(doc);
          return payloadsOf(
            vectors.field(field.number),
            terms[index].term,
            sources[index] !== field ? postings[index] : undefined,
          );
        },
      });
    return { cursors: rarestFirst(cursors), mostPerOccurrence: Number.POSITIVE_INFINITY, frequency };
  }
}

/** Payloads are kept in the vector of stems. Those of an unstemmed `word` are found there by its positions. */
function payloadsOf(
  vector: FieldVector | undefined,
  term: string,
  word: Postings | undefined,
): readonly Uint8Array[] | undefined {
  if (!word) return vector?.occurrences(term)?.payloads;
  const byPosition = new Map<number, Uint8Array>();
  for (const { positions, payloads } of vector?.entries() ?? []) {
    for (const [index, payload] of payloads?.entries() ?? []) byPosition.set((positions as Int32Array)[index], payload);
  }
  const { positions, count } = word.positions();
  return Array.from(positions.subarray(0, count), (position) => byPosition.get(position) ?? new Uint8Array(0));
}
