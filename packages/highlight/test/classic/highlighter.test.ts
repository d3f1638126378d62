import { createAnalyzer, tokenStreamOf } from "@limn/analysis";
import { describe, expect, test } from "vitest";
import {
  DefaultEncoder,
  Highlighter,
  type HighlighterOptions,
  NullFragmenter,
  QueryScorer,
  QueryTermScorer,
  type Scorer,
  SimpleFragmenter,
  SimpleHTMLFormatter,
  type TokenGroup,
  TokenStreamFromTermVector,
  WeightedTerm,
} from "../../src/public.ts";
import { failure, marked, phrase, standard, storedVector, term, token } from "./support.ts";

const anyOf = (...words: string[]) => new QueryTermScorer(words.map((word) => new WeightedTerm(1, word)));

describe("choosing fragments", () => {
  // Cut into: "fox aaa" " bbb ccc" " ddd fox" " dog fox" " eee fff" " dog."
  const text = "fox aaa bbb ccc ddd fox dog fox eee fff dog.";
  let asked = 0;
  const fragmenter = {
    start: () => {
      asked = 0;
    },
    isNewFragment: () => ++asked % 2 === 0,
  };
  const highlighter = new Highlighter({ scorer: anyOf("fox", "dog"), fragmenter });

  test("the best fragment has the most distinct terms", () => {
    expect(highlighter.getBestFragment(standard, text)).toBe(" <B>dog</B> <B>fox</B>");
  });

  test("unmerged fragments come best first, then in text order, with scores and offsets", () => {
    expect(highlighter.getBestTextFragments(standard, text, { merge: false, maxFragments: 5 })).toEqual([
      { text: " <B>dog</B> <B>fox</B>", score: 2, start: 23, end: 31 },
      { text: "<B>fox</B> aaa", score: 1, start: 0, end: 7 },
      { text: " ddd <B>fox</B>", score: 1, start: 15, end: 23 },
      { text: " <B>dog</B>.", score: 1, start: 39, end: 44 },
      { text: " bbb ccc", score: 0, start: 7, end: 15 },
    ]);
  });

  test("neighbours merge, and keep the higher score", () => {
    expect(highlighter.getBestTextFragments(standard, text, { merge: true, maxFragments: 3 })).toEqual([
      { text: " ddd <B>fox</B> <B>dog</B> <B>fox</B>", score: 2, start: 15, end: 31 },
      { text: "<B>fox</B> aaa", score: 1, start: 0, end: 7 },
    ]);
  });

  test("fragments come as a list, or joined", () => {
    const list = [" ddd <B>fox</B> <B>dog</B> <B>fox</B>", "<B>fox</B> aaa"];
    expect(highlighter.getBestFragments(standard, text, { maxFragments: 3 })).toEqual(list);
    expect(highlighter.getBestFragments(standard, text, { maxFragments: 3, separator: "..." })).toBe(list.join("..."));
    expect(highlighter.getBestFragments(standard, text, { maxFragments: 3, separator: "" })).toBe(list.join(""));
  });

  test.each(["", " ... ", "nothing here"])("%j gives nothing", (other) => {
    expect(highlighter.getBestFragment(standard, other)).toBeNull();
    expect(highlighter.getBestFragments(standard, other)).toEqual([]);
    expect(highlighter.getBestFragments(standard, other, { separator: "..." })).toBe("");
  });

  test("an analyzer, a stream, a used stream, a vector and an array serve alike", () => {
    const stream = standard.tokenStream(text);
    const sources = [stream, stream, new TokenStreamFromTermVector(storedVector(stream)), [...stream]];
    const scorer = new QueryScorer(phrase("fox dog"));
    for (const source of [standard, ...sources]) {
      expect(marked(scorer, text, source)).toBe("fox aaa bbb ccc ddd [fox] [dog] fox eee fff dog.");
    }
  });
});

