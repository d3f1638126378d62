import { describe, expect, test, vi } from "vitest";
import { Random, rounds, SEED } from "../../../../test/support/random.ts";
import { TournamentTree } from "../../src/snippets/passages/passage-finder.ts";
import { anyOf, BRACKETS, documentOf, filler, highlighterOf, phrase, shown, term } from "./support.ts";

const apart = (...stretches: string[]) => `${filler(40)}${stretches.join(` ${filler(40)}`)} ${filler(40)}`;
const marksOf = (snippets: string[]) => snippets.map((snippet) => snippet.match(/\[.*?\]/g)?.join(""));

describe("the best snippet", () => {
  test("has the most distinct words, not the most matches", () => {
    const body = apart("fox fox fox fox", "fox and dog");
    expect(marksOf(shown(body, anyOf("fox", "dog")))).toEqual(["[fox][dog]"]);
    expect(marksOf(shown(body, anyOf("fox", "dog"), { fragmentList: "simple" }))).toEqual(["[fox][fox][fox][fox]"]);
  });

  test("has the rarest word", () => {
    const frequency = (_: string, word: string) => (word === "okapi" ? 2 : 900);
    const highlighter = highlighterOf(anyOf("fox", "dog", "okapi"), BRACKETS, ["body"], frequency);
    const { body } = highlighter.highlight(documentOf({ body: apart("fox dog fox dog", "okapi") }));
    expect(marksOf([body[0].marked])).toEqual(["[okapi]"]);
  });

  test("follows boosts, and still shows a clause whose boost is 0", () => {
    const query = anyOf({ ...term("owl"), boost: 0 }, "fox", { ...term("dog"), boost: 3 });
    expect(marksOf(shown(apart("owl", "fox", "dog"), query, { snippets: 5 }))).toEqual(["[dog]", "[fox]", "[owl]"]);
  });

  test("has a phrase rather than a word", () => {
    expect(marksOf(shown(apart("owl", "red fox"), anyOf("owl", phrase("red fox"))))).toEqual(["[red fox]"]);
  });

  test("has the words in the order in which they were typed", () => {
    expect(shown(apart("fox is red, red", "red fox"), anyOf("red", "fox"))[0]).toContain("[red] [fox]");
  });

  test("has all the words of a sloppy phrase", () => {
    const body = apart(`red ${filler(15)}fox`);
    expect(marksOf(shown(body, phrase("red fox", 20)))).toEqual(["[red][fox]"]);
  });

  test("has the most distinct words of a pattern", () => {
    const body = apart("cart cart cart", "cart carton");
    expect(marksOf(shown(body, { type: "prefix", field: "body", prefix: "car" }))).toEqual(["[cart][carton]"]);
  });

  test("is the earliest of equals, with its match in the middle", () => {
    const [snippet] = highlighterOf(term("fox"), {}).highlight(documentOf({ body: apart("fox", "fox") })).body;
    const [{ start, end }] = snippet.matches;
    expect(start).toBe(filler(40).length);
    expect(Math.abs(start - snippet.start - (snippet.end - end))).toBeLessThan(12);
    expect(snippet.end - snippet.start).toBeGreaterThan(90);
  });

  test("takes its context from one side when the other has none", () => {
    expect(shown(`${filler(40)}fox`, term("fox"), { fragmentSize: 30 })).toEqual(["lorem ipsum dolor sit amet [fox]"]);
    expect(shown(`fox ${filler(40)}`, term("fox"), { fragmentSize: 30 })).toEqual(["[fox] lorem ipsum dolor sit amet"]);
  });

  test("holds a whole phrase that is longer than the size", () => {
    expect(shown("a quick brown fox ran", phrase("quick brown fox"), { fragmentSize: 5 })).toEqual([
      "[quick brown fox]",
    ]);
  });
});

