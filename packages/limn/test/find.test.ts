import { join } from "node:path";
import type { FindOptions, Index, SchemaDefinition } from "@limn/limn";
import { Highlighter, QueryScorer, TokenSources } from "limn-search/highlight";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { idsOf, indexOf, opened } from "./support.ts";

const ARTICLES = { title: { type: "text", boost: 2 }, body: "text", tags: "keyword", year: "number" } as const;
const english = (documents: object[], schema: SchemaDefinition = ARTICLES) =>
  indexOf(schema, documents, { language: "en" });
const found = (index: Index, text: string, options?: FindOptions) => idsOf(index.find(text, options));
const marksOf = (index: Index, id: string, text: string) =>
  index.matches(id, { type: "find", text }).map((match) => match.text);
const LONG = "It goes on for a good while about other matters, none of which anyone has asked for so far.";

describe("the order of hits", () => {
  // The documents are `title | body`, best first.
  test.each([
    [
      "kettle",
      `Kettle | ${LONG}`,
      "Kettle descaler | Kettle, kettle.",
      "Old kettle | Kettle, kettle.",
      "Tea | A kettle.",
    ],
    ["vim", `vim | ${LONG}`, "vim-common | vim files for vim", "neovim-qt | a vim clone", "vimb | A browser."],
    ["plant", `Notes | One plant. ${LONG}`, "Plants | Plants, plants."],
    ["plant", `Notes | One plant. ${LONG}`, "Plantain | Plantain, plantain."],
    ["plant pot", `Notes | A plant pot. ${LONG}`, "Pot | A pot for a plant.", "Plant | Plant, plant, plant."],
    ["black tea", `Notes | Some black tea. ${LONG}`, "Notes | Black mint tea.", "Notes | Tea, black."],
    ["blakc tea", `Notes | Some black tea. ${LONG}`, "Notes | Tea is never black."],
    ["black te", `Notes | Some black tea. ${LONG}`, "Notes | Tents are never black."],
    ["black teapots", `Notes | A black teapot. ${LONG}`, "Notes | The teapot is never black."],
    [
      "getting sta",
      `Getting started | ${LONG}`,
      "Getting started with maps | Getting started.",
      "Tips | Getting started.",
    ],
    ["instalation", `Installation | ${LONG}`, "Installation notes | Installation."],
    ["oak table", `Oak | A table. ${LONG}`, "Oak | Oak, oak, oak."],
    ["how do I reset my password", "Reset a password | Open the settings.", "How do I reset my router | How do I?"],
    ["king of spain", `Notes | The king of Spain. ${LONG}`, "Notes | Spain has a king."],
    ["new york new york", `Songs | New York, New York. ${LONG}`, "Cities | New York."],
    ["ferm", "Notes | Ferment, ferment and ferment again.", `Notes | Ferment it. ${LONG}`],
    ["zebra qqqqqq", "Zebra | Stripes.", `Notes | A zebra. ${LONG}`],
    ["the thing", `The Thing | ${LONG}`, "Thing | A thing."],
  ])("%j", (text, ...ranked) => {
    const documents = ranked.map((each, at) => ({
      id: String(at),
      title: each.split(" | ")[0],
      body: each.split(" | ")[1],
    }));
    expect(found(english(documents.toReversed()), text)).toBe([...ranked.keys()].join(" "));
  });

  test("does not run a phrase from one value of an array into the next", () => {
    const index = english([{ body: ["dark red", "wine glass"] }, { body: ["one more glass of", "good red wine"] }]);
    expect([found(index, "red wine"), found(index, '"red wine"')]).toEqual(["1 0", "1"]);
    expect(marksOf(index, "0", "red wine")).toEqual(["red", "wine"]);
  });
});

