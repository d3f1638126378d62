import { expect, test } from "vitest";
import { createAnalyzer } from "../src/index.ts";
import { layout, spelling, terms } from "./support/samples.ts";

test.each([
  ["english", "connect connected Connections connecting"],
  ["english", "café cafes Café’s"],
  ["german", "Haus Häuser Häusern hauses"],
  ["german", "Straße Strassen"],
  ["french", "cheval chevaux"],
  ["french", "aimer aimé aimée aimées aimèrent aimee"],
  ["french", "université l'université d’universités universite"],
  ["spanish", "información informacion informaciones"],
  ["spanish", "canción canciones"],
  ["italian", "amico amici dell'amico l’amica"],
  ["portuguese", "informação informacao informações"],
  ["dutch", "boek boeken"],
  ["dutch", "auto auto's"],
  ["russian", "книга книги книгой Книгами"],
  ["russian", "тёплый теплая"],
])("%s gives one term for: %s", (language, words) => {
  const found = terms(language, words);
  expect(found).toHaveLength(words.split(" ").length);
  expect(new Set(found).size, found.join(" ")).toBe(1);
});

test.each([
  ["english", "The map"],
  ["german", "für Kinder"],
  ["french", "à Paris"],
  ["spanish", "los perros"],
  ["italian", "gli amici"],
  ["portuguese", "uma casa"],
  ["dutch", "het huis"],
  ["russian", "на столе"],
])("%s leaves a gap for the first word of: %s", (language, text) => {
  expect(layout(language, text)).toEqual([expect.stringMatching(/^1 /)]);
});

test("stop words leave the same gaps in documents and queries", () => {
  expect(layout("english", "the edges of the fox's map")).toEqual(["1 edg=edges", "4 fox=fox's", "5 map=map"]);
  expect(spelling("english", "the edges of the fox's map")).toEqual(["+edg", "++fox", "map"]);
  expect(spelling("english", "to be")).toEqual([]);
});

test("unstemmed keeps whole words at the same positions", () => {
  const { unstemmed } = createAnalyzer("english");
  expect([...(unstemmed?.tokenStream("the Good services") ?? [])]).toEqual([
    { term: "good", position: 1, start: 4, end: 8 },
    { term: "services", position: 2, start: 9, end: 17 },
  ]);
  expect(unstemmed?.unstemmed).toBeUndefined();
  expect(createAnalyzer("general").unstemmed).toBeUndefined();
});

test("a stemmer that is not told of folding keeps accents", () => {
  expect(terms({ tokenizer: "standard", filters: [{ type: "stemmer", language: "french" }] }, "élèves")).toEqual([
    "élev",
  ]);
});

test("stop words and articles of your own, names of built-in properties among them", () => {
  const filters = [
    { type: "elision", articles: ["O"] },
    { type: "stop", words: ["__proto__"] },
  ] as const;
  expect(terms({ tokenizer: "standard", filters }, "o'clock l'eau __proto__ constructor the")).toEqual([
    "clock",
    "l'eau",
    "constructor",
    "the",
  ]);
});

test("stems stay right when there are more words than the cache holds", () => {
  const words = Array.from({ length: 150_000 }, (_, index) => `word${index % 100_000}x`);
  expect(terms("english", words.map((word) => `${word}s`).join(" ")).join()).toBe(words.join());
});
