import { createAnalyzer } from "@limn/analysis";
import { openIndex } from "@limn/limn";
import { Highlighter, NullFragmenter, QueryScorer, TokenSources } from "limn-search/highlight";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";

const analyzer = createAnalyzer("english");
const TEXT = "The foxes ran to the river";
const ITEMS = ["red foxes", "", null, "the river"] as string[];

function sampleIndex() {
  const english = { type: "text", analyzer: "english" } as const;
  const index = openIndex(scratchFolder(), {
    schema: {
      body: english,
      plain: { ...english, termVectors: false },
      positions: { ...english, termVectors: { positions: true } },
      unstored: { ...english, stored: false },
    },
  });
  onTestFinished(() => index.close());
  for (const [id, value] of Object.entries({ one: TEXT, many: ITEMS, other: "a river" })) {
    index.put({ id, body: value, plain: value, positions: value, unstored: value });
  }
  index.commit();
  return index;
}

test("a field gives the same tokens from its vector and from its stored text", () => {
  const index = sampleIndex();
  expect([...TokenSources.getAnyTokenStream(index, "one", "body")]).toEqual([...analyzer.tokenStream(TEXT)]);
  for (const id of ["one", "many"]) {
    for (const maxStartOffset of [-1, 5]) {
      const tokensOf = (field: string) => [...TokenSources.getAnyTokenStream(index, id, field, { maxStartOffset })];
      for (const field of ["plain", "positions", "unstored"]) expect(tokensOf(field)).toStrictEqual(tokensOf("body"));
    }
  }
});

test("supplied text is analysed only where there is no vector with offsets", () => {
  const index = sampleIndex();
  const first = (field: string) =>
    TokenSources.getAnyTokenStream(index, "one", field, { text: "dogs", analyzer }).next();
  expect([first("body")?.term, first("plain")?.term]).toEqual(["fox", "dog"]);
});

test("an array is highlighted as its joined items, and no phrase bridges two", () => {
  const index = sampleIndex();
  const scorer = new QueryScorer(index.parse('"red fox" "fox river"~9', { fields: ["plain"] }));
  const tokens = TokenSources.getAnyTokenStream(index, "many", "plain");
  const highlighter = new Highlighter({ scorer, fragmenter: new NullFragmenter() });
  expect(highlighter.getBestFragment(tokens, ITEMS.join("|"))).toBe("<B>red</B> <B>foxes</B>|||the river");
});

test("the index's statistics weigh the terms", () => {
  const index = sampleIndex();
  const scorer = new QueryScorer(index.parse("ran river"), { field: "body", statistics: index.statistics });
  const [{ score }] = new Highlighter({ scorer }).getBestTextFragments(index.tokens("one", "body"), TEXT);
  expect(score).toBeCloseTo(1 + Math.log(3 / 2) + 1 + Math.log(3 / 4));
});

test("an unknown id is an error", () => {
  expect(() => TokenSources.getAnyTokenStream(sampleIndex(), "none", "body")).toThrow(
    expect.objectContaining({ code: "UNKNOWN_ID", message: expect.stringMatching(/none/) }),
  );
});