describe("maxDocCharsToAnalyze", () => {
  const whole = (scorer: Scorer, text: string, maxDocCharsToAnalyze?: number) =>
    new Highlighter({ scorer, fragmenter: new NullFragmenter(), maxDocCharsToAnalyze }).getBestFragment(standard, text);

  test("is 51,200 unless set", () => {
    expect(whole(anyOf("fox"), `${" ".repeat(51_199)}fox`)).toMatch(/<B>fox<\/B>$/);
    expect(whole(anyOf("fox"), `${" ".repeat(51_200)}fox`)).toBeNull();
    expect(whole(anyOf("fox"), `${" ".repeat(99_000)}fox`, Infinity)).toMatch(/<B>fox<\/B>$/);
  });

  test("ends the text with the last token that starts before it, unless all the text fits", () => {
    expect(whole(anyOf("fox"), "fox runs, fox.", 5)).toBe("<B>fox</B> runs");
    expect(whole(anyOf("fox"), "fox runs, fox.", 14)).toBe("<B>fox</B> runs, <B>fox</B>.");
  });

  test("a phrase that straddles it is marked as far as it is shown", () => {
    expect(whole(new QueryScorer(phrase("red fox")), "a red fox", 3)).toBe("a <B>red</B>");
  });

  test("an endless stream is not read to its end", () => {
    let position = 0;
    const endless = Object.assign(tokenStreamOf([]), {
      next: () => token("a", position, position * 2, position++ * 2 + 1),
      reset: () => {
        position = 0;
      },
    });
    const highlighter = new Highlighter({ scorer: new QueryScorer(phrase("a a")), maxDocCharsToAnalyze: 4 });
    expect(highlighter.getBestFragment(endless, "a a a a")).toBe("<B>a</B> <B>a</B>");
  });
});

describe("tokens that overlap or step back", () => {
  const parts = createAnalyzer({
    tokenizer: "whitespace",
    filters: [{ type: "wordDelimiter", catenateWords: true, catenateNumbers: true }, "lowercase"],
  });

  test.each([
    [["1500"], "test 1,500 this", "test <b>1,500</b> this"],
    [["500"], "test 1,500 this", "test 1,<b>500</b> this"],
    [["1"], "test 1,500 this", "test <b>1</b>,500 this"],
    [["wi", "fi"], "a Wi-Fi hub", "a <b>Wi-Fi</b> hub"],
    [["wifi", "fi"], "a Wi-Fi hub", "a <b>Wi-Fi</b> hub"],
  ])("%j on %j", (words, text, expected) => {
    const highlighter = new Highlighter({ scorer: anyOf(...words), formatter: new SimpleHTMLFormatter("<b>", "</b>") });
    expect(highlighter.getBestFragment(parts, text)).toBe(expected);
  });

  test("a token may reach back over earlier ones", () => {
    const tokens = [token("1", 0, 5, 6), token("500", 1, 7, 10), token("1500", 1, 5, 10), token("test", 2, 0, 4)];
    expect(marked(anyOf("1500", "test"), "test 1,500 this", tokens)).toBe("[test] [1,500] this");
  });

  test("a chain of n-grams is cut into fragments, and marked only where it matches", () => {
    const bigrams = createAnalyzer({ tokenizer: { type: "ngram", min: 2, max: 2 } });
    expect(marked(anyOf("ab", "fg"), "xabcdefgx", bigrams)).toBe("x[ab]cde[fg]x");
    const best = new Highlighter({ scorer: anyOf("ab") }).getBestFragment(
      bigrams,
      `${"x".repeat(920)}ab${"y".repeat(900)}`,
    );
    expect(best).toMatch(/^x{1,150}<B>ab<\/B>y{1,150}$/);
  });

  test("a match is found under any number of stacked tokens", () => {
    const stack = Array.from({ length: 200 }, (_, index) => token(`t${index}`, 0, 0, 3));
    expect(marked(anyOf("t99"), "abc d", stack)).toBe("[abc] d");
  });

  test("a cut never falls within a token whose first part matched", () => {
    const highlighter = new Highlighter({ scorer: anyOf("1"), fragmenter: new SimpleFragmenter(8) });
    expect(highlighter.getBestFragment(parts, "1,500 this")).toBe("<B>1</B>,500");
  });
});

