import { describeValue } from "@limn/base";
import { QueryObject, type Value, withoutAbsent } from "../../parser/query-object.ts";
import { checkSlop } from "../../parser/scope.ts";
import { ScoredField } from "../../plans/scored-field.ts";
import { type Kind, type Resolver, tilde } from "../kind.ts";
import type { MultiTermQuery } from "../pattern/query.ts";
import type { Query } from "../query.ts";
import { SpanMatcher } from "./matcher.ts";
import { spanPlan } from "./plan.ts";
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
