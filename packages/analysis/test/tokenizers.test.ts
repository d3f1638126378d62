import { LIMITS } from "@limn/base";
import { describe, expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { WordScanner } from "../src/tokenizers/word-scanner.ts";
import { nextCodePoint } from "../src/unicode/fold.ts";
import { ALPHABET, layout, spelling, terms, tokens } from "./support/samples.ts";

describe("standard", () => {
  test.each([
    ["The quick-brown FOX.", "the quick brown fox"],
    ["can't U.S.A. 1,500.25 a,b 1:2 a:b v1.x", "can't u.s.a 1,500.25 a b 1 2 a:b v1 x"],
    ["__proto__ ___ snake_case", "__proto__ snake_case"],
    ["図書館で読むカタカナ 한국어", "図 書 館 で 読 む カタカナ 한국어"],
    ["ภาษาไทย ง่าย", "ภาษาไทย ง่าย"],
    ["צה\"ל ג'", "צה\"ל ג'"],
    ["hi👋🏽👨‍👩‍👧🇳🇿🇫🇷 #️⃣ # *", "hi 👋🏽 👨‍👩‍👧 🇳🇿 🇫🇷 #️⃣"],
    ["İSTANBUL ΟΔΟΣ Crème 𐐀", "istanbul οδοσ crème 𐐨"],
    ["a\ud800b\udc00 c\ud83d", "a b c"],
  ])("%s", (text, expected) => {
    expect(terms("standard", text).join(" ")).toBe(expected);
  });

  test("cuts a long word every 255 units, and never inside a surrogate pair", () => {
    expect(terms("standard", "a".repeat(600)).map((term) => term.length)).toEqual([255, 255, 90]);
    expect(terms("standard", "𝐀".repeat(200)).map((term) => term.length)).toEqual([254, 146]);
  });

  test("the ASCII path and the skipping of barren runs change nothing", () => {
    const random = new Random(SEED);
    const scanner = new WordScanner();
    for (let round = 0; round < rounds(3000); round++) {
      const few = random.list(2, 7, () => random.pick(random.chance(0.6) ? ALPHABET.slice(0, 15) : ALPHABET));
      const text = random
        .list(1, 12, () => random.pick(few).repeat(random.chance(0.02) ? random.int(250, 260) : 1))
        .join("");
      const expected = [];
      for (let start = 0; start < text.length; ) {
        scanner.reset();
        const end = scanner.scan(text, start);
        if (end > start) expected.push({ term: text.slice(start, end), position: expected.length, start, end });
        start = end > start ? end : nextCodePoint(text, start);
      }
      expect(tokens({ tokenizer: "standard" }, text), JSON.stringify(text)).toEqual(expected);
    }
  });

  test.each(["_", "\u200d", "_\u200d", "_\u0301"])("a million of %j cost no later word", (filler) => {
    expect(terms("general", `${filler.repeat(1e6)} end`)).toEqual(["end"]);
  });
});

describe("whitespace and keyword", () => {
  test("whitespace splits at any space and keeps all else", () => {
    expect(terms("whitespace", " C++\tA.b,\u00a0é\u3000x\r\n")).toEqual(["C++", "A.b,", "é", "x"]);
  });

  test("keyword keeps the whole text", () => {
    expect(layout("keyword", " New York ")).toEqual(["0  New York = New York "]);
    expect(terms("keyword", "")).toEqual([]);
  });

  test("a token above the limit in bytes leaves a gap, in documents and queries", () => {
    for (const blob of ["x".repeat(LIMITS.termBytes + 1), "é".repeat(LIMITS.termBytes / 2 + 1)]) {
      expect(layout("whitespace", `a ${blob} b`)).toEqual(["0 a=a", "2 b=b"]);
      expect(spelling("whitespace", `a ${blob} b`)).toEqual(["a", "+b"]);
      expect(terms("keyword", blob)).toEqual([]);
    }
    expect(terms("keyword", "x".repeat(LIMITS.termBytes))).toHaveLength(1);
  });

  test("so does one that a filter lengthens past the limit", () => {
    const text = `a ${"ﷺ".repeat(2000)} b`;
    for (const filters of [["folding"], ["possessive", "folding"]] as const) {
      expect(layout({ tokenizer: "whitespace", filters }, text)).toEqual(["0 a=a", "2 b=b"]);
      expect(spelling({ tokenizer: "whitespace", filters }, text)).toEqual(["a", "+b"]);
    }
  });
});

describe("ngram", () => {
  const grams = { tokenizer: { type: "ngram", min: 2, max: 3 }, filters: ["folding"] } as const;

  test("grams with one start share a position", () => {
    expect(layout(grams, "A😀c d")).toEqual([
      "0 a😀=A😀",
      "0 a😀c=A😀c",
      "1 😀c=😀c",
      "1 😀c =😀c ",
      "2 c =c ",
      "2 c d=c d",
      "3  d= d",
    ]);
  });

  test("a query is one path of its longest grams", () => {
    expect(spelling(grams, "Plane")).toEqual(["pla lan ane"]);
    expect(spelling(grams, "pl")).toEqual(["pl"]);
    expect(spelling(grams, "p")).toEqual([]);
  });

  test("an accent gives the same grams whether or not it is composed", () => {
    expect(terms(grams, "cre\u0300me")).toEqual(terms(grams, "crème"));
    expect(spelling(grams, "e\u0300m")).toEqual(["em"]);
  });
});

describe("edgeNgram", () => {
  const edges = { tokenizer: { type: "edgeNgram", min: 2, max: 4 }, filters: ["lowercase"] } as const;

  test("gives the beginnings of each word, and a short word whole", () => {
    expect(layout(edges, "A Planet")).toEqual(["0 a=A", "1 pl=Pl", "1 pla=Pla", "1 plan=Plan"]);
  });

  test("a query word is only cut to the longest gram", () => {
    expect(spelling(edges, "pla planetary")).toEqual(["pla", "plan"]);
  });
});
