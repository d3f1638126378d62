import type { AnalyzerSpec, Index, SuggestOptions } from "@limn/limn";
import fc from "fast-check";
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
  const index = bodies("general", "quiet quick brown", "quick quilt", "Quick quilt brown");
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
  expect(offered(bodies("general", "we can't stop"), "we can’")).toEqual(["we can't"]);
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

test("offers only texts whose words stand in one document", () => {
  const index = bodies("english", "red apple", "blue boat", "red rose", "a rod for the boat");
  expect(["red b", "red bost", "zebra ap", "rod apple "].flatMap((text) => offered(index, text))).toEqual([]);
  expect(offered(index, "the red ap")).toEqual(["the red apple"]);
  // "red" is the commoner, and no boat is.
  expect(["rad bo", "rad boats ", "rad baot", "rad ap"].flatMap((text) => offered(index, text))).toEqual([
    "rod boat",
    "rod boats ",
    "rod boat",
    "red apple",
  ]);
});

test("looks past commoner completions that have no hit, and across fields", () => {
  const common = Array.from({ length: 60 }, (_, at) => ({ body: `bo${"abcdefghijklmnopqrst"[at % 20]}` }));
  const index = indexOf({ title: "text", body: "text" }, [...common, { title: "Red", body: "boxes" }]);
  expect(offered(index, "red bo", { limit: 1 })).toEqual(["red boxes"]);
});

test("knows only the documents that pass the filter", () => {
  const index = indexOf({ body: "text", owner: "keyword", at: "date" }, [
    { body: "merger plans", owner: "ann", at: "2024-01-01T23:30Z" },
    { body: "merger menu", owner: "ann" },
    { body: "menu plant", owner: "bob" },
  ]);
  for (const options of [{ filter: "owner:bob" }, { where: { owner: "bob" } }]) {
    expect(index.suggest("me", options)).toEqual([{ text: "menu", kind: "completion", count: 1 }]);
    expect(["mergre", "merger m", "plans "].map((text) => offered(index, text, options))).toEqual([[], [], ["plant "]]);
    expect(offered(index, "a", { ...options, fields: ["owner"] })).toEqual([]);
  }
  expect(offered(index, "p", { where: { at: "2024-01-02" }, timeZone: "Europe/Paris" })).toEqual(["plans"]);
  expect(refusal(() => index.suggest("me", { filter: "nobody:bob" }))).toMatch(/nobody/);
});

test("every suggestion has a hit, and every completion that has one is offered", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 1, maxLength: 4 });
  const words = fc.array(word, { minLength: 1, maxLength: 3 });
  const index = indexOf({ body: "text", group: "number" });
  const documents = fc.sample(words, { numRuns: 150, seed: 1 });
  for (const [at, body] of documents.entries()) {
    index.put({ id: String(at), body: body.join(" "), group: at % 3 });
    if (at % 7 === 6) index.delete(String(at - 6));
    if (at % 50 === 49) index.commit();
  }
  const passing = documents.filter((_, at) => at % 3 === 1 && index.get(String(at)));
  const check = (typed: string[]) => {
    const suggestions = index.suggest(typed.join(" "), { where: { group: 1 }, limit: 500 });
    const holders = (all: string[]) => passing.filter((body) => all.every((each) => body.includes(each)));
    for (const { text } of suggestions) expect(holders(text.split(" "))).not.toEqual([]);
    const endings = holders(typed.slice(0, -1)).flatMap((body) =>
      body.filter((each) => each.startsWith(typed.at(-1) ?? "")),
    );
    const completions = suggestions.filter(({ kind }) => kind === "completion");
    expect(new Set(completions.map(({ text }) => text.split(" ").at(-1)))).toEqual(new Set(endings));
  };
  fc.assert(fc.property(words, check), { numRuns: 300 });
});