describe("keywords", () => {
  const tagged = () =>
    english([
      { body: "Tall towers.", tags: ["New York", "city-breaks"], year: 2020 },
      { body: "Old walls.", tags: "York", year: 2024 },
      { body: "A compiler.", tags: ["C++", "Café", "AB-1234", "東京"] },
    ]);

  test.each(
    Object.entries({
      york: "1 0",
      "NEW york": "0 1",
      "new yo": "0 1",
      yrok: "1 0",
      breaks: "0",
      "city-breaks": "0",
      citybreaks: "0",
      "york towers": "0 1",
      "c++": "2",
      cafe: "2",
      "ab-1234": "2",
      ab1234: "2",
      東京: "2",
      "city break ": "0",
      "break ": "0",
      '"new york"': "0",
      '"york"': "1",
      "tags:york": "1",
      'tags:"New York"': "0",
      "tags:new": "0",
      "-tags:york": "0 2",
      "-york": "2",
      "york year:>2022": "1",
      "year:2020": "0",
      "year:soon": "",
      "york -year:2020": "1",
      "york tags:": "1 0",
      "york year:": "1 0",
      "york year:>": "1 0",
      "york -new": "1",
    }),
  )("%j finds %j", (text, ids) => {
    expect(found(tagged(), text)).toBe(ids);
  });

  test("are left out where `fields` names others", () => {
    expect(found(tagged(), "york", { fields: ["body"] })).toBe("");
  });
});

describe.each(["general", "standard", "english", "whitespace"])("a field with the analyzer %s", (analyzer) => {
  const filled = () =>
    indexOf({ body: { type: "text", analyzer } }, [
      { body: "the lantern is in a green shed" },
      { body: "we hung the green lantern in the porch last night" },
      { body: "a toothbrush and fs.readFile" },
    ]);

  test("has completions, corrections, nearness and marks", () => {
    const index = filled();
    for (const text of ["green lantern", "green lant", "grene lantren", "greenlantern", "the green lantern"]) {
      expect([text, index.find(text).hits[0]?.id]).toEqual([text, "1"]);
      expect(
        marksOf(index, "1", text)
          .join(" ")
          .replaceAll(/ ?the ?/g, ""),
      ).toBe("green lantern");
    }
    expect(
      ["tooth brush", "fs.readF", '"lantern in the porch"', "lantern -shed"].map((text) => found(index, text)),
    ).toEqual(["2", "2", "1", "1"]);
  });
});

test("uses the stems of an analyzer, and its words as written for quotes", () => {
  const index = indexOf({ body: { type: "text", analyzer: "english" } }, [
    { body: "Paints" },
    { body: "A painting of a hill" },
  ]);
  expect(["painting", "painted ", '"painting"', "painti", "-painted"].map((text) => found(index, text))).toEqual([
    "1 0",
    "0 1",
    "1",
    "1 0",
    "",
  ]);
});

test.each(["ngram", "edgeNgram", "keyword"])("finds a value that the tokenizer %s has cut", (tokenizer) => {
  const body = { type: "text", analyzer: { tokenizer, filters: ["lowercase"] } } as const;
  const index = indexOf({ body }, [{ body: "Red boat" }, { body: "Green lantern" }]);
  for (const text of ["green lantern", "Green", "green lan"])
    expect([text, index.find(text).hits[0]?.id]).toEqual([text, "1"]);
});

test("finds Chinese in a field with an analyzer", () => {
  const index = indexOf({ body: { type: "text", analyzer: "general" } }, [
    { body: "广州很热" },
    { body: "广州有很多美食" },
  ]);
  expect(["广州美食", "美食", "美"].map((text) => found(index, text))).toEqual(["1 0", "1", "1"]);
});

test("gives each field its own language", () => {
  const schema = { en: "text", fr: { type: "text", language: "fr" } } as const;
  const index = english([{ en: "Horses" }, { fr: "Des chevaux" }, { fr: "Du thé vert" }, { en: "Green" }], schema);
  expect(["horse ", "cheval ", "thé", "thé green"].map((text) => found(index, text).split(" ").sort().join())).toEqual([
    "0",
    "1",
    "2",
    "2,3",
  ]);
});

