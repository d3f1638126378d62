import type { AnalyzerSpec, Index, SuggestOptions } from "@limn/limn";
import { expect, test } from "vitest";
import { indexOf, refusal } from "./support.ts";

const bodies = (analyzer: AnalyzerSpec, ...texts: string[]) =>
  indexOf(
    { body: { type: "text", analyzer } },
    texts.map((body) => ({ body })),
  );
const offered = (index: Index, text: string, options?: SuggestOptions) =>
  index.suggest(text, options).map((suggestion) => suggestion.text);

test("completes the last word, commonest first", () => {
  const index = bodies("general", "quiet quick", "quick quilt", "Quick quilt brown");
  expect(index.suggest("Brown QUI")).toEqual([
    { text: "Brown quick", kind: "completion", count: 3 },
    { text: "Brown quilt", kind: "completion", count: 2 },
    { text: "Brown quiet", kind: "completion", count: 1 },
  ]);
  expect([1, 0].map((limit) => offered(index, "qui", { limit }))).toEqual([["quick"], []]);
});

test("corrects words that no document has, closest first", () => {
  const index = bodies("general", "quick brown fox", "quirk crown", "crown 2024");
  expect(index.suggest("browm")).toEqual([
    { text: "brown", kind: "correction", count: 1 },
    { text: "crown", kind: "correction", count: 2 },
  ]);
  expect(index.suggest("qiuck, borwn fo")).toEqual([{ text: "quick, brown fox", kind: "correction", count: 1 }]);
  expect(offered(index, '"qiuck fox"')).toEqual(['"quick fox"']);
  expect(offered(index, "quic ")).toEqual(["quick "]);
});

test.each(["", "  ", "?!", "fox ", "zebra", "fx", "2025", "\u0301", "\u00ad", "\ud800"])(
  "offers nothing for %j",
  (text) => {
    expect(offered(bodies("general", "fox 2024"), text)).toEqual([]);
  },
);

test("never offers a word that only deleted or replaced documents held", () => {
  const index = bodies("english", "secret season", "seaside season", "sealed", "season running", "runs");
  index.delete("0");
  index.delete("3");
  index.put({ id: "2", body: "open" });
  index.commit();
  expect(index.suggest("se").map(({ text, count }) => [text, count])).toEqual([
    ["seaside", 1],
    ["season", 1],
  ]);
  for (const text of ["secret", "secrt", "sealed ", "secrt open", "runni"]) {
    expect(offered(index, text).join()).not.toMatch(/secret|sealed|running/);
  }
});

test("offers whole words in a stemmed field, and leaves its stop words and inflections alone", () => {
  const index = bodies("english", "The happiness of running ponies", "theory");
  expect(["happ", "runn", "poni", "hapiness", "the"].map((text) => offered(index, text))).toEqual([
    ["happiness"],
    ["running"],
    ["ponies"],
    ["happiness"],
    ["theory"],
  ]);
  expect(offered(index, "the pony runs ")).toEqual([]);
});

test("keeps the punctuation of indexed words", () => {
  expect(offered(bodies("general", "can't stop"), "we can’")).toEqual(["we can't"]);
  const index = bodies("whitespace", "wi-fi fox c++ foo-bar baz");
  expect(["wi-f", "c+", "foo-bar ba", "(fo"].map((text) => offered(index, text)[0])).toEqual([
    "wi-fi",
    "c++",
    "foo-bar baz",
    "(foo-bar",
  ]);
  expect(offered(index, "wi-f")).toHaveLength(1);
});

test("completes keywords whole, and in any case if their analyzer folds", () => {
  const place = { type: "text", analyzer: { tokenizer: "keyword", filters: ["folding"] } } as const;
  const index = indexOf({ tag: "keyword", place }, [{ tag: "New York", place: "São Paulo" }]);
  expect(offered(index, "New Y")).toEqual([]);
  expect(offered(index, "New Y", { fields: ["tag"] })).toEqual(["New York"]);
  expect(offered(index, "New Yrok", { fields: ["tag"] })).toEqual(["New York"]);
  expect(offered(index, "SAO p")).toEqual(["sao paulo"]);
});

test("offers a word of several fields once, and no n-grams", () => {
  const schema = { title: "text", body: "text", grams: { type: "text", analyzer: "grams" } } as const;
  const documents = [{ title: "quick", body: "quick", grams: "quick" }, { body: "quick" }];
  const index = indexOf(schema, documents, { analyzers: { grams: { tokenizer: "edgeNgram" } } });
  expect(index.suggest("qu")).toEqual([{ text: "quick", kind: "completion", count: 2 }]);
  expect(index.suggest("qu", { fields: ["title"] })[0].count).toBe(1);
  expect(refusal(() => index.suggest("qu", { fields: ["grams"] }))).toMatch(/^INVALID_ARGUMENT: .*"grams".*n-grams/);
});