describe("parts of your own", () => {
  test("a formatter sees every group, already encoded", () => {
    const groups: TokenGroup[] = [];
    const tokens = [token("a", 0, 0, 1), token("bc", 1, 2, 5), token("c", 2, 4, 5)];
    const highlighter = new Highlighter({
      scorer: new QueryScorer(term("c", 2)),
      encoder: { encodeText: (text) => text.toUpperCase() },
      formatter: {
        highlightTerm(text, group) {
          groups.push(group);
          return `(x${text})`;
        },
      },
    });
    expect(highlighter.getBestFragment(tokens, "a b-c d")).toBe("(xA) B-(xC) D");
    expect(groups).toEqual([
      { tokens: [tokens[0]], scores: [0], totalScore: 0, start: 0, end: 1 },
      { tokens: tokens.slice(1), scores: [0, 2], totalScore: 2, start: 4, end: 5 },
    ]);
  });

  test("a scorer may replace the stream, and is told where each fragment starts", () => {
    const starts: number[] = [];
    const scorer: Scorer = {
      init: (tokens) => tokenStreamOf([...tokens].filter((one) => one.term !== "skipped")),
      startFragment: (start) => starts.push(start),
      getTokenScore: (one) => (one.term.length > 3 ? 1 : 0),
      getFragmentScore: () => starts.length,
    };
    const highlighter = new Highlighter({ scorer, fragmenter: new SimpleFragmenter(10) });
    expect(highlighter.getBestFragment(standard, "long skipped words")).toBe(" skipped <B>words</B>");
    expect(starts).toEqual([0, 4]);
  });

  test("text is escaped unless DefaultEncoder is chosen", () => {
    const text = `<i>fox</i> & "it's"`;
    const best = (options: Partial<HighlighterOptions>) =>
      new Highlighter({ scorer: anyOf("fox"), ...options }).getBestFragment(standard, text);
    expect(best({})).toBe("&lt;i&gt;<B>fox</B>&lt;&#x2F;i&gt; &amp; &quot;it&#x27;s&quot;");
    expect(best({ encoder: new DefaultEncoder() })).toBe(`<i><B>fox</B></i> & "it's"`);
  });
});

describe("misuse", () => {
  const highlighter = new Highlighter({ scorer: anyOf("fox") });

  test.each([
    [0, 4],
    [4, 4],
    [2, 1],
    [-2, 1],
    [Number.NaN, 1],
  ])("offsets %d to %d are no part of three characters", (start, end) => {
    expect(() => highlighter.getBestFragment([token("cat", 0, start, end)], "cat")).toThrow(
      failure("INVALID_OFFSETS", /"cat".*length 3/),
    );
  });

  test("a vector without offsets names the field option", () => {
    const stream = new TokenStreamFromTermVector(storedVector(standard.tokenStream("fox"), { offsets: false }));
    expect(() => highlighter.getBestFragment(stream, "fox")).toThrow(failure("INVALID_OFFSETS", /offsets: true/));
  });

  test.each([
    [/scorer/, () => new Highlighter(undefined as never)],
    [/scorer/, () => new Highlighter(anyOf("fox") as never)],
    [/encoder/, () => new Highlighter({ scorer: anyOf(), encoder: DefaultEncoder as never })],
    [/maxDocCharsToAnalyze/, () => new Highlighter({ scorer: anyOf(), maxDocCharsToAnalyze: -1 })],
    [/maxFragments/, () => highlighter.getBestFragments(standard, "fox", { maxFragments: 0 })],
    [/maxFragments/, () => highlighter.getBestFragments(standard, "fox", 3 as never)],
    [/token stream/, () => highlighter.getBestFragment(null as never, "fox")],
    [/text/, () => highlighter.getBestFragment(standard, ["fox"] as never)],
  ])("a wrong argument is named: %s", (name, call) => {
    expect(call).toThrow(failure("INVALID_ARGUMENT", name));
  });
});