describe("marks", () => {
  const snippet = (index: Index, text: string) =>
    index.find(text, { highlight: true }).hits[0].highlights.body[0].marked;

  test("lie on the words of HTML and Markdown", () => {
    const html = english([{ body: '<p class="fox">A <b>qui</b>ck caf&eacute; fox</p>' }], {
      body: { type: "text", format: "html" },
    });
    expect(snippet(html, "cafe fox")).toBe("A quick <mark>café</mark> <mark>fox</mark>");
    expect(["class", "quick"].map((text) => found(html, text))).toEqual(["", "0"]);
    const markdown = english([{ body: "See [the `readFile` docs](https://x.test/fox)." }], {
      body: { type: "text", format: "markdown" },
    });
    expect(snippet(markdown, "file doc")).toBe("See the read<mark>File</mark> <mark>docs</mark>.");
  });

  test("are found in text that is not stored, or has no vectors", () => {
    const body = "Jumping foxes";
    const unstored = english([{ body }], { body: { type: "text", stored: false } });
    const matches = unstored.matches("0", { type: "find", text: "jump fo" }, { text: { body } });
    expect(matches.map(({ text }) => text)).toEqual(["Jumping", "foxes"]);
    expect(marksOf(english([{ body }], { body: { type: "text", termVectors: false } }), "0", "jump fo")).toEqual([
      "Jumping",
      "foxes",
    ]);
  });

  test("are there for the token-stream highlighter too", () => {
    const body = "Jumping foxes call fs.readFile";
    const index = english([{ body }]);
    const scorer = new QueryScorer(index.parse({ type: "find", text: "jump fxoes cal -dog" }), { field: "body" });
    const tokens = TokenSources.getTokenStream("body", { vectors: index.termVectors("0") });
    expect(new Highlighter({ scorer }).getBestFragment(tokens, body)).toBe(
      "<B>Jumping</B> <B>foxes</B> <B>call</B> fs.readFile",
    );
  });

  test("put the best place first", () => {
    const body = `Wine, wine and more wine. ${LONG} ${LONG} A wine that is red, so red. ${LONG} ${LONG} Order the red wine. ${LONG}`;
    expect(snippet(english([{ body }]), "red wine")).toContain("Order the <mark>red</mark> <mark>wine</mark>");
    const forms = `Trains, trains and trained staff. ${LONG} ${LONG} The training is short. ${LONG}`;
    expect(snippet(english([{ body: forms }]), "training")).toContain("<mark>training</mark>");
  });
});

test("forgets the words of deleted documents, in every segment", () => {
  const index = indexOf(ARTICLES, [{ body: "Lantren", tags: "secret" }, { body: "Lanyard" }], {
    language: "en",
    merges: false,
  });
  index.put({ id: "2", body: "Lanterns" });
  index.commit();
  index.put({ id: "3", body: "A lantern" });
  index.delete("0");
  index.commit();
  expect(index.find("lantren")).toMatchObject({ corrected: "lantern", total: 2 });
  expect(index.find("secrte")).toEqual({ hits: [], total: 0, totalIsExact: true, facets: {} });
  expect(found(index, "lan").split(" ").sort()).toEqual(["1", "2", "3"]);
});

test.each([
  ["Qiuck BORWN fox", "Quick BROWN fox"],
  ["quickbrown fox", "quick brown fox"],
  ["foxquick", "fox quick"],
  ['qiuck "brown fox" -dog', 'quick "brown fox" -dog'],
  ["body:qiuck", "body:quick"],
  ["occured", "occurred"],
  ["elephnat", "éléphant"],
  ["quick bro", undefined],
  ["foxes", undefined],
  ["zzzzzz", undefined],
])("shows %j as %j", (text, corrected) => {
  expect(english([{ body: "The quick brown fox. It occurred to the éléphant." }]).find(text).corrected).toBe(corrected);
});

test.each([
  ["a completion", "waht", "wahta", "what"],
  ["a form", "recieved", "recieves", "received"],
  ["a split", "onyl", "o nyl", "only"],
  ["initials", "watn", "w a t n", "want"],
])("puts a far commoner correction above %s, and a rare one below", (_, typed, stray, meant) => {
  const withCopies = (length) => english([{ body: stray }, ...Array.from({ length }, () => ({ body: meant }))]);
  const common = withCopies(40).find(typed, { limit: 50 });
  expect([common.corrected, common.hits[0].doc.body, common.hits.at(-1).doc.body]).toEqual([meant, meant, stray]);
  const rare = withCopies(2).find(typed);
  expect([rare.corrected, rare.hits[0].doc.body]).toEqual([undefined, stray]);
});

