import { existsSync } from "node:fs";
import { join } from "node:path";
import { LIMITS, openIndex } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { idsOf, indexOf, opened, refusal } from "./support.ts";

describe("types", () => {
  const schema = { body: "text", tag: "keyword", size: "number", day: "date", done: "boolean" } as const;
  const documents = [
    { body: "Red fox", tag: "Wild Life", size: -1.5, day: "2024-03-01T00:30+01:00", done: true },
    { body: ["red", "fox"], tag: ["a", "b"], size: [1, 2 ** 53], day: [new Date(0), 86_400_000], done: [true, false] },
    { body: null, tag: [], size: [null], day: undefined },
    { body: "", tag: "", size: 0, day: "1969", done: false },
  ];

  test.each([
    ["RED", "0 1"],
    ['"red fox"', "0"],
    [`"red fox"~${LIMITS.slop}`, "0"],
    ['tag:"Wild Life"', "0"],
    ['tag:"wild life" tag:Wild', ""],
    ["+tag:a +tag:b", "1"],
    ['tag:""', "3"],
    ["size:[-2 TO 0]", "0 3"],
    ["size:{1 TO 9007199254740992}", ""],
    ["size:9007199254740992", "1"],
    ["day:2024-02-29", "0"],
    ["day:1970-01-02", "1"],
    ["day:<1970", "3"],
    ["done:true", "0 1"],
    ["done:false", "1 3"],
    ["body:*", "0 1"],
    ["tag:*", "0 1 3"],
    ["size:*", "0 1 3"],
    ["day:*", "0 1 3"],
    ["done:*", "0 1 3"],
  ])("%s finds [%s]", (query, ids) => {
    const found = indexOf(schema, documents).search(query, { strict: true, sort: "id" });
    expect(idsOf(found)).toBe(ids);
  });

  test("bare words are looked for in text fields only, unless `fields` says otherwise", () => {
    const index = indexOf(schema, documents);
    expect(index.count("b")).toBe(0);
    expect(idsOf(index.search("b", { fields: ["tag", "size"] }))).toBe("1");
  });
});

describe("options", () => {
  test("are spelled out in index.schema, which opens the index again", () => {
    const folder = scratchFolder();
    const index = opened(folder, { schema: { body: "text", tag: { type: "keyword", stored: false } } });
    const { schema } = index;
    const termVectors = { positions: true, offsets: true, payloads: false };
    expect(schema).toEqual({
      body: { type: "text", analyzer: "general", stored: true, termVectors, boost: 1, k1: 1.2, b: 0.75 },
      tag: { type: "keyword", stored: false, boost: 1 },
    });
    index.close();
    expect(opened(folder, { schema }).schema).toEqual(schema);
  });

  test.each([
    ["text", "fox", "fox"],
    ["keyword", "fox", "fox"],
    ["number", 7, "7"],
    ["date", "2024-03-01", "2024"],
    ["boolean", true, "true"],
  ] as const)("a %s field that is not stored is searched but not returned", (type, value, typed) => {
    const index = indexOf({ secret: { type, stored: false } }, [{ secret: value }]);
    expect(index.search(`secret:${typed}`).hits.map(({ doc }) => doc)).toEqual([{ id: "0" }]);
    expect(index.get("0")).toEqual({ id: "0" });
  });

  test.each([
    [{ boost: 3 }, 3, 1.2, 0.75],
    [{ k1: 2, b: 0.1 }, 1, 2, 0.1],
    [{ k1: 0 }, 1, 0, 0.75],
    [{ b: 0 }, 1, 1.2, 0],
    [{ b: 1, boost: 0.5 }, 0.5, 1.2, 1],
  ])("%j enters BM25", (options, boost, k1, b) => {
    const index = indexOf({ body: { type: "text", ...options } }, [{ body: "fox fox a b c" }, { body: "dog" }]);
    const expected = (boost * Math.log(2) * 2) / (2 + k1 * (1 - b + (b * 5) / 3));
    expect(index.search("fox").hits[0].score).toBeCloseTo(expected, 6);
  });

  test.each<[unknown, string]>([
    ["string", 'one of text, keyword, number, date, boolean, each of which also takes arrays, not "string"'],
    ["keyword[]", "also takes arrays"],
    [["keyword"], "(which also takes arrays), or { type, ...options }, not an array"],
    [null, "not null"],
    [{ analyzer: "english" }, '"type" of the field "odd" must be one of text'],
    [{ type: "text", store: false }, 'no option "store". It takes: type, stored'],
    [{ type: "text", stored: "no" }, '"stored" of the text field "odd" must be true or false, not "no"'],
    [{ type: "text", boost: -1 }, '"boost" of the text field "odd" must be a number from 0 to 1000000, not -1'],
    [{ type: "text", k1: Number.NaN }, '"k1" of the text field "odd" must be a number from 0 to 1000000, not NaN'],
    [{ type: "text", b: 2 }, '"b" of the text field "odd" must be a number from 0 to 1, not 2'],
    [{ type: "keyword", analyzer: "english" }, 'The keyword field "odd" has no option "analyzer"'],
    [{ type: "text", termVectors: "none" }, 'must be true, false or { positions, offsets, payloads }, not "none"'],
    [{ type: "text", termVectors: [] }, "{ positions, offsets, payloads }, not an array"],
    [{ type: "text", termVectors: { payloads: true, positions: false } }, "need positions"],
    [{ type: "text", analyzer: { tokenizer: "words" } }, '"words" is not a tokenizer'],
  ])("%j is refused, with the field named and no folder made", (definition, problem) => {
    const folder = join(scratchFolder(), "index");
    const message = refusal(() => openIndex(folder, { schema: { odd: definition } }));
    expect(message).toMatch(/^INVALID_SCHEMA: .*"odd"/);
    expect(message).toContain(problem);
    expect(existsSync(folder)).toBe(false);
  });

  test.each([null, ["body"], new Map([["body", "text"]]), { id: "keyword" }, { "": "text" }, { _score: "number" }])(
    "%j is no schema",
    (schema) => expect(refusal(() => openIndex(scratchFolder(), { schema }))).toMatch(/^INVALID_SCHEMA/),
  );
});

