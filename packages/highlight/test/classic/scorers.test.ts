import { createAnalyzer } from "@limn/analysis";
import type { Query } from "@limn/query";
import { describe, expect, test, vi } from "vitest";
import {
  type ExtractorOptions,
  Highlighter,
  type HighlightQuery,
  QueryScorer,
  QueryTermExtractor,
  QueryTermScorer,
  TokenStreamFromTermVector,
  WeightedSpanTerm,
  WeightedSpanTermExtractor,
  WeightedTerm,
} from "../../src/public.ts";
import { failure, field, marked, phrase, spanTerm, standard, storedVector, term } from "./support.ts";

const TEXT = "red fox and red old fox dog";
const any = (...should: HighlightQuery[]): HighlightQuery => ({ type: "boolean", should });
const prefix = (start: string) => ({ type: "prefix", field, prefix: start }) as const;
const statistics = { documentCount: 100, documentFrequency: (_: string, word: string) => (word === "red" ? 99 : 9) };
const RARE = 1 + Math.log(10);

function extract(query: HighlightQuery, options: ExtractorOptions = {}, text = TEXT) {
  return new WeightedSpanTermExtractor(options).getWeightedSpanTerms(query, standard.tokenStream(text));
}

const weightsOf = (terms: Iterable<WeightedTerm>) => Array.from(terms, (one) => [one.term, one.weight]);

describe("every kind of query", () => {
  const RED_FOX = "[red] [fox] and [red] old [fox] dog";
  const OLD_DOG = "red fox and red [old] fox [dog]";
  const FOXES = "red [fox] and red old [fox] dog";

  test.each<[Query, string | null, (string | null)?]>([
    [term("fox"), FOXES],
    [{ type: "synonym", field, terms: ["old", "dog"] }, OLD_DOG],
    [phrase("red fox"), "[red] [fox] and red old fox dog", RED_FOX],
    [phrase("fox red"), null, RED_FOX],
    [phrase("red dog", 2), "red fox and [red] old fox [dog]", "[red] fox and [red] old fox [dog]"],
    [{ ...phrase("red fox"), positions: [0, 2] }, "red fox and [red] old [fox] dog", RED_FOX],
    [
      { type: "phrase", field, terms: [["old", "cat"], "fox"] },
      "red fox and red [old] [fox] dog",
      "red [fox] and red [old] [fox] dog",
    ],
    [{ ...phrase("red f"), prefix: true }, "[red] [fox] and red old fox dog", RED_FOX],
    [prefix("fo"), FOXES],
    [{ type: "wildcard", field, pattern: "?o*x" }, FOXES],
    [{ type: "regexp", field, pattern: "old|d.g" }, OLD_DOG],
    [{ type: "fuzzy", field, term: "fix", edits: 1 }, FOXES],
    [{ type: "range", field, gt: "dog", lte: "fox" }, FOXES],
    [
      { type: "boolean", must: [term("old")], should: [term("dog")], filter: [term("red")], mustNot: [term("fox")] },
      OLD_DOG,
    ],
    [{ type: "disMax", queries: [term("old"), { type: "constantScore", query: term("dog") }] }, OLD_DOG],
    [spanTerm("fox"), FOXES],
    [{ type: "spanOr", clauses: [spanTerm("old"), spanTerm("dog")] }, OLD_DOG],
    [
      { type: "spanNear", clauses: [spanTerm("fox"), spanTerm("red")], ordered: false },
      "[red] [fox] and red old fox dog",
      RED_FOX,
    ],
    [
      { type: "spanNot", include: spanTerm("fox"), exclude: spanTerm("old"), pre: 1 },
      "red [fox] and red old fox dog",
      FOXES,
    ],
    [
      { type: "spanFirst", match: { type: "spanMultiTerm", match: prefix("f") }, end: 3 },
      "red [fox] and red old fox dog",
      FOXES,
    ],
    [{ type: "boolean", should: [{ type: "matchAll" }, { type: "matchNone" }, { type: "ids", ids: ["fox"] }] }, null],
    [
      {
        type: "boolean",
        should: [
          { type: "exists", field },
          { type: "range", field, gt: 1 },
        ],
      },
      null,
    ],
  ])("%j", (query, withPositions, without = withPositions) => {
    expect(marked(new QueryScorer(query), TEXT)).toBe(withPositions);
    expect(marked(new QueryTermScorer(query), TEXT)).toBe(without);
  });
});