describe("several snippets", () => {
  const body = apart("fox", "fox dog owl", "fox dog");
  const query = anyOf("fox", "dog", "owl");

  test("come best first, or in text order", () => {
    expect(marksOf(shown(body, query, { snippets: 9 }))).toEqual(["[fox][dog][owl]", "[fox][dog]", "[fox]"]);
    expect(marksOf(shown(body, query, { snippets: 9, order: "text" }))).toEqual([
      "[fox]",
      "[fox][dog][owl]",
      "[fox][dog]",
    ]);
  });

  test("are the best ones even in text order", () => {
    expect(marksOf(shown(body, query, { snippets: 2, order: "text" }))).toEqual(["[fox][dog][owl]", "[fox][dog]"]);
  });

  describe("show each clause before they repeat one", () => {
    const boosted = anyOf("owl", { ...term("dog"), boost: 2 }, { ...term("fox"), boost: 9 });
    const stretches = ["fox", "owl", "fox", "dog", "fox"];

    test.each([
      ["one value", apart(...stretches)],
      ["an array", stretches.map((stretch) => apart(stretch))],
    ])("in %s, heaviest first", (_, value) => {
      const marks = (options) => marksOf(shown(value, boosted, options));
      expect(marks({ snippets: 2 })).toEqual(["[fox]", "[dog]"]);
      expect(marks({ snippets: 3 })).toEqual(["[fox]", "[dog]", "[owl]"]);
      expect(marks({ snippets: 4 })).toEqual(["[fox]", "[fox]", "[dog]", "[owl]"]);
    });

    test("in each item that preserveMulti returns", () => {
      const items = [apart("fox", "fox", "owl"), apart("fox", "fox", "dog")];
      const snippets = shown(items, boosted, { snippets: 2, preserveMulti: true });
      expect(marksOf(snippets)).toEqual(["[fox]", "[owl]", "[fox]", "[dog]"]);
    });

    test("in the best passage that has it", () => {
      const value = apart("fox dog", "fox dog", "owl", "dog and owl");
      expect(marksOf(shown(value, boosted, { snippets: 2 }))).toEqual(["[fox][dog]", "[dog][owl]"]);
    });

    test("and count one that lies inside another's mark as shown", () => {
      const value = apart("red fox", "fox", "red fox");
      const snippets = shown(value, anyOf(phrase("red fox"), "fox"), { snippets: 2 });
      expect(marksOf(snippets)).toEqual(["[red fox]", "[red fox]"]);
    });
  });

  test("give way to the whole value", () => {
    const whole = body.replace(/fox|dog|owl/g, "[$&]");
    expect(shown(body, query, { snippets: 9, fragmentSize: 0 })).toEqual([whole]);
    expect(shown(body, query, { snippets: 9, fragmentList: "single" })).toEqual([whole]);
  });
});

describe("cost", () => {
  test("frequencies are asked for once, and only when there is a choice", () => {
    const frequency = vi.fn(() => 1);
    const highlighter = highlighterOf(anyOf("fox", "dog"), {}, ["body"], frequency);
    highlighter.highlight(documentOf({ body: apart("fox", "fox") }));
    highlighter.highlight(documentOf({ body: apart("fox and dog") }));
    expect(frequency).not.toHaveBeenCalled();
    highlighter.highlight(documentOf({ body: apart("fox", "dog", "fox") }));
    highlighter.highlight(documentOf({ body: apart("dog", "fox") }));
    expect(frequency.mock.calls).toEqual([
      ["body", "fox", false],
      ["body", "dog", false],
    ]);
  });

  test("text is read once for each snippet, and only near it", () => {
    const reads: number[] = [];
    const document = documentOf({ body: `${filler(100)}fox `.repeat(300) }, "standard", (text) => ({
      length: text.length,
      slice(start, end) {
        reads.push(end - start);
        return text.slice(start, end);
      },
    }));
    expect(highlighterOf(term("fox"), { snippets: 3 }).highlight(document).body).toHaveLength(3);
    expect(reads).toHaveLength(3);
    expect(Math.max(...reads)).toBeLessThan(1000);
  });

  test("ASCII text never needs ICU", () => {
    const segment = vi.spyOn(Intl.Segmenter.prototype, "segment");
    const random = new Random(SEED);
    const pieces = ["fox", " ", "\r\n", ". ", "a/b-c".repeat(9), "It's", "\r\n\r\n", "x".repeat(700), "-"];
    for (let round = 0; round < 200; round++) {
      const body = random.list(5, 60, () => random.pick(pieces)).join("");
      shown(body, term("fox"), { snippets: 5, fragmentSize: random.int(1, 100) });
    }
    expect(segment).not.toHaveBeenCalled();
    shown("สวัสดีครับ".repeat(9).concat("fox"), term("fox"), { fragmentSize: 20 });
    expect(segment).toHaveBeenCalled();
    segment.mockRestore();
  });
});

test("a tournament agrees with a scan for the first of the highest", () => {
  const random = new Random(SEED);
  for (let round = 0; round < rounds(300); round++) {
    const scores = random.list(1, 40, () => random.int(0, 9));
    const tournament = new TournamentTree(scores);
    for (let change = 0; change < 10; change++) {
      expect(tournament.best).toBe(scores.indexOf(Math.max(...scores)));
      const from = random.int(0, scores.length - 1);
      const to = random.int(from + 1, scores.length);
      for (let index = from; index < to; index++) scores[index] = random.int(0, 9);
      tournament.replay(from, to);
    }
  }
});