describe("reopening", () => {
  function made() {
    const folder = scratchFolder();
    const index = openIndex(folder, { schema: { body: "text", year: "number" } });
    index.put({ id: "old", body: "fox", year: 2001, tag: "red" });
    index.close();
    return folder;
  }

  test("needs no schema, and takes a part of it in any order", () => {
    const folder = made();
    for (const schema of [undefined, { year: "number" }, { year: "number", body: { type: "text", b: 0.75 } }]) {
      const index = opened(folder, { schema });
      expect(index.count("fox AND year:2001")).toBe(1);
      index.close();
    }
  });

  test("adds fields, which hold only the documents put from then on", async () => {
    const folder = made();
    const reader = opened(folder, { readonly: true });
    openIndex(folder, { schema: { tag: "keyword", title: { type: "text", analyzer: "english" } } }).close();
    const index = opened(folder);
    expect(Object.keys(index.schema)).toEqual(["body", "year", "tag", "title"]);
    index.put({ id: "new", body: "fox", tag: "red", title: "Running" });
    index.commit();
    for (const view of [index, reader]) {
      const found = view.search("fox run", { sort: "tag", facets: ["tag"], highlight: true });
      expect(idsOf(found)).toBe("new old");
      expect(found.facets.tag).toEqual([{ value: "red", count: 1 }]);
      expect(view.get("old").tag).toBe("red");
    }
    await index.optimize();
    expect(idsOf(index.search("tag:red runn*"))).toBe("new");
    await index.import(index.documents());
    expect(idsOf(index.search("tag:red"))).toBe("old new");
  });

  test.each([
    [{ year: "keyword" }, '"year" cannot be changed: its type is "number" in the index, not "keyword"'],
    [{ body: { type: "text", analyzer: "english" } }, 'its analyzer is "general" in the index, not "english"'],
    [{ body: { type: "text", stored: false } }, "its stored is true in the index, not false"],
    [{ body: { type: "text", termVectors: false } }, "its termVectors is {"],
    [{ body: { type: "text", k1: 2, stored: false } }, "its stored is true in the index, not false"],
  ])("refuses %j by name, and adds nothing", (change, problem) => {
    const folder = made();
    for (const readonly of [false, true]) {
      const message = refusal(() => openIndex(folder, { schema: { extra: "text", ...change }, readonly }));
      expect(message).toMatch(/^SCHEMA_MISMATCH/);
      expect(message).toContain(problem);
    }
    expect(Object.keys(opened(folder).schema)).toEqual(["body", "year"]);
  });

  test("read-only cannot add a field", () => {
    const message = refusal(() => openIndex(made(), { schema: { tag: "keyword" }, readonly: true }));
    expect(message).toMatch(/^SCHEMA_MISMATCH: .*"tag".*read-only/);
  });
});