describe.each([QueryScorer, QueryTermScorer])("%o", (Scorer) => {
  const scoreOf = (scorer: QueryScorer | QueryTermScorer) =>
    new Highlighter({ scorer }).getBestTextFragments(standard, TEXT)[0].score;

  test("a fragment scores each distinct term once, by its boosts", () => {
    const scorer = new Scorer({ type: "boolean", should: [term("red", 3), term("fox"), term("cat", 4)], boost: 2 });
    expect(scorer.maxTermWeight).toBe(8);
    expect(scoreOf(scorer)).toBe(6 + 2);
  });

  test("field and defaultField choose the clauses", () => {
    const query = any(term("old"), { ...term("dog"), field: "title" }, { ...phrase("and red"), field: "notes" });
    expect(marked(new Scorer(query, { field }), TEXT)).toBe("red fox and red [old] fox dog");
    expect(marked(new Scorer(query, { field, defaultField: "title" }), TEXT)).toBe("red fox and red [old] fox [dog]");
    expect(marked(new Scorer(query), "and red old dog")).toBe("[and] [red] [old] [dog]");
  });

  test("statistics make rare terms weigh more, those of patterns too", () => {
    const scorer = new Scorer(any(term("red"), term("dog", 2)), { field, statistics });
    expect(scorer.maxTermWeight).toBeCloseTo(2 * RARE);
    expect(scoreOf(scorer)).toBeCloseTo(1 + 2 * RARE);
    const pattern = new Scorer(prefix("d"), { field, statistics });
    expect(scoreOf(pattern)).toBeCloseTo(RARE);
    expect(pattern.maxTermWeight).toBeCloseTo(1 + Math.log(50));
    expect(() => new Scorer(term("red"), { statistics })).toThrow(failure("INVALID_ARGUMENT", /field/));
  });

  test("takes weighted terms, of which the heaviest counts", () => {
    const scorer = new Scorer([new WeightedTerm(5, "dog"), new WeightedTerm(2, "dog"), { weight: 1, term: "old" }]);
    expect([scorer.maxTermWeight, scoreOf(scorer)]).toEqual([5, 6]);
    expect(() => new Scorer(["dog"] as never)).toThrow(failure("INVALID_ARGUMENT", /weight/));
  });

  test("finds a pattern's terms afresh in each text", () => {
    const scorer = new Scorer(prefix("_"));
    expect(marked(scorer, "a __proto__")).toBe("a [__proto__]");
    expect(marked(scorer, "_b constructor")).toBe("[_b] constructor");
  });

  test("expandMultiTermQuery: false turns off patterns, within spans too", () => {
    const span: Query = { type: "spanOr", clauses: [spanTerm("dog"), { type: "spanMultiTerm", match: prefix("o") }] };
    const scorer = new Scorer(any(prefix("f"), span), { expandMultiTermQuery: false });
    expect(marked(scorer, TEXT)).toBe("red fox and red old fox [dog]");
  });

  test("given the analyzer, a pattern meets the words before stemming", () => {
    const analyzer = createAnalyzer("english");
    const text = "the universities run";
    const stream = new TokenStreamFromTermVector(storedVector(analyzer.tokenStream(text)));
    expect(marked(new Scorer(prefix("universit")), text, stream)).toBeNull();
    expect(marked(new Scorer(prefix("universit"), { analyzer }), text, stream)).toBe("the [universities] run");
    const unplaced = new TokenStreamFromTermVector(storedVector(stream, { positions: false }));
    expect(marked(new Scorer(prefix("universit"), { analyzer }), text, unplaced)).toBe("the [universities] run");
    expect(marked(new Scorer(prefix("universit")), text, analyzer)).toBe("the [universities] run");
  });

  test("hooks unwrap, extract and leave out queries", () => {
    const wrapper = { type: "wrapper", inner: phrase("old fox"), boost: 2 };
    const query = any(wrapper, { type: "animal", name: "dog", boost: 2 }, term("red"));
    const scorer = new Scorer(query, {
      unwrapQuery: (custom) => (custom.type === "wrapper" ? (custom.inner as Query) : undefined),
      extractUnknownQuery: (custom) => [new WeightedTerm(5, custom.name as string)],
      isQueryUnsupported: ({ type }) => type === "term",
    });
    expect(marked(scorer, "red old fox dog")).toBe("red [old] [fox] [dog]");
    expect(scoreOf(scorer)).toBe(2 + 2 + 10);
    expect(marked(new Scorer(query), "red old fox dog")).toBe("[red] old fox dog");
  });

  test("refuses a query that is not parsed or never ends, and a field given in Lucene's way", () => {
    for (const query of ["fox", null, any({ type: "match", text: "fox" })]) {
      expect(() => new Scorer(query as never)).toThrow(failure("INVALID_QUERY", /parseQuery/));
    }
    expect(() => new Scorer({ type: "loop" }, { unwrapQuery: (same) => same })).toThrow(
      failure("LIMIT_EXCEEDED", /deep/),
    );
    expect(() => new Scorer(term("fox"), field as never)).toThrow(failure("INVALID_ARGUMENT", /field/));
  });
});