test("finds synonyms below the word itself, and takes others at each opening", () => {
  const folder = join(scratchFolder(), "index");
  const synonyms = [
    ["tv", "television", "the box"],
    ["NYC", "New York City"],
    ["sofa", "couch"],
    ["携帯", "スマホ"],
  ];
  const index = opened(folder, { schema: ARTICLES, language: "en", synonyms });
  const bodies = [
    "Televisions",
    `A TV stand. ${LONG}`,
    "Hotels in New York City",
    "NYC taxis",
    "A city in York",
    "新しいスマホ",
  ];
  for (const [at, body] of bodies.entries()) index.put({ id: String(at), body });
  index.commit();
  const texts = ["tv", "tvs", "nyc hotels", "new york city", "couch", '"tv"', "televsion", "携帯", "stand -television"];
  expect(texts.map((text) => found(index, text))).toEqual(["1 0", "1 0", "2 3", "2 3 4", "", "1", "0", "5", "1"]);
  expect(marksOf(index, "2", "nyc")).toEqual(["New York City"]);
  expect(
    found(opened(folder, { readonly: true, synonyms: [["cab", "taxi"]] }), "cab tv ")
      .split(" ")
      .sort(),
  ).toEqual(["1", "3"]);
});

test("expands a question by the words of its best hits, within its filter", () => {
  const index = english([
    { body: "Wings stall when the airflow separates.", year: 1 },
    { body: "Separated airflow loses lift.", year: 1 },
    { body: "Wings of poultry, with gravy.", year: 2 },
    { body: "Gravy needs flour.", year: 1 },
  ]);
  const options = { where: { year: 1 } };
  expect(found(index, "why do wings stall", options)).toBe("0");
  expect(found(index, "why do wings stall", { ...options, expand: true })).toBe("0 1");
  expect(found(index, "stall -lift", { expand: true })).not.toContain("1");
  const parsed = index.parse({ type: "find", text: "stall", expand: true });
  expect(index.search(parsed).hits).toEqual(index.find("stall", { expand: true }).hits);
});

test("works with sorting, facets, groups and inside other queries", () => {
  const index = english([1, 3, 2].map((year) => ({ body: "Lanterns", tags: year > 1 ? "new" : "old", year })));
  const { hits, facets, corrected } = index.find("lantren", { sort: "-year", facets: ["tags"] });
  expect([idsOf({ hits }), corrected]).toEqual(["1 2 0", "lanterns"]);
  expect(facets.tags.map(({ count }) => count)).toEqual([2, 1]);
  expect(found(index, "lant", { groupBy: "tags" })).toBe("0 1");
  const query = { type: "find", text: "lant old" } as const;
  expect(index.count("year:1", { filter: query })).toBe(1);
  expect(index.count({ type: "boolean", must: [{ type: "matchAll" }], mustNot: [{ type: "find", text: "old" }] })).toBe(
    2,
  );
  expect(index.search(JSON.parse(JSON.stringify(index.parse(query)))).hits).toEqual(index.search(query).hits);
});

describe("odd texts", () => {
  const MEGABYTE = 2 ** 20;
  const filled = () =>
    english([{ title: "Lanterns", body: `${LONG} 東京 🍕`, tags: "constructor" }, { body: "a a a" }]);

  test.each(["", "  ", '"', '""', "-", "\n"])("%j browses", (text) => {
    expect(filled().find(text).total).toBe(2);
  });

  test.each(["???", "\ud800", "\u0000", "\u0301", "\u200d", "*", "\\", "toString:", "__proto__:x", "🌮"])(
    "%j finds nothing",
    (text) => {
      expect(filled().find(text, { highlight: true, expand: true }).total).toBe(0);
    },
  );

  test.each(["word ", "x", "東", "🍕", '"', "-a ", "a.", "1.", "1", "aB", "é", "\u0301", "\udc00", "ก", "가"])(
    "a megabyte of %j gets an answer",
    (unit) => {
      const text = `lanterns ${unit.repeat(MEGABYTE / unit.length)}`;
      expect(found(filled(), text, { highlight: true })).toContain("0");
    },
  );

  test("a pasted page finds itself, wherever its known words begin", () => {
    const page = Array.from(
      { length: 300 },
      (_, at) => `w${at.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[+digit])}`,
    ).join(" ");
    const index = english([{ body: LONG }, { body: page }]);
    expect(found(index, `${LONG.slice(0, 20)} "${page}" -${page}`)).toMatch(/^1/);
    expect(found(index, `${" ".repeat(10_000)}${page}`)).toBe("1");
  });
});
