import { createAnalyzer } from "@limn/analysis";
import { describe, expect, test } from "vitest";
import { indexOf, refusal } from "./support.ts";

const fieldWith = (options: object, body: unknown) => indexOf({ body: { type: "text", ...options } }, [{ body }, {}]);
const PAYLOADS = { tokenizer: "whitespace", filters: ["delimitedPayload"] };

describe("termVector", () => {
  const positions = [0, 2];
  const offsets = { starts: [0, 6], ends: [1, 7] };
  const payloads = [Uint8Array.of(120), new Uint8Array(0)];

  test.each([
    [undefined, { positions, ...offsets }],
    [true, { positions, ...offsets }],
    [{}, {}],
    [{ positions: true }, { positions }],
    [{ offsets: true }, offsets],
    [{ payloads: true }, { positions, payloads }],
    [
      { positions: true, offsets: true, payloads: true },
      { positions, ...offsets, payloads },
    ],
  ])("with termVectors: %j holds just those parts", (termVectors, parts) => {
    const { field, terms } = fieldWith({ analyzer: PAYLOADS, termVectors }, "b|x a b").termVector("0", "body");
    expect([field, terms.map(({ term }) => term)]).toEqual(["body", ["a", "b"]]);
    expect(terms[1]).toEqual({ term: "b", freq: 2, ...parts });
  });

  test("orders terms by their UTF-8 bytes", () => {
    const { terms } = fieldWith({ analyzer: "whitespace" }, "😀 \uffee é z").termVector("0", "body");
    expect(terms.map(({ term }) => term)).toEqual(["z", "é", "\uffee", "😀"]);
  });

  test("is null without a term, and refused without the option", () => {
    const index = fieldWith({}, "?!");
    expect([index.termVector("0", "body"), index.termVector("1", "body")]).toEqual([null, null]);
    const without = fieldWith({ termVectors: false }, "fox");
    expect(refusal(() => without.termVector("0", "body"))).toMatch(/^FIELD_OPTION_REQUIRED: .*termVectors: true/);
  });
});

describe.each([
  { termVectors: true },
  { termVectors: true, stored: false },
  { termVectors: { offsets: true } },
  { termVectors: { offsets: true }, stored: false },
  { termVectors: { positions: true } },
  { termVectors: false },
])("in a field with %j", (options) => {
  // A short value is analysed again, and a long one read from its vector.
  test.each([1, 200])("tokens and matches are right in %i sentences", (count) => {
    const body = "The Fox’s den 😀 is in the running. ".repeat(count);
    const index = fieldWith({ analyzer: "english", ...options }, body);
    expect(index.tokens("0", "body")).toEqual([...createAnalyzer("english").tokenStream(body)]);
    expect(index.tokens("1", "body")).toEqual([]);
    const matches = index.matches("0", '"foxes den" runn*');
    expect(matches).toHaveLength(2 * count);
    expect(matches.slice(-2).map(({ start, end, text, clause }) => [body.slice(start, end), text, clause])).toEqual(
      ["Fox’s den", "running"].map((text, clause) => [text, options.stored === false ? "" : text, clause]),
    );
  });
});

test("tokens carry payloads", () => {
  const index = fieldWith({ analyzer: PAYLOADS, termVectors: { offsets: true, payloads: true } }, "a|xy b");
  expect(index.tokens("0", "body").map(({ payload }) => payload && [...payload])).toEqual([[120, 121], undefined]);
});

test("in an array, tokens and matches point into their item, and a vector's offsets run on", () => {
  const index = fieldWith({}, ["red fox", null, "", "fox"]);
  const places = [
    { item: 0, start: 4, end: 7 },
    { item: 3, start: 0, end: 3 },
  ];
  expect(index.tokens("0", "body").slice(1)).toMatchObject(places);
  expect(index.matches("0", "fox")).toEqual(
    places.map((place) => ({ field: "body", ...place, text: "fox", clause: 0 })),
  );
  expect(index.termVector("0", "body").terms[0]).toMatchObject({ starts: [4, 10], ends: [7, 13] });
});

test("an array that is not stored has its items once its text is supplied", () => {
  const body = ["red", "fox"];
  const index = fieldWith({ stored: false }, body);
  expect(index.matches("0", "fox")).toMatchObject([{ item: 0, start: 4, end: 7, text: "" }]);
  expect(index.matches("0", "fox", { text: { body } })).toMatchObject([{ item: 1, start: 0, end: 3, text: "fox" }]);
});

test("with neither text nor offsets, the error names both remedies", () => {
  const index = fieldWith({ stored: false, termVectors: { positions: true } }, "fox");
  for (const read of [() => index.tokens("0", "body"), () => index.matches("0", "fox")]) {
    expect(refusal(read)).toMatch(/^FIELD_OPTION_REQUIRED: .*offsets: true.*stored: true/);
  }
});

test("matches gives a sloppy phrase word by word, and nothing for a document that does not match", () => {
  const index = fieldWith({}, "quick brown fox");
  expect(index.matches("0", '"quick fox"~1').map(({ text }) => text)).toEqual(["quick", "fox"]);
  expect(index.matches("0", "quick -fox")).toEqual([]);
});