describe("QueryScorer", () => {
  test("a term that is wanted everywhere wins over a phrase, in either order", () => {
    for (const query of [any(phrase("old fox"), term("fox")), any(term("fox"), phrase("old fox"))]) {
      expect(marked(new QueryScorer(query), TEXT)).toBe("red [fox] and red [old] [fox] dog");
    }
  });

  test("a clause of weight 0 hides nothing that another finds", () => {
    expect(marked(new QueryScorer(any(term("dog"), term("dog", 0), term("old", 0))), "old dog")).toBe("old [dog]");
  });

  test("given terms keep their spans", () => {
    const scorer = new QueryScorer([new WeightedSpanTerm(1, "red", { positionSpans: [{ start: 2, end: 3 }] })]);
    expect(marked(scorer, TEXT)).toBe("red fox and [red] old fox dog");
    expect(scorer.getWeightedSpanTerm("red")?.positionSensitive).toBe(true);
    expect(scorer.getWeightedSpanTerm("fox")).toBeUndefined();
  });

  test("a stem is marked only where its word fits the pattern", () => {
    const english = createAnalyzer("english");
    const text = "cats running, cats runs";
    expect(marked(new QueryScorer(prefix("runn")), text, english)).toBe("cats [running], cats runs");
    const typed = { ...phrase("cat runn"), prefix: true };
    expect(marked(new QueryScorer(typed), text, english)).toBe("[cats] [running], cats runs");
  });

  test("usePayloads governs analysed text, and a vector's payloads always count", () => {
    const analyzer = createAnalyzer({ tokenizer: "whitespace", filters: ["delimitedPayload"] });
    const text = "run|n run|v";
    const query: Query = { type: "spanPayloadCheck", match: spanTerm("run"), payloads: ["v"] };
    const stream = new TokenStreamFromTermVector(storedVector(analyzer.tokenStream(text), { payloads: true }));
    expect(marked(new QueryScorer(query), text, analyzer)).toMatch(/^run\|n \[run/);
    expect(marked(new QueryScorer(query, { usePayloads: false }), text, analyzer)).toBeNull();
    expect(marked(new QueryScorer(query, { usePayloads: false }), text, stream)).toMatch(/^run\|n \[run/);
  });

  test("phrases are found in a vector that has no positions", () => {
    const stream = new TokenStreamFromTermVector(storedVector(standard.tokenStream(TEXT), { positions: false }));
    expect(marked(new QueryScorer(phrase("old fox")), TEXT, stream)).toBe("red fox and red [old] [fox] dog");
  });
});

describe("WeightedSpanTermExtractor", () => {
  test("gives each term the spans of all its phrases", () => {
    const terms = extract(any(phrase("red fox"), phrase("red old fox"), term("dog")));
    const red = terms.get("red") as WeightedSpanTerm;
    expect(red.positionSpans).toEqual([
      { start: 0, end: 1 },
      { start: 3, end: 5 },
    ]);
    expect([0, 1, 2, 3, 5, 6].map((position) => red.checkPosition(position))).toEqual([
      true,
      true,
      false,
      true,
      true,
      false,
    ]);
    expect([red.positionSensitive, terms.get("dog")?.positionSensitive]).toEqual([true, false]);
  });

  test("a fuzzy term weighs by its likeness, and never nothing", () => {
    const fuzzy = (word: string, text: string) => extract({ type: "fuzzy", field, term: word }, {}, text).values();
    expect(weightsOf(fuzzy("fork", "fork form firm"))).toEqual([
      ["fork", 1],
      ["form", 0.75],
      ["firm", 0.5],
    ]);
    expect(weightsOf(fuzzy("ab", "xy"))).toEqual([["xy", Math.fround(0.1)]]);
  });

  test("reads the stream only if it must, and leaves it at its start", () => {
    const extractor = new WeightedSpanTermExtractor();
    const stream = standard.tokenStream(TEXT);
    const next = vi.spyOn(stream, "next");
    expect(weightsOf(extractor.getWeightedSpanTerms(term("fox", 2), stream, { boost: 3 }).values())).toEqual([
      ["fox", 6],
    ]);
    expect(next).not.toHaveBeenCalled();
    expect(extractor.getWeightedSpanTerms(phrase("old fox"), stream).size).toBe(2);
    expect(stream.next()?.position).toBe(0);
  });
});

describe("QueryTermExtractor", () => {
  const query: Query = {
    type: "boolean",
    must: [{ ...phrase("red fox"), boost: 2 }, prefix("d")],
    should: [{ ...term("old"), field: "title" }],
    mustNot: [term("cat")],
  };

  test("lists the terms that are spelled out, by field and with or without prohibited ones", () => {
    expect(weightsOf(QueryTermExtractor.getTerms(query))).toEqual([
      ["red", 2],
      ["fox", 2],
      ["old", 1],
    ]);
    expect(weightsOf(QueryTermExtractor.getTerms(query, { field, prohibited: true }))).toEqual([
      ["red", 2],
      ["fox", 2],
      ["cat", 1],
    ]);
  });

  test("weighs them by IDF, which stays above 0", () => {
    expect(weightsOf(QueryTermExtractor.getIdfWeightedTerms(query, { field, statistics }))).toEqual([
      ["red", 2],
      ["fox", expect.closeTo(2 * RARE)],
    ]);
    const emptied = { ...statistics, documentCount: 0 };
    expect(QueryTermExtractor.getIdfWeightedTerms(query, { field, statistics: emptied })[0].weight).toBeGreaterThan(0);
  });
});
