import { createAnalyzer } from "@limn/analysis";
import { describe, expect, test } from "vitest";
import { parseQuery, resolveFilter } from "../src/resolve.ts";
import { contextOf, read, refusal, resolved } from "./query-context.ts";

const strict = { strict: true };

test("one word is a bare term", () => {
  expect(resolved("Fox")).toStrictEqual({ type: "term", field: "body", term: "fox" });
  expect(resolved(" (+Fox) ")).toStrictEqual({ type: "term", field: "body", term: "fox" });
});

describe("valid syntax reads the same, strict or not", () => {
  test.each([
    ["a b", "a b"],
    ["+a b -c !d NOT e", "+a b -c -d -e"],
    ["a AND b && c", "+a +b +c"],
    ["a OR b || c", "a b c"],
    ["a and b", "a and b"],
    ["a AND NOT b", "+a -b"],
    ["a AND b c", "+a +b c"],
    ["a AND b OR c AND d", "(+a +b) (+c +d)"],
    ["a OR NOT b", "a (#*:* -b)"],
    ["a AND (NOT b)", "+a +(#*:* -b)"],
    ["NOT NOT a", "a"],
    ["(-a)", "-a"],
    ["+(a b)-(c d)", "+(a b) -(c d)"],
    ["a^3 (b c)^0.5 (d^2)^2", "a^3 (b c)^0.5 d^4"],
    ["a^=2", "(a)^=2"],
    ["(a b c)~2", "(a b c)~2"],
    ["(a | b c)", "(a | b) c"],
    ["(a | b)~0.25^2", "(a | b)~0.25^2"],
    ['"a b"~2^3 "c d"^3~2', '"a b"~2^3 "c d"~2^3'],
    ['"a \\"b\\" c"', '"a b c"'],
    ['"brown fo"* "brown fo*"', '"brown fo"* "brown fo"*'],
    ["Car* C?t*s", "car* c?t*s"],
    ["raw:a\\*b* raw:a\\?b?c", "raw:a*b* raw:a\\?b?c"],
    ["Lantern~ lantern~1^2 lantern~0.8", "lantern~2 lantern~1^2 lantern~1"],
    ["/Gr[ae]y\\D/^2", "/gr[ae]y\\D/^2"],
    ["title:a b", "title:a b"],
    ["title: a", "title:a"],
    ["title:(a en:dogs) -title:b", "(title:a en:dog) -title:b"],
    ["[A TO c} title:{a TO *]", "[a TO c} title:{a TO *]"],
    ['tags:["New York" TO Oslo]', "tags:[New York TO Oslo]"],
    ["_exists_:year -_exists_:title", "year:* -title:*"],
    ["*:* title:* year:[* TO *]", "*:* title:* year:*"],
    ["year:2001 year:-1.5e3", "year:[2001 TO 2001] year:[-1500 TO -1500]"],
    ["year:(>=1 AND <5) year:> 7^2", "(+year:[1 TO *] +year:[* TO 5}) year:{7 TO *]^2"],
    ["draft:true draft:False", "draft:[1 TO 1] draft:[0 TO 0]"],
    ['id:A-1 id:"b c"', "id:A-1 id:b c"],
    ['tags:C++ tags:"a b*" tags:New\\ Y* tags:a:b/c', "tags:C++ tags:a b* tags:New Y* tags:a:b/c"],
  ])("%s", (query, expected) => {
    expect(read(query)).toBe(expected);
    expect(resolved(query, strict)).toStrictEqual(resolved(query));
  });
});

test.each([
  ["a b", "+a +b"],
  ["a OR b", "a b"],
  ["a b OR c -d", "+a +(b c) -d"],
  ["a OR b c OR d", "+(a b) +(c d)"],
  ["(a b c)~2 d", "+(a b c)~2 +d"],
])("with the operator and: %s", (query, expected) => {
  expect(read(query, { operator: "and" })).toBe(expected);
});

