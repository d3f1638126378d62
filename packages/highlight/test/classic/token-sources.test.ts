import { createAnalyzer, type Token, tokenStreamOf } from "@limn/analysis";
import { describe, expect, test, vi } from "vitest";
import { LimitTokenOffsetFilter, TokenSources, TokenStreamFromTermVector } from "../../src/public.ts";
import { failure, standard, storedVector, token } from "./support.ts";

const TEXT = "the fox saw the other fox";
const TOKENS = [...standard.tokenStream(TEXT)];
const termsOf = (tokens: Iterable<Token>) => Array.from(tokens, ({ term }) => term).join(" ");

describe("TokenStreamFromTermVector", () => {
  test("gives back the tokens that were indexed", () => {
    expect([...new TokenStreamFromTermVector(storedVector(TOKENS))]).toEqual(TOKENS);
  });

  test("decodes nothing until a token is asked for, and nothing again after a reset", () => {
    const vector = storedVector(TOKENS);
    const entries = vi.spyOn(vector, "entries");
    const stream = new TokenStreamFromTermVector(vector);
    stream.reset();
    expect(stream.vector).toBe(vector);
    expect(entries).not.toHaveBeenCalled();
    Object.assign(stream.next() as Token, { term: "edited" });
    expect(stream.next()).toEqual(TOKENS[1]);
    expect([...stream]).toEqual(TOKENS);
    expect([stream.next(), stream.next()]).toEqual([null, null]);
    expect(entries).toHaveBeenCalledTimes(1);
  });

  test("keeps payloads, on the tokens that have one", () => {
    const tokens = [{ ...token("a", 0, 0, 1), payload: Uint8Array.of(1, 2) }, token("a", 1, 2, 3)];
    expect([...new TokenStreamFromTermVector(storedVector(tokens, { payloads: true }))]).toStrictEqual(tokens);
  });

  test.each([
    [0, "the"],
    [7, "the fox"],
    [8, "the fox saw"],
    [-1, TEXT],
  ])("maxStartOffset %i leaves %j", (maxStartOffset, expected) => {
    expect(termsOf(new TokenStreamFromTermVector(storedVector(TOKENS), { maxStartOffset }))).toBe(expected);
  });

  test("without positions, tokens with one start share a position and others are adjacent", () => {
    const tokens = [token("wifi", 3, 0, 5), token("wi", 3, 0, 2), token("fi", 4, 3, 5), token("hub", 90, 4000, 4003)];
    expect([...new TokenStreamFromTermVector(storedVector(tokens, { positions: false }))]).toEqual([
      token("wi", 0, 0, 2),
      token("wifi", 0, 0, 5),
      token("fi", 1, 3, 5),
      token("hub", 2, 4000, 4003),
    ]);
  });

  test("without offsets, they are -1", () => {
    const stream = new TokenStreamFromTermVector(storedVector(TOKENS, { offsets: false }), { maxStartOffset: 0 });
    expect([...stream]).toEqual(TOKENS.map((one) => ({ ...one, start: -1, end: -1 })));
  });

  test("takes huge gaps, and many tokens at one position", () => {
    const apart = [token("b", 0, 0, 1), token("a", 2 ** 31 - 2, 2, 3)];
    expect([...new TokenStreamFromTermVector(storedVector(apart))]).toEqual(apart);
    const stacked = Array.from({ length: 100_000 }, (_, index) => token(`t${index % 7}`, 5, index, index + 1));
    const stream = new TokenStreamFromTermVector(storedVector(stacked));
    expect(Array.from(stream, ({ start }) => start).join()).toBe(stacked.map(({ start }) => start).join());
  });

  test("names the field option when there is nothing to order by", () => {
    const bare = storedVector(TOKENS, { positions: false, offsets: false });
    expect(() => new TokenStreamFromTermVector(bare)).toThrow(failure("FIELD_OPTION_REQUIRED", /termVectors/));
  });

  test("refuses bad arguments", () => {
    const vector = storedVector(TOKENS);
    expect(() => new TokenStreamFromTermVector(null as never)).toThrow(failure("INVALID_ARGUMENT", /vector/));
    expect(() => new TokenStreamFromTermVector(vector, 5 as never)).toThrow(failure("INVALID_ARGUMENT", /options/));
    for (const maxStartOffset of [-2, 0.5, Number.NaN]) {
      expect(() => new TokenStreamFromTermVector(vector, { maxStartOffset })).toThrow(/maxStartOffset/);
    }
  });
});

