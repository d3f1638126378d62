import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCases } from "../../../test/support/conformance.ts";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { createAnalyzer } from "../src/index.ts";
import { limnTokens, luceneTokens } from "./support/lucene.ts";
import { ALPHABET } from "./support/samples.ts";

/** The texts whose terms, positions or offsets differ between Lucene's analyzer of this name and Limn's. */
function disagreements(name: string, texts: string[]): string[] {
  const analyzer = createAnalyzer(name);
  const expected = luceneTokens(name, texts);
  expect(expected).toHaveLength(texts.length);
  return texts.filter((text, index) => limnTokens(analyzer, text).join("\t") !== expected[index].join("\t"));
}

test("standard agrees with Lucene on random mixtures of character classes, short and past 255 units", () => {
  const random = new Random(SEED);
  const short = Array.from({ length: rounds(20_000) }, () => {
    const few = random.list(2, 6, () => random.pick(ALPHABET));
    return random.list(1, 9, () => random.pick(few)).join("");
  });
  const run = () =>
    random.pick([...ALPHABET, "a."]).repeat(random.pick([1, 1, 2, 126, 127, 128, 253, 254, 255, 256, 600]));
  const long = Array.from({ length: rounds(1500) }, () => random.list(1, 5, run).join(""));
  expect(disagreements("standard", [...short, ...long])).toEqual([]);
});

/** Debian's Lucene has the tables of Unicode 9. Later versions gave these another word-break value. */
const RECLASSIFIED =
  /[\u02c2-\u02ff\u055a-\u055f\u058a\u1cf2\u1cf3\ua708-\ua721\ua789\ua78a\uab5b]|\u{111c9}|\p{Emoji_Modifier}/u;

test("standard agrees with Lucene on every character of Unicode 9", () => {
  const ages = readFileSync("/usr/share/unicode/DerivedAge.txt", "utf8");
  const probes: string[] = [];
  for (const [, first, last = first, age] of ages.matchAll(/^(\w+)(?:\.\.(\w+))?\s*; ([\d.]+)/gm)) {
    for (let point = Number.parseInt(first, 16); Number(age) <= 9 && point <= Number.parseInt(last, 16); point++) {
      const char = String.fromCodePoint(point);
      if (/[\p{Cs}\p{Co}]/u.test(char) || RECLASSIFIED.test(char)) continue;
      probes.push(`${char}${char} a${char}a 1${char}1 ア${char}`);
    }
  }
  expect(probes.length).toBeGreaterThan(100_000);
  expect(disagreements("standard", probes)).toEqual([]);
});

test("english gives the tokens of Lucene's EnglishAnalyzer on the corpus, less the characters that it folds", () => {
  const bodies = readCases("corpus.jsonl.gz").map(({ body }) => body.replace(/\P{ASCII}/gu, " "));
  expect(disagreements("english", bodies)).toEqual([]);
});