describe("your own analysis", () => {
  function* commas(text: string) {
    let position = 0;
    for (const { 0: term, index } of text.matchAll(/[^,]+/g)) {
      if (term === "poison") throw new Error("cannot read it");
      yield { term, position: position++, start: index, end: index + term.length };
    }
  }

  test.each([
    ["function", commas],
    ["list of steps", { tokenizer: "keyword" }],
  ])("a registered %s is needed each time the index opens", (_, mine) => {
    const folder = scratchFolder();
    const index = openIndex(folder, { schema: { body: { type: "text", analyzer: "mine" } }, analyzers: { mine } });
    index.put({ id: "a", body: "sea salt" });
    index.close();
    for (const readonly of [false, true]) {
      expect(refusal(() => openIndex(folder, { readonly }))).toMatch(/^UNKNOWN_ANALYZER: .*"body".*"mine".*analyzers/);
    }
    const again = opened(folder, { analyzers: { mine } });
    expect([again.count('"sea salt"'), again.count("salt")]).toEqual([1, 0]);
  });

  test("an analyzer that fails rejects the document and spares the one it would replace", () => {
    const index = indexOf({ body: { type: "text", analyzer: "commas" } }, [{ body: "a,b" }], { analyzers: { commas } });
    expect(refusal(() => index.put({ id: "0", body: "c,poison" }))).toMatch(/^INVALID_DOCUMENT: .*cannot read it/);
    index.commit();
    expect([index.get("0").body, index.count("b"), index.count("c")]).toEqual(["a,b", 1, 0]);
  });

  test("pre-tokenized values are indexed by their tokens and stored as their text", () => {
    const mice = { text: "Mice ran", tokens: [...commas("mouse,go")] };
    const index = indexOf({ body: "text" }, [{ body: ["plain", mice] }]);
    expect(index.get("0").body).toEqual(["plain", "Mice ran"]);
    expect(index.count("mice")).toBe(0);
    expect(index.matches("0", '"mouse go"')).toMatchObject([{ item: 1, text: "Mice ran" }]);
  });

  test.each([
    [{ term: "a", position: 0, start: 0, end: 9 }],
    [{ term: "a", position: -1, start: 0, end: 1 }],
    [{ term: 1, position: 0, start: 0, end: 1 }],
    [{ term: "a", position: 0, start: 0, end: 1, payload: "x" }],
    [null],
  ])("the token %j is refused", (token) => {
    const put = () => indexOf({ body: "text" }, [{ body: { text: "a", tokens: [token] } }]);
    expect(refusal(put)).toMatch(/^INVALID_DOCUMENT: Document "0", field "body"/);
  });
});

test.each(["__proto__", "constructor", "hasOwnProperty"])("%s is an ordinary field, term and id", (name) => {
  const folder = scratchFolder();
  const document = { id: name, [name]: `${name} fox`, tag: name, extra: { [name]: { polluted: true } } };
  const writer = openIndex(folder, { schema: { [name]: "text", tag: "keyword" } });
  writer.put(document);
  writer.put({ id: "bare" });
  writer.close();

  const index = opened(folder);
  expect(Object.keys(index.schema)).toEqual([name, "tag"]);
  expect(JSON.stringify([...index.documents()])).toBe(JSON.stringify([document, { id: "bare" }]));
  const options = { strict: true, select: [name], highlight: true, facets: { [name]: { field: "tag" } } };
  const { hits, facets } = index.search(`${name}:${name}`, options);
  expect(Object.entries(hits[0].doc)).toEqual([[name, `${name} fox`]]);
  expect(Object.keys(hits[0].highlights)).toEqual([name]);
  expect(Object.entries(facets)).toEqual([[name, [{ value: name, count: 1 }]]]);
  expect(index.termVector(name, name).terms.map(({ term }) => term)).toContain(name.toLowerCase());
  expect(index.suggest(name.slice(0, 6))[0].text).toBe(name.toLowerCase());
  expect(index.delete(name)).toBe(true);
  expect({}.polluted).toBeUndefined();
});

test("a prefix finds every word that starts with it in a stemmed field", () => {
  const words = ["running", "runner", "happy", "happiness", "generalizations", "universities", "ponies", "relational"];
  const index = indexOf(
    { body: { type: "text", analyzer: "english" } },
    words.map((body) => ({ id: body, body })),
  );
  for (const word of words) {
    for (let length = 1; length <= word.length; length++) {
      const prefix = word.slice(0, length);
      expect(idsOf(index.search(`${prefix}*`))).toBe(words.filter((other) => other.startsWith(prefix)).join(" "));
      expect(idsOf(index.search(prefix, { prefix: true }))).toContain(word);
      expect(index.matches(word, `${prefix}*`)).toMatchObject([{ text: word }]);
    }
  }
});