test("a date stands for its whole span", () => {
  const [march, april] = [Date.UTC(2024, 2), Date.UTC(2024, 3)];
  const range = { type: "range", field: "added" };
  expect(resolved("added:2024-03")).toStrictEqual({ ...range, gte: march, lte: april - 1 });
  expect(resolved("added:>2024-03")).toStrictEqual({ ...range, gt: april - 1 });
  expect(resolved("added:<2024-03")).toStrictEqual({ ...range, lt: march });
  expect(resolved("added:[2024-03-01 TO 2024-03-31]")).toStrictEqual(resolved("added:2024-03"));
  expect(resolved("added:(2024-03-01T00:00)", strict)).toStrictEqual({ ...range, gte: march, lte: march + 59_999 });
  expect(resolved(`added:>=${march}`)).toStrictEqual({ ...range, gte: march });
});

test.each([
  ['a "b c', 2, "unmatched quote"],
  ["a (b c", 2, 'unmatched "("'],
  ["a b) c", 3, 'unmatched ")"'],
  ["a ()", 2, "empty brackets"],
  ["AND a", 0, 'nothing before "AND"'],
  ["a AND OR b", 6, 'nothing before "OR"'],
  ["(a NOT) b", 3, 'nothing after "NOT"'],
  ["a - b", 2, 'stray "-"'],
  ["a^x", 1, "without a boost"],
  ["a~3", 1, "3 edits"],
  ["a*~1", 2, "after a wildcard"],
  ['"a b"~1.5', 5, "whole number"],
  ["(a | b)~2", 7, "tie-breaker"],
  ["year:[1 TO", 5, "starts no range"],
  ["year:>=", 5, "no value"],
  ["a title:", 2, "no value"],
  ["a /b[c/", 4, 'unmatched "["'],
  ["/usr/bin", 0, "starts no regexp"],
  ["a\\", 1, 'stray "\\"'],
])("strict names the place of the fault in %s", (query, position, problem) => {
  const message = refusal(() => resolved(query, strict));
  expect(message).toMatch(/^QUERY_SYNTAX/);
  expect(message).toContain(problem);
  expect(message).toContain(`at position ${position}.`);
  expect(refusal(() => resolved(query))).toBe("accepted");
});

test("strict refuses unknown fields and values that do not fit", () => {
  expect(refusal(() => resolved("a titel:b", strict))).toMatch(/^UNKNOWN_FIELD.*"titel" at position 2.*"title"/);
  for (const query of [
    "year:abc",
    "year:20*",
    "year:[a TO b]",
    "added:2024-02-30",
    "added:20240301",
    "draft:2",
    "id:a*",
  ]) {
    expect(refusal(() => resolved(query, strict))).toMatch(/^INVALID_QUERY.*at position \d/);
  }
});

describe("filters", () => {
  const filter = (input: Parameters<typeof resolveFilter>[0], options = {}) => resolveFilter(input, contextOf(options));
  const term = { type: "term", field: "tags", term: "a" } as const;
  const allBut = { type: "boolean", mustNot: [term], filter: [{ type: "matchAll" }] };

  test("are strict, and never loose", () => {
    expect(refusal(() => filter("yaer:1"))).toMatch(/^UNKNOWN_FIELD/);
    expect(filter("tags:a", { prefix: true, fuzzy: true })).toStrictEqual(term);
  });

  test("that only exclude keep all the rest", () => {
    expect(filter("-tags:a")).toStrictEqual(allBut);
    expect(filter({ type: "boolean", mustNot: [term] })).toStrictEqual(allBut);
  });

  test("must all hold", () => {
    expect(filter(["tags:a", "NOT tags:a"])).toStrictEqual({ type: "boolean", filter: [term, allBut] });
    expect(filter([])).toStrictEqual({ type: "matchAll" });
    expect(refusal(() => filter([term, 5 as never]))).toContain("filter[1]");
  });
});

test.each([{ operator: "AND" }, { fuzzy: 3 }, { strict: 1 }, { prefix: "yes" }, { fields: "body" }, { fields: [1] }])(
  "the option %j is refused",
  (options) => {
    expect(
      refusal(() => parseQuery("a", { fields: ["body"], analyzer: createAnalyzer("general"), ...options } as never)),
    ).toMatch(/^INVALID_ARGUMENT/);
  },
);
