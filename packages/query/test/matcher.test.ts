import { describe, expect, test, vi } from "vitest";
import { Words } from "../../../test/support/reference/words.ts";
import type { BooleanQuery, Query } from "../src/kinds/query.ts";
import type { SpanQuery } from "../src/kinds/span/query.ts";
import { compileMatcher } from "../src/matching/matcher.ts";
import type { MatchDocument, MatcherOptions } from "../src/matching/types.ts";
import { vectorOfWords } from "./vector-of-words.ts";

const field = "body";
const term = (text: string, inField = field): Query => ({ type: "term", field: inField, term: text });
const phrase = (text: string, more = {}): Query => ({ type: "phrase", field, terms: text.split(" "), ...more });
const bool = (clauses: Omit<BooleanQuery, "type">): Query => ({ type: "boolean", ...clauses });
const spanTerm = (text: string): SpanQuery => ({ type: "spanTerm", field, term: text });
const near = (text: string, more = {}): SpanQuery => ({
  type: "spanNear",
  clauses: text.split(" ").map(spanTerm),
  ...more,
});

/** Words are split at spaces. `a/b` puts two terms on one word, `a|x` gives a payload, and a final s is stemmed away. */
function documentOf(texts: Record<string, string>, recorded = {}): MatchDocument {
  return {
    satisfies: (query) => query.type === "exists",
    vector(name, { unstemmed, positions, payloads }) {
      if (!(name in texts)) return undefined;
      const words = [...texts[name].matchAll(/\S+/g)].flatMap(({ 0: word, index: start }, position) => {
        const [terms, payload = ""] = word.split("|");
        const place = {
          field: name,
          item: 0,
          position,
          start,
          end: start + word.length,
          payload: Buffer.from(payload),
        };
        return terms.split("/").map((text) => ({ ...place, term: unstemmed ? text : text.replace(/s$/, "") }));
      });
      return vectorOfWords(new Words(words), { positions, payloads, ...recorded });
    },
  };
}

const find = (query: Query, body: string, options?: MatcherOptions) =>
  compileMatcher(query, options).find(documentOf({ body }));

/** Takes a text with brackets around what must match. */
function expectMarks(query: Query, marked: string, options?: MatcherOptions): void {
  const text = marked.replace(/[[\]]/g, "");
  const bracketed = find(query, text, options)?.reduceRight(
    (rest, { start, end }) => `${rest.slice(0, start)}[${rest.slice(start, end)}]${rest.slice(end)}`,
    text,
  );
  expect(bracketed).toBe(marked);
}

describe("words", () => {
  test("every occurrence of a term is a match", () => {
    expectMarks(term("fox"), "[fox] dog [foxs]");
    expect(find(term("fox"), "dog")).toBeNull();
    expect(find(term("fox", "title"), "fox")).toBeNull();
  });

  test("synonyms on one word are one match with both terms", () => {
    const matches = find({ type: "synonym", field, terms: ["tv", "telly"] }, "old tv/telly");
    expect(matches).toMatchObject([{ start: 4, end: 12, terms: ["tv", "telly"] }]);
  });

  test.each<[Query, string]>([
    [{ type: "prefix", field, prefix: "cats" }, "cat [cats] [catsup]"],
    [{ type: "wildcard", field, pattern: "c?t*s" }, "cat [cats] [cuttles]"],
    [{ type: "regexp", field, pattern: "[bc]ats" }, "[bats] bat [cats] rats"],
    [{ type: "fuzzy", field, term: "cast", edits: 1 }, "[cats] [cast] cuts"],
    [{ type: "range", field, gt: "bat", lt: "cats" }, "bat [bats] [cat] cats"],
  ])("a pattern is matched against words before stemming: %j", (query, marked) => expectMarks(query, marked));

  test("a fuzzy word marks only the variants that the search used, which are asked for once", () => {
    const expandFuzzy = vi.fn(() => ["cat"]);
    const matcher = compileMatcher({ type: "fuzzy", field, term: "cut" }, { expandFuzzy });
    expect(matcher.find(documentOf({ body: "cot cat" }))).toMatchObject([{ terms: ["cat"], unstemmed: true }]);
    expect(matcher.find(documentOf({ body: "cot" }))).toBeNull();
    expect(expandFuzzy).toHaveBeenCalledOnce();
  });
});

