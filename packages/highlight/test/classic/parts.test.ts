import { describe, expect, test } from "vitest";
import {
  type Formatter,
  type Fragmenter,
  GradientFormatter,
  Highlighter,
  NullFragmenter,
  QueryScorer,
  SimpleFragmenter,
  SimpleHTMLEncoder,
  SimpleHTMLFormatter,
  SimpleSpanFragmenter,
  SpanGradientFormatter,
} from "../../src/public.ts";
import { failure, phrase, standard } from "./support.ts";

describe("fragmenters", () => {
  const scorer = new QueryScorer(phrase("cc dd ee"));
  const TEXT = "aa bb cc dd ee ff gg hh";

  function cuts(fragmenter: Fragmenter, text = TEXT, using = scorer) {
    const highlighter = new Highlighter({ scorer: using, fragmenter, formatter: new SimpleHTMLFormatter("", "") });
    const all = highlighter.getBestTextFragments(standard, text, { merge: false, maxFragments: Infinity });
    return all
      .sort((a, b) => a.start - b.start)
      .map((fragment) => fragment.text)
      .join("|");
  }

  test("NullFragmenter never cuts", () => {
    expect(cuts(new NullFragmenter(), TEXT.repeat(20))).toBe(TEXT.repeat(20));
  });

  test("SimpleFragmenter cuts before the token that reaches each multiple, afresh for each text", () => {
    const fragmenter = new SimpleFragmenter(7);
    for (let run = 0; run < 2; run++) expect(cuts(fragmenter)).toBe("aa bb| cc dd| ee ff gg| hh");
  });

  test("SimpleSpanFragmenter holds a phrase from its second word, and leaves no short tail", () => {
    const fragmenter = new SimpleSpanFragmenter(scorer, 7);
    for (let run = 0; run < 2; run++) expect(cuts(fragmenter)).toBe("aa bb| cc dd ee ff| gg hh");
    expect(cuts(new SimpleSpanFragmenter(scorer, 10))).toBe("aa bb cc| dd ee ff gg hh");
  });

  test("with wholeSpans, no size cuts a phrase, even a sloppy one", () => {
    const sloppy = new QueryScorer(phrase("cc ee", 1));
    for (let size = 1; size < TEXT.length; size++) {
      for (const using of [scorer, sloppy]) {
        expect(cuts(new SimpleSpanFragmenter(using, size, { wholeSpans: true }), TEXT, using)).toContain("cc dd ee");
      }
    }
    expect(cuts(new SimpleSpanFragmenter(scorer, 1, { wholeSpans: true }))).toBe("aa| bb| cc dd ee| ff| gg| hh");
  });

  test("the size is 100 unless given, and must be a whole number", () => {
    expect([new SimpleFragmenter().fragmentSize, new SimpleSpanFragmenter(scorer).fragmentSize]).toEqual([100, 100]);
    expect(() => new SimpleFragmenter(0)).toThrow(failure("INVALID_ARGUMENT", /fragmentSize/));
    expect(() => new SimpleSpanFragmenter(100 as never)).toThrow(failure("INVALID_ARGUMENT", /scorer/));
  });
});

describe("formatters", () => {
  const format = (formatter: Formatter, totalScore: number) =>
    formatter.highlightTerm("x", { tokens: [], scores: [], totalScore, start: 0, end: 1 });
  const foreground = { maxScore: 2, minForegroundColor: "#000000", maxForegroundColor: "#ff8000" };
  const background = { maxScore: 2, minBackgroundColor: "#FFFFFF", maxBackgroundColor: "#FF0000" };

  test("what does not score is left alone", () => {
    const all = [new SimpleHTMLFormatter(), new GradientFormatter(foreground), new SpanGradientFormatter(foreground)];
    expect(all.map((formatter) => format(formatter, 0))).toEqual(["x", "x", "x"]);
  });

  test("SimpleHTMLFormatter writes its tags", () => {
    expect(format(new SimpleHTMLFormatter(), 0.1)).toBe("<B>x</B>");
    expect(format(new SimpleHTMLFormatter("<em>", "</em>"), 1)).toBe("<em>x</em>");
  });

  test("a gradient runs from min to max, up or down, and stops at maxScore", () => {
    expect(format(new GradientFormatter(foreground), 1)).toBe('<font color="#7F4000" >x</font>');
    expect(format(new GradientFormatter(foreground), 9)).toBe('<font color="#FF8000" >x</font>');
    expect(format(new GradientFormatter(background), 2)).toBe('<font bgcolor="#FF0000" >x</font>');
    expect(format(new SpanGradientFormatter({ ...foreground, ...background }), 0.5)).toBe(
      '<span style="color: #3F2000; background: #FFC0C0; ">x</span>',
    );
  });

  test.each([
    [{ ...foreground, maxForegroundColor: '"><script>' }, /maxForegroundColor/],
    [{ maxScore: 1, maxBackgroundColor: "#000000" }, /minBackgroundColor/],
    [{ ...foreground, maxScore: Number.NaN }, /maxScore/],
  ])("%j is refused", (options, name) => {
    expect(() => new GradientFormatter(options)).toThrow(failure("INVALID_ARGUMENT", name));
    expect(() => new SpanGradientFormatter(options)).toThrow(failure("INVALID_ARGUMENT", name));
  });
});

test("SimpleHTMLEncoder escapes six characters, entities included, and leaves all others", () => {
  expect(new SimpleHTMLEncoder().encodeText(`"&<>'/ &#39; é😀`)).toBe("&quot;&amp;&lt;&gt;&#x27;&#x2F; &amp;#39; é😀");
});
