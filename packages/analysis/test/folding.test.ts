import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { createAnalyzer } from "../src/index.ts";
import { fold, lowercase } from "../src/unicode/fold.ts";
import { layout, randomText, terms } from "./support/samples.ts";

test.each([
  ["Straße STRAẞE", "strasse strasse"],
  ["crème cre\u0300me Việt", "creme creme viet"],
  ["ＡＢＣ１２ ｶﾞｲﾄﾞ", "abc12 ガイド"],
  ["ﬁsh Œuvre Æon ĳs", "fish oeuvre aeon ijs"],
  ["can’t can＇t canʼt", "can't can't can't"],
  ["Łódź Søren Đà Þór", "lodz soren da thor"],
  ["İstanbul ISPARTA ılık", "istanbul isparta ilik"],
  ["ΟΔΟΣ οδός ᾠδῇ", "οδοσ οδοσ ωδη"],
  ["Тёплый за\u0301мок", "теплый замок"],
  ["hy\u00adphen ❤️ ❤", "hyphen ❤ ❤"],
  ["שָׁלוֹם كَتَبَ كـتـاب", "שלום كتب كتاب"],
  ["𝐁𝐨𝐥𝐝", "bold"],
])("general folds %s", (text, expected) => {
  expect(terms("general", text).join(" ")).toBe(expected);
});

test.each([
  "हिन्दी",
  "काल",
  "தமிழ்",
  "বাংলা",
  "น้ำ",
  "ไม้",
  "ຄຳ",
  "ខ្មែរ",
  "ガ",
  "ぱ",
  "한국어",
  "мой",
  "її",
  "воўк",
  "ѓ",
  "سؤال",
])("general keeps the marks that spell %s, composed or not", (word) => {
  expect(terms("general", word)).toEqual([word]);
  expect(terms("general", word.normalize("NFD"))).toEqual([word]);
});

test("offsets cover the original word when folding changes its length", () => {
  expect(layout("general", "Große ﬁne cre\u0300me")).toEqual(["0 grosse=Große", "1 fine=ﬁne", "2 creme=cre\u0300me"]);
});

test("folding any character twice is the same as folding it once, or lowering it first", () => {
  const unstable = [];
  for (let point = 0; point < 0x20000; point++) {
    const char = String.fromCodePoint(point);
    const folded = fold(char);
    if (fold(folded) !== folded || fold(lowercase(char)) !== folded) unstable.push(point.toString(16));
  }
  expect(unstable).toEqual([]);
});

test("terms written a unit at a time equal those mapped as strings", () => {
  const random = new Random(SEED);
  const anyUnit = () => String.fromCharCode(random.int(0x80, random.pick([0x700, 0x3400, 0xffff])));
  for (let round = 0; round < rounds(5000); round++) {
    const text = `a${random.chance(0.5) ? randomText(random, 4) : random.list(1, 4, anyUnit).join("")}`;
    expect(terms({ tokenizer: "keyword", filters: ["folding"] }, text)).toEqual([fold(text)]);
    expect(terms({ tokenizer: "keyword", filters: ["lowercase"] }, text)).toEqual([lowercase(text).toWellFormed()]);
  }
});

test("a run of marks is cut to what a language could need", () => {
  expect(fold(`क${"\u0316\u0640\u0301".repeat(5000)}`)).toHaveLength(31);
});

test("normalize changes characters, and does not split, stop or stem", () => {
  expect(createAnalyzer("english").normalize("The Cafés*")).toBe("the cafes*");
  expect(createAnalyzer("standard").normalize("Café?")).toBe("café?");
  expect(createAnalyzer("keyword").normalize("Café")).toBe("Café");
});
