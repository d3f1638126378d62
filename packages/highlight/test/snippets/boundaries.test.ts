import { describe, expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../../test/support/random.ts";
import { wordEdge } from "../../src/snippets/boundaries/edges.ts";
import type { SnippetBoundary } from "../../src/snippets/index.ts";
import { documentOf, filler, highlighterOf, shown, term } from "./support.ts";

const cut = (body: string, fragmentSize: number, boundary?: SnippetBoundary, word = "fox") =>
  shown(body, term(word), { fragmentSize, boundary })[0];

const STORY = "It rained all through the night. At dawn a fox crossed the yard. Nobody saw it go, not even the dog.";

describe("natural", () => {
  test("takes the edges of a sentence when they are near", () => {
    expect(cut(STORY, 45)).toBe("At dawn a [fox] crossed the yard.");
  });

  test("cuts at spaces when they are not", () => {
    expect(cut(STORY, 16)).toBe("a [fox] crossed");
    expect(cut("call some-long-name(x) fox other-long-name(y) now", 30)).toBe("[fox] other-long-name(y) now");
  });

  test("does not take an abbreviation for the end of a sentence", () => {
    const body = `${filler(20)}as we told Dr. Lee and J. Doe, a fox, e.g. Reynard, is sly ${filler(20)}`;
    expect(cut(body, 64)).toBe("we told Dr. Lee and J. Doe, a [fox], e.g. Reynard, is sly lorem");
  });

  test("takes a blank line for one, but not a single line end", () => {
    expect(cut(`${filler(20)}\r\n\r\nthe red\nfox ran far away\n\n${filler(20)}`, 40)).toBe(
      "the red\n[fox] ran far away",
    );
  });

  test("keeps a closing quote with its sentence", () => {
    expect(cut(`${filler(20)}"Run." "A fox is in the yard!" Then ${filler(20)}`, 34)).toBe('"A [fox] is in the yard!"');
  });

  test("cuts text without spaces between its words", () => {
    expect(cut(`${"alpha/".repeat(30)}fox${"/omega".repeat(30)}`, 25)).toBe("/alpha/[fox]/omega/omega/");
    const japanese = "今日は朝から雨が降っていました。庭に狐が来ました。誰もそれを見ていませんでした。";
    expect(cut(japanese, 12, undefined, "狐")).toBe("庭に[狐]が来ました。");
  });

  test("completes a word of which only a part matched", () => {
    const trigrams = { tokenizer: { type: "ngram", min: 3, max: 3 } } as const;
    expect(shown("two outfoxed hens", term("fox"), { fragmentSize: 4 }, trigrams)).toEqual(["out[fox]ed"]);
  });

  test("gives up on a word that has no end", () => {
    const trigrams = { tokenizer: { type: "ngram", min: 3, max: 3 } } as const;
    const body = `${"a".repeat(2000)}fox${"b".repeat(2000)}`;
    expect(shown(body, term("fox"), { fragmentSize: 9 }, trigrams)).toEqual(["aaa[fox]bbb"]);
  });

  test("keeps flags whole in a long row that is read in slices", () => {
    const body = `${"🇩🇪".repeat(500)}fox${"🇫🇷".repeat(500)}`;
    const document = documentOf({ body }, "standard", (text) => ({
      length: text.length,
      slice: (start, end) => text.slice(start, end),
    }));
    for (let fragmentSize = 20; fragmentSize < 36; fragmentSize++) {
      const [{ marked }] = highlighterOf(term("fox"), { fragmentSize }).highlight(document).body;
      expect(marked).toMatch(/^(🇩🇪)+<mark>fox<\/mark>(🇫🇷)+$/u);
    }
  });
});

describe("simple", () => {
  const body = "one two; three four fox five six; seven eight";

  test("widens to the given characters", () => {
    expect(cut(body, 10, { type: "simple", chars: ";" })).toBe("three four [fox] five six;");
    expect(cut(body, 10, "simple")).toBe("four [fox] five");
  });

  test("settles for a word beyond maxScan", () => {
    expect(cut(body, 14, { type: "simple", chars: ";", maxScan: 1 })).toBe("four [fox] five");
  });
});

describe("whole units", () => {
  test("sentence", () => {
    expect(cut(STORY, 5, "sentence")).toBe("At dawn a [fox] crossed the yard.");
    expect(cut(STORY, 80, "sentence")).toBe("At dawn a [fox] crossed the yard. Nobody saw it go, not even the dog.");
    expect(cut("No.\n\nA wrapped\nline with a fox\nin it. Yes.", 5, "sentence")).toBe(
      "A wrapped\nline with a [fox]\nin it.",
    );
  });

  test("a passage that already starts at an edge stays there", () => {
    expect(cut("раз один fox два три", 13, "word")).toBe("один [fox] два");
  });

  test("sentence follows the locale", () => {
    const greek = "Πού είναι; Η fox είναι εδώ. Ναι.";
    expect(cut(greek, 5, { type: "sentence", locale: "el" })).toBe("Η [fox] είναι εδώ.");
    expect(cut(greek, 5, "sentence")).toBe("Πού είναι; Η [fox] είναι εδώ.");
  });

  test("a sentence that has no end is cut between words", () => {
    expect(cut(`${filler(500)}fox ${filler(500)}`, 16, "sentence")).toBe("amet [fox] lorem");
  });

  test("line", () => {
    expect(cut("first line\r\n  a fox in here\r\nlast line", 5, "line")).toBe("  a [fox] in here");
  });

  test("word", () => {
    expect(cut("we can't-fox-1,500 times", 15, "word")).toBe("can't-[fox]-1,500");
    expect(cut("we can't-fox-1,500 times", 9, "word")).toBe("-[fox]-");
  });

  test("character", () => {
    expect(cut("abcdef fox ghijkl", 9, "character")).toBe("ef [fox] gh");
    expect(cut("👩‍👩‍👧 fox e\u0301e\u0301e\u0301", 9, "character")).toBe("[fox] e\u0301e\u0301");
  });

  test("the rules for ASCII words agree with ICU", () => {
    const random = new Random(SEED);
    const segmenter = new Intl.Segmenter("en", { granularity: "word" });
    for (let round = 0; round < rounds(300); round++) {
      // No colon, over which ICU departs from UAX #29, and no spaces, whose runs are trimmed anyway.
      const text = random.list(1, 12, () => random.pick([..."aaB11_.,;'-/\"\r\n"])).join("");
      const edges = Array.from(text, (_, at) => at).filter((at) => wordEdge(text, at, at, "en") === at);
      expect(edges, JSON.stringify(text)).toEqual(Array.from(segmenter.segment(text), ({ index }) => index));
    }
  });
});