describe("phrases", () => {
  test("an exact phrase is one match, and its words elsewhere are none", () => {
    expectMarks(phrase("green tea"), "tea [green tea] green door [green teas]");
    expectMarks(phrase("a a b"), "a [a a b]");
    expect(find(phrase("a b"), "x a b")).toMatchObject([{ terms: ["a", "b"], firstPosition: 1, lastPosition: 2 }]);
  });

  test("occurrences may overlap", () => {
    expect(find(phrase("a a"), "a a a")?.map(({ start, end }) => [start, end])).toEqual([
      [0, 3],
      [2, 5],
    ]);
  });

  test("slots take gaps, choices and a last prefix", () => {
    expectMarks(phrase("edge map", { positions: [0, 3] }), "edge map [edge of the map]");
    expectMarks({ type: "phrase", field, terms: [["red", "blue"], "fox"] }, "[red fox] old fox [blue fox]");
    expectMarks(phrase("cat dogs", { prefix: true }), "cat dog [cats dogs] [cat dogsled]");
  });

  test("a sloppy phrase gives a match for each word that took part, grouped by occurrence", () => {
    expectMarks(phrase("a b", { slop: 1 }), "[a] x [b] x x a x x b");
    expectMarks(phrase("a b", { slop: 2 }), "[b] [a]");
    expect(find(phrase("a b", { slop: 1 }), "b a")).toBeNull();
    expect(find(phrase("a b", { slop: 1 }), "a x b x x x a b")?.map(({ group }) => group)).toEqual([0, 0, 1, 1]);
  });

  test("one word cannot fill two slots", () => {
    expect(find(phrase("very very cold", { slop: 5 }), "very cold")).toBeNull();
    expect(find(phrase("cold co", { slop: 5, prefix: true }), "very cold")).toBeNull();
  });

  test("with phrases off, their words are marked anywhere, but only in a document that has the phrase", () => {
    expectMarks(phrase("a b"), "[b] x [a] [b]", { phrases: false });
    expectMarks({ type: "spanNot", include: near("a b"), exclude: spanTerm("x") }, "[b] x [a] [b]", { phrases: false });
    expect(find(phrase("a b"), "b x a", { phrases: false })).toBeNull();
  });
});

describe("spans", () => {
  const cats: SpanQuery = { type: "spanMultiTerm", match: { type: "prefix", field, prefix: "cats" } };
  test.each<[SpanQuery, string]>([
    [near("a b", { slop: 1 }), "b [a] x [b] a x x b"],
    [near("a b", { ordered: false }), "[b] [a] x b"],
    [{ type: "spanOr", clauses: [near("a b"), spanTerm("c")] }, "a [c] [a] [b]"],
    [{ type: "spanNot", include: spanTerm("a"), exclude: spanTerm("x"), pre: 1 }, "x a [a] x"],
    [{ type: "spanFirst", match: spanTerm("a"), end: 2 }, "x [a] a"],
    [{ type: "spanNear", clauses: [spanTerm("old"), cats] }, "old cat [old] [cats] catsup"],
    [{ type: "spanPayloadCheck", match: near("a b"), payloads: ["n", [118]] }, "a|v b|v [a|n] [b|v]"],
  ])("only the words of a span are marked: %j", (query, marked) => expectMarks(query, marked));
});

