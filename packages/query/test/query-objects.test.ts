import { createAnalyzer } from "@limn/analysis";
import { LIMITS } from "@limn/base";
import { describe, expect, test } from "vitest";
import { parseQuery, queryFields, queryTerms, visitQuery } from "../src/public.ts";
import { read, refusal, resolved } from "./query-context.ts";

const field = "body";
const term = { type: "term", field, term: "a" };
const span = { type: "spanTerm", field, term: "a" };

test.each<object>([
  { ...term, term: "Not Analysed", boost: 2 },
  { type: "synonym", field, terms: ["a", "b"] },
  { type: "phrase", field, terms: ["a", ["b", "c"]], positions: [0, 2], slop: 1, prefix: true },
  { type: "fuzzy", field, term: "a", edits: 1, prefixLength: 1 },
  { type: "range", field: "year", gt: 1, lte: 2 },
  { type: "ids", ids: ["a"] },
  { type: "boolean", must: [term], should: [term], filter: [term], mustNot: [term], minimumShouldMatch: 1 },
  { type: "boolean", mustNot: [term] },
  { type: "disMax", queries: [term, term], tieBreaker: 0.5, oneClause: true },
  { type: "constantScore", query: term, boost: 0 },
  { type: "spanNear", clauses: [span, { type: "spanOr", clauses: [span], boost: 2 }], slop: 1, ordered: false },
  { type: "spanNot", include: span, exclude: { type: "spanFirst", match: span, end: 3 }, pre: 1 },
  { type: "spanMultiTerm", match: { type: "range", field, gte: "a" } },
  { type: "spanPayloadCheck", match: span, payloads: ["x", [0, 255]] },
])("%j is copied as it is", (query) => {
  expect(resolved(query)).toStrictEqual(query);
  expect(resolved(query)).not.toBe(query);
});

test.each<[object, string]>([
  [{ type: "term", field: "year", term: 7 }, "year:[7 TO 7]"],
  [{ type: "term", field: "draft", term: true }, "draft:[1 TO 1]"],
  [{ type: "term", field: "id", term: "x" }, "id:x"],
  [{ type: "exists", field: "id" }, "*:*"],
  [{ type: "synonym", field: "year", terms: ["1", "2"] }, "year:[1 TO 1] year:[2 TO 2]"],
  [{ type: "range", field: "added", gte: new Date(5), lte: "1970-01-01" }, "added:[5 TO 86399999]"],
  [{ type: "range", field: "tags", lt: 5 }, "tags:[* TO 5}"],
  [{ type: "range", field }, "*"],
  [{ type: "phrase", field, terms: ["a"], slop: 2 }, "a"],
  [{ type: "phrase", field, terms: ["a", "É"], positions: [4, 5], prefix: true }, '"a e"*'],
  [{ type: "prefix", field: "en", prefix: "Running" }, "en:running*"],
  [{ type: "prefix", field: "tags", prefix: "É" }, "tags:É*"],
  [{ type: "wildcard", field, pattern: "É＊*" }, "e\\**"],
  [{ type: "regexp", field, pattern: 'Straß+\\W"A."[^É]' }, "/stra(ss)+\\W(a\\.)[^Ée]/"],
  [{ type: "spanNear", clauses: [span] }, "a"],
  [{ type: "boolean", must: ["a b", "-c"], filter: ["year:>1"] }, "+(a b) +(#*:* -c) #year:{1 TO *]"],
  [{ type: "match", text: "A -b OR title:" }, "a b or title"],
  [{ type: "match", text: "a QX-17", mode: "all" }, '+a +"qx 17"'],
  [{ type: "match", text: "a b c", minimumShouldMatch: 2 }, "(a b c)~2"],
  [{ type: "match", field: "en", text: "red foxes", mode: "phrase", slop: 1 }, 'en:"red fox"~1'],
  [{ type: "match", field: "en", text: "red foxes", mode: "phrasePrefix" }, 'en:"red foxes"*'],
  [{ type: "match", field: "tags", text: "New York" }, "tags:New York"],
  [{ type: "match", field: "draft", text: false }, "draft:[0 TO 0]"],
])("%j becomes %s", (query, expected) => {
  expect(read(query)).toBe(expected);
});

test("the options prefix and fuzzy reach text in objects, but not in filters or exclusions", () => {
  const query = { type: "boolean", must: [{ type: "match", text: "a" }], filter: ["b"], mustNot: ["c"] };
  expect(read(query, { prefix: true })).toBe("+(a a*) #b -c");
});