describe("LimitTokenOffsetFilter", () => {
  test("passes a token at the limit, stays ended, and starts again after a reset", () => {
    const input = tokenStreamOf([token("a", 0, 0, 1), token("b", 1, 4, 9), token("c", 2, 5, 6), token("d", 3, 2, 3)]);
    const filter = new LimitTokenOffsetFilter(input, { maxStartOffset: 4 });
    expect(termsOf(filter)).toBe("a b");
    expect(filter.next()).toBeNull();
    expect(termsOf(filter)).toBe("a b");
  });

  test.each([
    [undefined, TOKENS[3]],
    [true, null],
  ])("with consumeAllTokens %s, the input goes on with %j", (consumeAllTokens, left) => {
    const input = tokenStreamOf(TOKENS);
    expect(termsOf(new LimitTokenOffsetFilter(input, { maxStartOffset: 4, consumeAllTokens }))).toBe("the fox");
    expect(input.next()).toEqual(left);
  });

  test("needs a stream and a limit from 0", () => {
    expect(() => new LimitTokenOffsetFilter(tokenStreamOf([]), { maxStartOffset: -1 })).toThrow(/maxStartOffset/);
    expect(() => new LimitTokenOffsetFilter([] as never, { maxStartOffset: 1 })).toThrow(/next\(\)/);
  });
});

describe("TokenSources", () => {
  const vectors = new Map([
    ["body", storedVector(TOKENS)],
    ["title", storedVector(standard.tokenStream("Two foxes"), { positions: false })],
    ["notes", storedVector(TOKENS, { offsets: false })],
  ]);
  const document = { get: (name: string) => vectors.get(name) ?? null };

  test("one document's vectors serve each field that has offsets, and no text is analysed", () => {
    const options = { vectors: document, text: "other words", analyzer: standard };
    expect([...TokenSources.getTokenStream("body", options)]).toEqual(TOKENS);
    expect(termsOf(TokenSources.getTokenStream("title", options))).toBe("two foxes");
  });

  test("the vector-only form gives null where the general form analyses", () => {
    for (const [name, given] of [
      ["notes", document],
      ["absent", document],
      ["body", null],
    ] as const) {
      expect(TokenSources.getTermVectorTokenStreamOrNull(name, given)).toBeNull();
      expect([...TokenSources.getTokenStream(name, { vectors: given, text: TEXT, analyzer: standard })]).toEqual(
        TOKENS,
      );
    }
    const limited = TokenSources.getTermVectorTokenStreamOrNull("body", document, { maxStartOffset: 4 });
    expect(termsOf(limited ?? [])).toBe("the fox");
  });

  test("both ways give identical tokens at every limit, even stacked and out of order", () => {
    const analyzer = createAnalyzer({
      tokenizer: "whitespace",
      filters: [
        { type: "wordDelimiter", catenateWords: true, catenateNumbers: true },
        { type: "synonyms", groups: [["tv", "television set", "box"]] },
      ],
    });
    const text = "a wi-fi television set for 1,500 or a tv";
    const stored = { get: () => storedVector(analyzer.tokenStream(text)) };
    for (let maxStartOffset = -1; maxStartOffset < text.length; maxStartOffset++) {
      expect([...TokenSources.getTokenStream("body", { text, analyzer, maxStartOffset })]).toStrictEqual([
        ...TokenSources.getTokenStream("body", { vectors: stored, maxStartOffset }),
      ]);
    }
  });

  test("says what to turn on when the tokens cannot be had", () => {
    for (const fallback of [{}, { text: TEXT }, { analyzer: standard }]) {
      expect(() => TokenSources.getTokenStream("notes", { vectors: document, ...fallback })).toThrow(
        failure("FIELD_OPTION_REQUIRED", /"notes".*offsets: true/),
      );
    }
  });
});