describe("branches", () => {
  test("a branch that fails leaves no mark", () => {
    const failing = [
      bool({ must: [term("owl"), term("badger")] }),
      bool({ must: [term("owl")], mustNot: [term("and")] }),
      bool({ must: [term("owl")], filter: [{ type: "ids", ids: [] }] }),
      bool({ should: [term("owl"), term("and"), term("badger")], minimumShouldMatch: 3 }),
    ];
    expectMarks(bool({ should: [...failing, term("heron")] }), "owl and [heron]");
    expectMarks({ type: "disMax", queries: [term("heron"), ...failing] }, "owl and [heron]");
  });

  test("filters and negations decide, and are never marked", () => {
    expectMarks(bool({ filter: [term("a")], should: [term("b"), term("c")] }), "a [b]");
    expectMarks(bool({ must: [term("a")], mustNot: [bool({ must: [term("b"), term("c")] })] }), "[a] b");
    expect(find(bool({ mustNot: [term("x")] }), "a")).toBeNull();
  });

  test("a match with nothing to mark differs from no match", () => {
    expect(find({ type: "matchAll" }, "a")).toEqual([]);
    expect(find({ type: "exists", field }, "a")).toEqual([]);
    expect(find({ type: "range", field: "year", gt: 3 }, "a")).toBeNull();
    expect(find({ type: "matchNone" }, "a")).toBeNull();
  });

  test("clauses are numbered by the query alone, and boosts multiply", () => {
    const query = bool({
      boost: 2,
      filter: [term("a")],
      must: [{ type: "matchAll" }, term("a")],
      should: [term("absent"), bool({ should: [term("b"), term("c")], oneClause: true, boost: 3 }), term("d")],
    });
    expect(compileMatcher(query).clauseCount).toBe(4);
    expect(find(query, "d c b a")?.map(({ clause, boost }) => `${clause}^${boost}`)).toEqual([
      "3^2",
      "2^6",
      "2^6",
      "0^2",
    ]);
  });

  test("findInField seeks every clause that is not negated in one field", () => {
    const query = bool({ must: [term("a", "title"), term("absent"), phrase("b c")], mustNot: [term("d")] });
    const matches = compileMatcher(query).findInField(documentOf({ notes: "d a b c b" }), "notes");
    expect(matches.map(({ field, start, end, clause }) => [field, start, end, clause])).toEqual([
      ["notes", 2, 3, 0],
      ["notes", 4, 7, 2],
    ]);
  });
});

describe("what is read", () => {
  test("each vector is asked for once, with positions only where a phrase needs them", () => {
    const document = documentOf({ body: "a b", title: "a" });
    const vector = vi.spyOn(document, "vector");
    compileMatcher(bool({ should: [term("a"), term("a", "title"), phrase("a b"), term("b", "title")] })).find(document);
    expect(vector.mock.calls).toEqual([
      ["body", { unstemmed: false, positions: true, payloads: false }],
      ["title", { unstemmed: false, positions: false, payloads: false }],
    ]);
  });

  test("a vector without positions serves for words, and for phrases taken apart", () => {
    const document = documentOf({ body: "b a" }, { positions: false });
    expect(compileMatcher(term("a")).find(document)).toMatchObject([{ start: 2, end: 3, firstPosition: -1 }]);
    expect(compileMatcher(phrase("a b"), { phrases: false }).findInField(document, field)).toHaveLength(2);
  });

  test("a vector without offsets shows whether the document matches", () => {
    const document = documentOf({ body: "a b" }, { offsets: false });
    for (const query of [term("a"), phrase("a b"), phrase("a b", { slop: 1 }), near("a b")]) {
      expect(compileMatcher(query).find(document)).toEqual([]);
    }
    expect(compileMatcher(phrase("b a")).find(document)).toBeNull();
  });

  test("no match is lost in a text with very many", () => {
    const document = documentOf({ body: "a b ".repeat(10_000) });
    const queries = [bool({ should: [term("a"), term("b")] }), phrase("a b"), phrase("a b", { slop: 1 }), near("a b")];
    const counts = queries.map((query) => compileMatcher(query).find(document)?.length);
    expect(counts).toEqual([20_000, 10_000, 20_000, 20_000]);
  });
});