test.each<[unknown, string]>([
  [null, "query must be a query, not null"],
  [[term], "query must be a query, not an array"],
  [{}, "query.type is missing"],
  [{ type: "constructor" }, "query.type must be one of"],
  [{ ...term, value: "a" }, 'query has the unknown property "value"'],
  [{ ...term, term: undefined }, "query.term is missing"],
  [{ ...term, boost: -1 }, "query.boost"],
  [{ ...term, boost: Number.NaN }, "query.boost"],
  [{ ...term, field: "year" }, "query.term must be a number"],
  [{ type: "boolean", must: term }, "query.must must be an array"],
  [{ type: "boolean", should: [term, { ...term, field: 1 }] }, "query.should[1].field"],
  [{ type: "boolean", minimumShouldMatch: 0.5 }, "query.minimumShouldMatch"],
  [{ type: "disMax", queries: [term], tieBreaker: 2 }, "query.tieBreaker"],
  [{ type: "phrase", field: "tags", terms: ["a", "b"] }, "needs a text field"],
  [{ type: "phrase", field, terms: ["a", []] }, "query.terms[1] is empty"],
  [{ type: "phrase", field, terms: ["a", "b"], positions: [1, 0] }, "query.positions"],
  [{ type: "phrase", field, terms: ["a", "b"], positions: [0] }, "query.positions"],
  [{ type: "prefix", field: "year", prefix: "2" }, "needs a text or keyword field"],
  [{ type: "regexp", field, pattern: "a(b" }, 'query.pattern has an unmatched "(" at position 1'],
  [{ type: "fuzzy", field, term: "a", edits: 3 }, "query.edits"],
  [{ type: "range", field: "year", gt: 1, gte: 1 }, "both gt and gte"],
  [{ type: "range", field: "added", lt: "soon" }, "query.lt must be an ISO 8601 date"],
  [{ type: "range", field: "id", lt: "a" }, "cannot bound ids"],
  [{ type: "ids", ids: [1] }, "query.ids[0]"],
  [{ type: "match", text: "a", slop: 1 }, "query.slop needs the mode"],
  [{ type: "spanNear", clauses: [span, term] }, "query.clauses[1] must be a span query"],
  [{ type: "spanOr", clauses: [span, { ...span, field: "title" }] }, 'query.clauses[1].field must be "body"'],
  [{ type: "spanMultiTerm", match: term }, "query.match.type"],
  [{ type: "spanPayloadCheck", match: span, payloads: [[256]] }, "query.payloads[0][0]"],
])("%j is invalid", (query, problem) => {
  const message = refusal(() => resolved(query));
  expect(message).toMatch(/^INVALID_QUERY/);
  expect(message).toContain(problem);
});

test("an object's unknown field is refused, strict or not", () => {
  expect(refusal(() => resolved({ ...term, field: "__proto__" }))).toMatch(
    /^UNKNOWN_FIELD.*"__proto__" at query.field/,
  );
});

describe("limits", () => {
  const nest = (depth: number): object => (depth === 0 ? term : { type: "constantScore", query: nest(depth - 1) });

  test.each<[string, number, (size: number) => unknown]>([
    ["length", LIMITS.queryLength, (size) => "a".padEnd(size)],
    ["length of a pattern", LIMITS.queryLength, (size) => ({ type: "prefix", field, prefix: "a".repeat(size) })],
    ["brackets", LIMITS.queryDepth, (size) => `${"(".repeat(size)}a`],
    ["nested objects", LIMITS.queryDepth, nest],
    ["words", LIMITS.clauses, (size) => "a ".repeat(size)],
    ["words of a phrase", LIMITS.clauses, (size) => `"${"a ".repeat(size)}"`],
    ["objects", LIMITS.clauses, (size) => ({ type: "boolean", should: Array(size).fill(term) })],
    ["spans", LIMITS.clauses, (size) => ({ type: "spanOr", clauses: Array(size).fill(span) })],
    ["slop", LIMITS.slop, (size) => `"a b"~${size}`],
    ["slop of a span", LIMITS.slop, (slop) => ({ type: "spanNear", clauses: [span, span], slop })],
  ])("on %s", (_, limit, make) => {
    expect(refusal(() => resolved(make(limit)))).toBe("accepted");
    expect(refusal(() => resolved(make(limit + 1)))).toMatch(/^LIMIT_EXCEEDED/);
  });

  test("keep the product of boosts finite", () => {
    expect(refusal(() => resolved("((a b)^1000000 c)^1000000"))).toBe("accepted");
    expect(refusal(() => resolved("((a^999999999 b)^999999999 c)^999999999"))).toMatch(/^LIMIT_EXCEEDED/);
  });

  test("stop an object that holds itself, and one that doubles at every level", () => {
    const loop = { type: "boolean", must: [] as unknown[] };
    loop.must.push(loop);
    let doubling: object = { type: "boolean" };
    for (let level = 0; level < 60; level++) doubling = { type: "boolean", should: [doubling, doubling] };
    for (const query of [loop, doubling]) expect(refusal(() => resolved(query))).toMatch(/^LIMIT_EXCEEDED/);
  });
});

describe("without an index", () => {
  const options = { fields: ["body^2"], analyzer: createAnalyzer("standard") };

  test("any plain name is a field, unless the others are listed", () => {
    expect(queryFields(parseQuery("a title:b 12:30 http://c", options))).toEqual(["body", "title"]);
    expect(queryFields(parseQuery("title:b note:c", { ...options, otherFields: ["title"] }))).toEqual([
      "title",
      "body",
    ]);
    expect(refusal(() => parseQuery("a", { fields: ["body"] } as never))).toMatch(/^INVALID_ARGUMENT.*analyzer/);
  });

  test("terms keep their repeats and the product of their boosts", () => {
    const query = parseQuery('(a^3 "a b c"*)^0.5 d* title:e -f', options);
    const listed = (more = {}) => queryTerms(query, more).map(({ term, boost }) => `${term}^${boost}`);
    expect(listed()).toEqual(["a^3", "a^1", "b^1", "e^1"]);
    expect(listed({ field: "body", excluded: true })).toEqual(["a^3", "a^1", "b^1", "f^2"]);
  });

  test("a visitor sees parents first, and may skip their parts", () => {
    const query = resolved({
      type: "boolean",
      must: ["a b"],
      should: [{ type: "spanNot", include: span, exclude: span }],
    });
    const seen: string[] = [];
    visitQuery(query, (part, { parent, excluded }) => {
      seen.push(`${excluded ? "-" : ""}${part.type}`);
      return !(parent && part.type === "boolean");
    });
    expect(seen).toEqual(["boolean", "boolean", "spanNot", "spanTerm", "-spanTerm"]);
  });
});
