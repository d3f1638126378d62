import { compileMatcher, type Query } from "@limn/query";
import { describe, expect, test } from "vitest";
import { locateMatches, SnippetHighlighter, type SnippetOptions, terminalText } from "../../src/snippets/index.ts";
import { anyOf, documentOf, filler, highlighterOf, phrase, shown, shownFields, term } from "./support.ts";

const first = (body: string, query: Query, options: SnippetOptions = {}) =>
  highlighterOf(query, options).highlight(documentOf({ body })).body[0];

describe("formats", () => {
  test("html is escaped, inside marks too", () => {
    expect(first(`<b a="1">R&D's</b>`, phrase("r d's")).marked).toBe(
      "&lt;b a=&quot;1&quot;&gt;<mark>R&amp;D&#39;s</mark>&lt;/b&gt;",
    );
  });

  test("ansi disarms the document's own sequences", () => {
    expect(first("\x1b[2J fox\x07\r dog\x9b", anyOf("fox", "dog"), { format: "ansi" }).marked).toBe(
      "␛[2J \x1b[1;33mfox\x1b[0m␇␍ \x1b[1;32mdog\x1b[0m\ufffd",
    );
    expect(first("fox", term("fox"), { format: "ansi", colors: false }).marked).toBe("\x1b[1mfox\x1b[0m");
    expect(terminalText("a\tb\r\nc\u202e\x7f")).toBe("a\tb\r\nc\ufffd␡");
  });

  test("text and parts hold no markup", () => {
    expect(first("<fox> dog", term("fox"), { format: "text" }).marked).toBe("<fox> dog");
    expect(first("<fox> dog", anyOf("dog", "fox"), { format: "parts" })).toMatchObject({
      marked: "<fox> dog",
      parts: [
        { text: "<", match: false },
        { text: "fox", match: true, clause: 1 },
        { text: "> ", match: false },
        { text: "dog", match: true, clause: 0 },
      ],
    });
  });

  test("a clause keeps its tag and colour whatever else a hit has", () => {
    const query = anyOf("fox", "dog", "owl");
    const tags = [
      { pre: "(", post: ")" },
      { pre: "{", post: "}" },
    ];
    expect(first("owl dog fox", query, { tags }).marked).toBe("(owl) {dog} (fox)");
    expect(first("dog", query, { tags }).marked).toBe("{dog}");
    const colored = first("fox dog", query, { colors: true }).marked;
    expect(new Set(colored.match(/#\w+/g)).size).toBe(2);
    expect(colored).toContain(first("dog", query, { colors: true }).marked);
  });

  test("a formatter gets escaped text and the match", () => {
    const formatter = (text: string, match: object) => `${text}${Object.entries(match).join(";")}`;
    expect(first("< a&b", phrase("a b"), { formatter }).marked).toBe(
      "&lt; a&amp;bstart,2;end,5;clause,0;field,body;item,0",
    );
  });

  test("overlapping matches make one mark", () => {
    const delimited = { tokenizer: "whitespace", filters: [{ type: "wordDelimiter", catenateNumbers: true }] } as const;
    expect(shown("test 1,500 this", term("1500"), {}, delimited)).toEqual(["test [1,500] this"]);
    expect(shown("test 1,500 this", anyOf("500", "1500", "1"), {}, delimited)).toEqual(["test [1,500] this"]);
    expect(shown("a b c d", anyOf(phrase("a b"), phrase("b c")), { fragmentSize: 3 })).toEqual(["[a b c]"]);
  });
});

describe("what is marked", () => {
  test("phrase words elsewhere, only without the phrase highlighter", () => {
    expect(shown("green tea, green door", phrase("green tea"))).toEqual(["[green tea], green door"]);
    expect(shown("green tea, green door", phrase("green tea"), { usePhraseHighlighter: false })).toEqual([
      "[green] [tea], [green] door",
    ]);
  });

  test("other fields, only without requireFieldMatch and in a document that matches", () => {
    const values = { title: "fox", body: "a fox" };
    expect(shownFields(values, term("fox"))).toEqual({ body: ["a [fox]"] });
    expect(shownFields(values, term("fox"), { requireFieldMatch: false })).toEqual({
      title: ["[fox]"],
      body: ["a [fox]"],
    });
    expect(shownFields({ title: "fox", body: "dog" }, term("fox"), { requireFieldMatch: false })).toEqual({});
  });

  test("phraseLimit counts a phrase as one", () => {
    expect(shown("a b, a b, a b", phrase("a b"), { phraseLimit: 2 })).toEqual(["[a b], [a b], a b"]);
    expect(shown("a x b y y y a x b", phrase("a b", 1), { phraseLimit: 1 })).toEqual(["[a] x [b] y y y a x b"]);
    expect(shown("a", term("a"), { phraseLimit: 0 })).toEqual([]);
  });
});

describe("arrays", () => {
  const items = ["red fox", "", "blue jay", "fox and dog", "old fox"];
  const query = anyOf("fox", "dog");

  test("the best items come first, with offsets of their own", () => {
    const { body } = highlighterOf(query, { snippets: 2 }).highlight(documentOf({ body: items }));
    expect(body).toMatchObject([
      { item: 3, start: 0, end: 11, matches: [{ start: 0 }, { start: 8 }] },
      { item: 0, start: 0, end: 7, matches: [{ start: 4, end: 7, clause: 0 }] },
    ]);
  });

  test("whichever limit comes first ends the search", () => {
    const within = (options: SnippetOptions) => shown(items, query, { snippets: 9, order: "text", ...options });
    expect(within({ maxMultiValuedToExamine: 3, maxMultiValuedToMatch: 2 })).toEqual(["red [fox]"]);
    expect(within({ maxMultiValuedToExamine: 5, maxMultiValuedToMatch: 2 })).toEqual(["red [fox]", "[fox] and [dog]"]);
    expect(shown(items, term("jay"), { maxMultiValuedToExamine: 2 })).toEqual([]);
  });

  test("preserveMulti gives every item, if any matches", () => {
    expect(shown(items, term("jay"), { preserveMulti: true })).toEqual(items.with(2, "blue [jay]"));
    expect(shown(items, term("owl"), { preserveMulti: true })).toEqual([]);
    expect(shown([filler(20), "fox"], query, { preserveMulti: true, fragmentSize: 14 })).toEqual([
      "lorem ipsum",
      "[fox]",
    ]);
  });

  test("a phrase whose own gap bridges two items is marked in the first", () => {
    const bridge: Query = { type: "phrase", field: "body", terms: ["a", "b"], positions: [0, 2001] };
    expect(shown(["a", "b"], bridge, { snippets: 2 })).toEqual(["[a]"]);
  });

  test("locateMatches gives items and their text, or bare offsets without text", () => {
    const document = documentOf({ body: items });
    const matches = compileMatcher(anyOf("dog", "jay")).find(document) ?? [];
    expect(locateMatches(matches, document)).toEqual([
      { field: "body", item: 2, start: 5, end: 8, text: "jay", clause: 1 },
      { field: "body", item: 3, start: 8, end: 11, text: "dog", clause: 0 },
    ]);
    expect(locateMatches(matches, { ...document, text: () => [] })[0]).toMatchObject({ item: 0, start: 14, text: "" });
  });
});

describe("alternateField", () => {
  const values = { title: "<A> summary of it", body: "no such animal" };

  test("stands in for a field without a match, escaped", () => {
    const highlighter = highlighterOf(term("fox"), { fields: ["body"], alternateField: "title" }, ["title", "body"]);
    expect(highlighter.highlight(documentOf(values)).body).toEqual([
      { marked: "&lt;A&gt; summary of it", item: 0, start: 0, end: 17, score: 0, matches: [], alternateField: "title" },
    ]);
    expect(highlighter.highlight(documentOf({ ...values, body: "fox" })).body[0].marked).toBe("<mark>fox</mark>");
    expect(highlighter.highlight(documentOf({ body: "dog" }))).toEqual({});
  });

  test.each([
    ["no such animal", 10, ["no such"]],
    ["no such animal", -1, ["no such animal"]],
    ["unbreakable word", 4, ["unbr"]],
    ["👩‍👩‍👧 family", 3, []],
    [["one two", "three four", "five"], 14, ["one two", "three"]],
  ])("of %j is never longer than %i", (body, maxAlternateFieldLength, expected) => {
    for (const boundary of ["natural", "sentence"] as const) {
      const options = { alternateField: "body", maxAlternateFieldLength, boundary, snippets: 3 };
      expect(shown(body, term("fox"), options)).toEqual(expected);
    }
  });
});

describe("fields", () => {
  const values = { title_en: "fox", title_de: "fox", "a.b": "fox", body: "fox" };
  const query = anyOf(...Object.keys(values).map((field) => term("fox", field)));

  test.each([
    [["title_*"], ["title_en", "title_de"]],
    [
      ["body", "*_de", "b*"],
      ["body", "title_de"],
    ],
    [["*.*"], ["a.b"]],
    [["t*e*e*n"], ["title_en"]],
    [["bod*ody", "x*"], []],
    [[], []],
  ])("%j chooses %j", (fields, expected) => {
    expect(Object.keys(shownFields(values, query, { fields }))).toEqual(expected);
  });

  test("a name wins over a glob, and a glob over the rest", () => {
    const perField = {
      title_de: { tags: { pre: "(", post: ")" }, snippets: undefined },
      "title_*": { tags: { pre: "{", post: "}" } },
      "a.b": { snippets: 0 },
    };
    expect(shownFields(values, query, { perField, formatter: (text) => text.toUpperCase() })).toEqual({
      title_en: ["{fox}"],
      title_de: ["(fox)"],
      body: ["FOX"],
    });
  });

  test("a glob passes over fields whose text cannot be had", () => {
    const statistics = { documentCount: 1, documentFrequency: () => 1 };
    const context = { fields: Object.keys(values), defaultFields: ["body"], otherFields: [], statistics };
    const highlights = new SnippetHighlighter(query, { fields: ["*"] }, context).highlight(documentOf(values));
    expect(Object.keys(highlights)).toEqual(["body"]);
  });

  test("__proto__ is a name like any other", () => {
    const options = JSON.parse('{ "perField": { "__proto__": { "format": "text" } } }');
    const highlighter = highlighterOf(term("fox", "__proto__"), options, ["__proto__", "constructor"]);
    const highlights = highlighter.highlight(documentOf(JSON.parse('{ "__proto__": "fox" }')));
    expect(Object.entries(highlights)).toMatchObject([["__proto__", [{ marked: "fox" }]]]);
    expect(Object.getPrototypeOf(highlights)).toBe(Object.prototype);
  });
});

describe("errors", () => {
  test.each([
    [null, "INVALID_ARGUMENT", "must be an object"],
    [{ fragsize: 10 }, "INVALID_ARGUMENT", 'highlight has no option "fragsize"'],
    [{ toString: 1 }, "INVALID_ARGUMENT", 'highlight has no option "toString"'],
    [{ snippets: -1 }, "INVALID_ARGUMENT", '"snippets" of highlight must be a whole number from 0, not -1'],
    [
      { fragmentSize: Number.NaN },
      "INVALID_ARGUMENT",
      '"fragmentSize" of highlight must be a whole number from 0, not NaN',
    ],
    [{ fragmentSize: "80" }, "INVALID_ARGUMENT", '"fragmentSize" of highlight must be a whole number from 0, not "80"'],
    [{ format: "xml" }, "INVALID_ARGUMENT", '"html", "ansi"'],
    [{ colors: 1 }, "INVALID_ARGUMENT", "true or false"],
    [{ tags: [] }, "INVALID_ARGUMENT", "{ pre, post }"],
    [{ tags: ["<b>", "</b>"] }, "INVALID_ARGUMENT", "{ pre, post }"],
    [{ formatter: "x" }, "INVALID_ARGUMENT", "a function"],
    [{ boundary: "page" }, "INVALID_ARGUMENT", '"sentence"'],
    [{ boundary: { type: "word", maxScan: 3 } }, "INVALID_ARGUMENT", 'highlight.boundary has no option "maxScan"'],
    [{ boundary: { type: "word", locale: "en_US" } }, "INVALID_ARGUMENT", "BCP 47"],
    [{ fields: "body" }, "INVALID_ARGUMENT", "a list of names"],
    [{ fields: ["year"] }, "INVALID_ARGUMENT", "only text and keyword"],
    [{ fields: ["bdy"] }, "UNKNOWN_FIELD", "Use one of: body"],
    [{ alternateField: "bdy" }, "UNKNOWN_FIELD", "highlight.alternateField"],
    [{ perField: { bdy: {} } }, "UNKNOWN_FIELD", "highlight.perField"],
    [{ perField: { body: { fields: [] } } }, "INVALID_ARGUMENT", 'highlight.perField.body has no option "fields"'],
  ])("%j is refused", (options, code, message) => {
    expect(() => highlighterOf(term("fox"), options as SnippetOptions)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining(message) }),
    );
  });

  test.each([[["a fo"]], [["a"]], [[]]])("text %j, shorter than what was indexed, is refused", (text) => {
    const document = { ...documentOf({ body: "a fox" }), text: () => text };
    expect(() => highlighterOf(term("fox"), {}).highlight(document)).toThrow(
      expect.objectContaining({ code: "INVALID_OFFSETS" }),
    );
  });
});
