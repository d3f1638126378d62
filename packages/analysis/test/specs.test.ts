import { describe, expect, test } from "vitest";
import { canonicalAnalyzerSpec, createAnalyzer, loadTokens, TokenBuffer, tokenStreamOf } from "../src/index.ts";
import { BUILT_IN } from "../src/spec/types.ts";

const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

describe("specs", () => {
  const withFilter = (...filters: unknown[]) => ({ tokenizer: "standard", filters });

  test.each([
    [null, /name or \{ charFilters/],
    [() => [], /Register a function/],
    [{}, /tokenizer is missing/],
    [{ tokenizer: "constructor" }, /"constructor" is not a tokenizer.*edgeNgram/],
    [{ tokenizer: "standard", filter: [] }, /no option "filter"/],
    [{ tokenizer: "standard", filters: "lowercase" }, /must be an array/],
    [{ tokenizer: "standard", charFilters: ["xml"] }, /"xml" is not a char filter/],
    [{ tokenizer: { type: "ngram", min: 0 } }, /"min".*from 1 to 255, not 0/],
    [{ tokenizer: { type: "ngram", min: 4, max: 2 } }, /min 4 above max 2/],
    [withFilter({ type: "stop", word: ["a"] }), /no option "word".*words/],
    [withFilter({ type: "stop", words: ["a", 1] }), /array of words/],
    [withFilter({ type: "stemmer", language: "latin" }), /one of english.*not "latin"/],
    [withFilter({ type: "wordDelimiter", catenateAll: "yes" }), /true or false/],
    [withFilter({ type: "delimitedPayload", delimiter: "" }), /one character/],
    [withFilter("synonyms"), /"groups"/],
    [withFilter({ type: "synonyms", groups: ["a", "b"] }), /array of groups/],
    [withFilter("stemmer", "wordDelimiter"), /cannot follow/],
    [withFilter(...Array(65).fill("stop")), /at most 64/],
  ])("%j is refused", (spec, message) => {
    expect(() => createAnalyzer(spec)).toThrow(failure("INVALID_SCHEMA", message));
    expect(() => canonicalAnalyzerSpec(spec)).toThrow(failure("INVALID_SCHEMA", message));
  });

  test.each(Object.entries(BUILT_IN))("the steps of %s are known by its name", (name, steps) => {
    expect(canonicalAnalyzerSpec(steps)).toBe(name);
  });

  test.each([
    [{ charFilters: [], tokenizer: { type: "standard" }, filters: ["lowercase", "lowercase", "folding"] }, "general"],
    [{ tokenizer: { max: 3, min: 2, type: "ngram" }, filters: [] }, { tokenizer: { type: "ngram", min: 2 } }],
    [{ tokenizer: { type: "ngram", min: 5 } }, { tokenizer: { type: "ngram", min: 5, max: 5 } }],
    [withFilter({ type: "wordDelimiter", catenateAll: false }), withFilter("wordDelimiter")],
    [withFilter({ words: ["b", "a", "b"], type: "stop" }), withFilter({ type: "stop", words: ["a", "b"] })],
    [
      withFilter({
        type: "synonyms",
        groups: [
          ["d", "c"],
          ["a", "b"],
        ],
      }),
      withFilter({
        type: "synonyms",
        groups: [
          ["a", "b"],
          ["c", "d"],
        ],
      }),
    ],
    ["mine", "mine"],
  ])("%j is canonically %j", (spec, canonical) => {
    expect(JSON.stringify(canonicalAnalyzerSpec(spec))).toBe(JSON.stringify(canonical));
  });
});

describe("your own analyzers", () => {
  function* commas(text: string) {
    let position = 0;
    for (const { 0: word, index } of text.matchAll(/[^,]+/g)) {
      yield { term: word.toLowerCase(), position: position++, start: index, end: index + word.length };
    }
  }

  test("may be functions, steps or other names", () => {
    const custom = { commas, alias: "commas", steps: { tokenizer: "keyword" } } as const;
    expect([...createAnalyzer("alias", custom).tokenStream("A b,c")].map(({ term }) => term)).toEqual(["a b", "c"]);
    expect(createAnalyzer("steps", custom).tokenStream("A b").next()?.term).toBe("A b");
  });

  test.each(["mine", "toString", "__proto__"])("%s is unknown until it is registered", (name) => {
    expect(() => createAnalyzer(name, { commas })).toThrow(
      failure("UNKNOWN_ANALYZER", new RegExp(`"${name}".*analyzers:.*"commas"`)),
    );
    expect(createAnalyzer(name, { [name]: commas }).analyzeQuery("a,b")).toHaveLength(2);
  });

  test("cannot replace a built-in one, or be defined in a circle", () => {
    expect(() => createAnalyzer("english", { english: commas })).toThrow(failure("INVALID_SCHEMA", /built-in/));
    expect(() => createAnalyzer("a", { a: "b", b: "a" })).toThrow(failure("INVALID_SCHEMA", /as itself/));
    expect(() => createAnalyzer("a", new Map())).toThrow(failure("INVALID_SCHEMA", /plain object/));
  });

  test("a function's tokens that share a position make one stretch of a query", () => {
    const stacked = () => ["tv", "telly"].map((term) => ({ term, position: 1, start: 2, end: 4 }));
    const terms = [
      { term: "tv", position: 0 },
      { term: "telly", position: 0 },
    ];
    expect(createAnalyzer("stacked", { stacked }).analyzeQuery("a tv")).toEqual([
      { start: 2, end: 4, gap: 1, paths: [{ terms, length: 1 }] },
    ]);
  });

  test("a prefix changes only as the function changes words", () => {
    const verbatim = (text: string) => [{ term: text, position: 0, start: 0, end: text.length }];
    expect(createAnalyzer("commas", { commas }).normalize("Caf\u00c9")).toBe("café");
    expect(createAnalyzer("verbatim", { verbatim }).normalize("Caf")).toBe("Caf");
  });

  test("a function that throws, or returns no tokens, is named", () => {
    const cause = new Error("no dictionary");
    const broken = createAnalyzer("broken", {
      broken: () => {
        throw cause;
      },
    });
    expect(() => broken.tokenStream("x")).toThrow(expect.objectContaining({ code: "INVALID_DOCUMENT", cause }));
    expect(() => broken.analyzeQuery("x")).toThrow(failure("INVALID_QUERY", /"broken".*no dictionary/));
    expect(() => createAnalyzer("late", { late: async () => [] }).tokenStream("x")).toThrow(
      failure("INVALID_DOCUMENT", /Promise/),
    );
  });
});

describe("given tokens", () => {
  const good = { term: "a", position: 1, start: 0, end: 1 };

  test.each([
    ["a", /Token 1 is "a"/],
    [{ ...good, term: 1 }, /its term/],
    [{ ...good, position: 1.5 }, /its position/],
    [{ ...good, position: 2 ** 31 }, /its position/],
    [{ ...good, position: 0 }, /position 0 after 1/],
    [{ ...good, start: -1 }, /from -1 to 1/],
    [{ ...good, start: 2 }, /from 2 to 1/],
    [{ ...good, end: 6 }, /<= 5/],
    [{ ...good, payload: "x" }, /Uint8Array/],
  ])("%j is refused", (bad, message) => {
    expect(() => loadTokens([good, bad], 5, new TokenBuffer())).toThrow(failure("INVALID_DOCUMENT", message));
  });

  test("empty and over-long terms are left out, and payloads are copied", () => {
    const out = new TokenBuffer();
    const payload = Buffer.of(7);
    loadTokens(
      [{ ...good, term: "" }, { ...good, term: "x".repeat(40_000), payload }, good, { ...good, payload }],
      5,
      out,
    );
    payload[0] = 0;
    expect([out.count, out.token(0), out.token(1)]).toEqual([2, good, { ...good, payload: Uint8Array.of(7) }]);
  });

  test("a stream ends in null, resets, and restarts for each loop", () => {
    for (const stream of [tokenStreamOf([good]), createAnalyzer("standard").tokenStream("a")]) {
      expect([stream.next()?.term, stream.next(), stream.next()]).toEqual(["a", null, null]);
      stream.reset();
      expect(stream.next()?.term).toBe("a");
      expect([...stream, ...stream]).toHaveLength(2);
    }
  });

  test("a stream needs a string", () => {
    expect(() => createAnalyzer("standard").tokenStream(7)).toThrow(failure("INVALID_ARGUMENT", /not 7/));
  });
});
