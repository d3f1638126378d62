import { createAnalyzer, foldWord, languageAnalyzer, languageCode } from "@limn/analysis";
import fc from "fast-check";
import { expect, test } from "vitest";
import { refusalOf } from "../../../test/support/refusal.ts";
import { LANGUAGES } from "../src/language/languages.ts";

const analyzer = createAnalyzer("language:any");

/** The terms by position, with `|` between those that share one and `_` for a gap. */
function layout(text: string): string {
  const positions: string[][] = [];
  for (const { term, position } of analyzer.tokenStream(text))
    positions[position] = [...(positions[position] ?? []), term];
  return Array.from(positions, (terms) => terms?.join("|") ?? "_").join(" ");
}

test.each([
  ["Call fs.readFile now", "call fs readfile|read file now"],
  ["max_retry_count schema:migrate _raw_ a/b.txt", "max retry count schema migrate raw a b txt"],
  ["l'horloge O’Reilly night.desk@example.com", "l horloge o reilly night desk example com"],
  ["v3.8.1 utf8", "v3|v 3 8 1 utf8|utf 8"],
  ["XMLParser URLs IPv6", "xmlparser|xml parser urls ipv6|ipv 6"],
  ["0x1f00 3fa85f64", "0x1f00 3fa85f64"],
  ["C C++ C# c++11 Notepad++ a+b a#b 5++", "c c++ c# c++ 11 notepad++|notepad a b a b 5"],
  ["temper-\nature, 10-\n20, pre- and", "temperature|temper ature 10 20 pre and"],
  ["Café ＷｉＦｉ Straße hy\u00adphen", "cafe wifi|wi fi strasse hyphen"],
  ["台上，海风 上\n海", "台 上 _ 海 风 _ 上 海"],
  ["リンゴ と ﾘﾝｺﾞ", "り ん ご _ と _ り ん ご"],
  ["用Linux的", "用 linux 的"],
  ["ไปโรงเรียน", "ไป โร ง เรี ย น"],
  ["도서관의 iPhone을", "도서관의 iphone|i phone 을"],
  ["أخبار کیک ۱۲", "اخبار كيك 12"],
  ["fox🦊👨‍👩‍👧 🇫🇷", "fox 🦊 👨👩👧 🇫🇷"],
])("%j gives %s", (text, expected) => expect(layout(text)).toBe(expected));

test("every token is the folded text under its offsets, in any script", () => {
  const pieces = [..."aZ9é _.-+#'上カเก้าลู한أی🦊\u0301\u200d\ud800", "read", "File", "++", "-\n"];
  const texts = fc.oneof(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 }), fc.string({ unit: "binary" }));
  fc.assert(
    fc.property(texts, (text) => {
      let last = 0;
      for (const { term, position, start, end } of analyzer.tokenStream(text)) {
        expect(position).toBeGreaterThanOrEqual(last);
        expect(term).toBe(
          text
            .slice(start, end)
            .split(/-\s*\n\s*/)
            .map(foldWord)
            .join(""),
        );
        last = position;
      }
    }),
    { numRuns: 2000 },
  );
});

test.each(Object.keys(LANGUAGES))("the stemmer of %s loads, and takes any word", (language) => {
  const { morphology } = languageAnalyzer(language);
  for (const word of ["a", "zzzz", "книги", "ab".repeat(200)]) expect(morphology.stemOf(word)).not.toBe("");
});

test("a language is named by its code, or by a tag that starts with it", () => {
  expect(["en", "pt-BR", "ZH_cn", "any"].map((tag) => languageCode("It", tag))).toEqual(["en", "pt", "zh", "any"]);
  for (const tag of ["english", "jp", "", 5]) {
    expect(refusalOf(() => languageCode("It", tag))).toMatch(/^INVALID_ARGUMENT: It must be an ISO 639-1 code/);
  }
});
