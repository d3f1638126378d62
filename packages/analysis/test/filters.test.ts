import { describe, expect, test } from "vitest";
import { type AnalyzerSpec, createAnalyzer, type FilterSpec } from "../src/index.ts";
import type { WordDelimiterOptions } from "../src/spec/types.ts";
import { layout, spelling, terms, tokens } from "./support/samples.ts";

const afterWhitespace = (...filters: FilterSpec[]): AnalyzerSpec => ({ tokenizer: "whitespace", filters });

describe("wordDelimiter", () => {
  const splitting = (options: WordDelimiterOptions = {}) =>
    afterWhitespace({ type: "wordDelimiter", ...options }, "lowercase");

  test("splits at punctuation, case and numbers, giving each part its own offsets", () => {
    expect(layout(splitting(), "(PowerShot-SD500) x")).toEqual([
      "0 power=Power",
      "1 shot=Shot",
      "2 sd=SD",
      "3 500=500",
      "4 x=x",
    ]);
    expect(terms(splitting({ splitOnCaseChange: false, splitOnNumerics: false }), "PowerShot-SD500")).toEqual([
      "powershot",
      "sd500",
    ]);
  });

  test("keeps marks with their letters, in any script", () => {
    expect(terms(splitting(), "cafe\u0301Noir हिन्दी-भाषा тёплыйЧай")).toEqual([
      "cafe\u0301",
      "noir",
      "हिन्दी",
      "भाषा",
      "тёплый",
      "чай",
    ]);
  });

  test("a joined term covers its parts and shares the position of the first", () => {
    expect(layout(splitting({ catenateNumbers: true }), "test 1,500 this")).toEqual([
      "0 test=test",
      "1 1=1",
      "1 1500=1,500",
      "2 500=500",
      "3 this=this",
    ]);
    expect(layout(splitting({ catenateWords: true, catenateAll: true, preserveOriginal: true }), "6-wi-fi!")).toEqual([
      "0 6=6",
      "0 6wifi=6-wi-fi",
      "0 6-wi-fi!=6-wi-fi!",
      "1 wi=wi",
      "1 wifi=wi-fi",
      "2 fi=fi",
    ]);
  });

  test("a query has a path for each spelling", () => {
    const all = splitting({ catenateWords: true, catenateAll: true, preserveOriginal: true });
    expect(spelling(all, "Wi-Fi-6 now")).toEqual(["wi fi 6 | wifi 6 | wifi6 | wi-fi-6 _ _", "now"]);
  });

  test("punctuation alone takes no position, unless it is preserved", () => {
    expect(layout(splitting(), "a -- b")).toEqual(["0 a=a", "1 b=b"]);
    expect(spelling(splitting(), "a -- b")).toEqual(["a", "b"]);
    expect(spelling(splitting({ preserveOriginal: true }), "a -- b")).toEqual(["a", "--", "b"]);
  });

  test("parts cover the whole token when an earlier filter has moved their characters", () => {
    const folded = afterWhitespace("folding", "wordDelimiter");
    expect(layout(folded, "Café-Noir")).toEqual(["0 cafe=Café", "1 noir=Noir"]);
    expect(layout(folded, "ß-e\u0301")).toEqual(["0 ss=ß-e\u0301", "1 e=ß-e\u0301"]);
  });
});

describe("synonyms", () => {
  const groups = [
    ["NZ", "New Zealand"],
    ["new", "novel"],
    ["usa", "united states of america"],
    ["nz", "aotearoa"],
  ];
  const synonyms = { type: "synonyms", groups } as const;
  const spec: AnalyzerSpec = { tokenizer: "standard", filters: ["lowercase", synonyms] };

  test("documents are indexed as written", () => {
    expect(layout(spec, "NZ wool")).toEqual(["0 nz=NZ", "1 wool=wool"]);
  });

  test("a query gains the members of each of its groups, after the text as typed", () => {
    expect(spelling(spec, "nz wool")).toEqual(["nz | new zealand | aotearoa", "wool"]);
    expect(spelling(spec, "aotearoa")).toEqual(["aotearoa | nz"]);
  });

  test("the longest entry wins, and its words make one stretch", () => {
    expect(spelling(spec, "new New Zealand united states")).toEqual([
      "new | novel",
      "new zealand | nz",
      "united",
      "states",
    ]);
    expect(createAnalyzer(spec).analyzeQuery("in New Zealand")[1]).toMatchObject({ start: 3, end: 14 });
  });

  test("stop words and stems agree whether they come before or after", () => {
    for (const filters of [
      [synonyms, "stop", "stemmer"],
      ["stop", "stemmer", synonyms],
    ] as const) {
      const stemmed: AnalyzerSpec = { tokenizer: "standard", filters: ["lowercase", ...filters] };
      expect(spelling(stemmed, "the usa")).toEqual(["+usa | unit state _ america"]);
      expect(spelling(stemmed, "united states of america")).toEqual(["unit state _ america | usa"]);
      expect(spelling(stemmed, "united states america")).toEqual(["unit", "state", "america"]);
    }
  });

  test("a stop word is a gap even if it has synonyms", () => {
    const stopped = afterWhitespace({ type: "synonyms", groups: [["it", "computing"]] }, "stop");
    expect(spelling(stopped, "fix it now")).toEqual(["fix", "+now"]);
  });

  test("entries that split or join match as their words do", () => {
    const wireless = afterWhitespace(
      { type: "wordDelimiter", catenateWords: true },
      { type: "synonyms", groups: [["wi-fi", "wlan"]] },
    );
    expect(spelling(wireless, "wlan")).toEqual(["wlan | wi fi | wifi"]);
    expect(spelling(wireless, "wi fi")).toEqual(["wi fi | wifi | wlan"]);
    expect(spelling(wireless, "wifi")).toEqual(["wifi | wi fi | wlan"]);
  });
});

describe("delimitedPayload", () => {
  const payloads = (spec: AnalyzerSpec, text: string) =>
    tokens(spec, text).map(({ term, payload }) => [term, payload && Buffer.from(payload).toString("hex")]);

  test("the payload leaves the term and its offsets, and outlives later filters", () => {
    const spec = afterWhitespace("delimitedPayload", "lowercase", "stop", "wordDelimiter");
    expect(payloads(spec, "the|D Fox|N|é runs ran|")).toEqual([
      ["fox", "4e7cc3a9"],
      ["runs", undefined],
      ["ran", undefined],
    ]);
    expect(layout(spec, "Fox|N")).toEqual(["0 fox=Fox"]);
    expect(spelling(spec, "Fox|N")).toEqual(["fox"]);
  });

  test("numbers are big-endian, and a token whose payload is no number stays whole", () => {
    expect(payloads(afterWhitespace({ type: "delimitedPayload", encoding: "float" }), "a|1.5 b|x |2")).toEqual([
      ["a", "3fc00000"],
      ["b|x", undefined],
      ["|2", undefined],
    ]);
    expect(
      payloads(afterWhitespace({ type: "delimitedPayload", encoding: "integer", delimiter: "^" }), "a^-2 b^1.5"),
    ).toEqual([
      ["a", "fffffffe"],
      ["b^1.5", undefined],
    ]);
  });
});
