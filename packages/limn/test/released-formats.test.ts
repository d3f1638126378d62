import { readdirSync } from "node:fs";
import { checkIndex, type Index, openIndex } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { DELETED, fill, LANGUAGE, note, ODD, PAGES, PAGES_SCHEMA, REPLACEMENT, SCHEMA } from "./format-sample.ts";
import { copyOfFixture, FIXTURES, idsOf, opened } from "./support.ts";

const QUERIES = [
  "the",
  '"quick fox" again',
  "title:run AND title:runn*",
  "otter~1 emeu 猫",
  "tags:third AND size:[30 TO 90] AND draft:true",
  "added:2020-02 -dog",
  "secret:treasure OR bare:nyc OR tagged:bank OR needle",
];

function answersOf(index: Index) {
  const options = { limit: 400, highlight: true, facets: ["tags", "draft"] };
  return QUERIES.flatMap((query) => [index.search(query, options), index.search(query, { sort: ["-size", "added"] })]);
}

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith("format-")))("an index in %s", (name) => {
  const copy = (): string => copyOfFixture(name);

  test("passes its check, and holds all that it was given", async () => {
    const folder = copy();
    expect((await checkIndex(folder)).problems).toEqual([]);
    const index = opened(folder, { readonly: true, schema: SCHEMA });
    expect(index.stats()).toMatchObject({ documents: 338, deletedDocuments: 4, segments: 3 });
    expect(`format-${index.stats().formatVersion}`).toBe(name);
    const notes = Array.from({ length: 340 }, (_, number) => note(number));
    const { secret: _, ...stored } = ODD;
    expect([...index.documents()]).toEqual([
      ...notes.filter(({ id }) => id !== REPLACEMENT.id && !DELETED.includes(id)),
      { ...stored, bare: "New York" },
      REPLACEMENT,
    ]);
    expect(index.getMetadata("source")).toEqual({ version: 7 });
  });

  test("finds and marks what is in it", () => {
    const index = opened(copy(), { readonly: true });
    expect(index.count('"quick fox"')).toBe(47);
    expect(idsOf(index.search("size:<4", { sort: "size" }))).toBe("odd ☃ n1 n2");
    expect(index.highlight(ODD.id, "needle").body[0].marked).toMatch(/A <mark>needle<\/mark> at last\.$/);
    expect(index.matches(ODD.id, "title:jumping")).toMatchObject([{ item: 2, text: "jumped" }]);
    expect(index.tokens(ODD.id, "secret").map(({ term }) => term)).toEqual(["hidden", "treasure"]);
    expect(index.tokens(ODD.id, "tagged").map(({ payload }) => `${Buffer.from(payload)}`)).toEqual(["noun", "verb"]);
  });

  test("answers as one written today does", () => {
    const today = opened(scratchFolder(), { schema: SCHEMA });
    fill(today);
    const expected = answersOf(today);
    expect(expected.every(({ hits }) => hits.length > 0)).toBe(true);
    expect(answersOf(opened(copy(), { readonly: true }))).toEqual(expected);
  });

  test("takes writes and merges", async () => {
    const folder = copy();
    const index = openIndex(folder);
    index.put({ id: "n0", body: "A newcomer." });
    await index.optimize();
    expect(index.stats()).toMatchObject({ documents: 338, deletedDocuments: 0, segments: 1 });
    expect(idsOf(index.search("newcomer"))).toBe("n0");
    index.close();
    expect((await checkIndex(folder)).problems).toEqual([]);
  });
});

test("an index in format 2 keeps its languages, nested values, Markdown and HTML", async () => {
  const folder = copyOfFixture("pages-format-2");
  expect((await checkIndex(folder)).problems).toEqual([]);
  const index = opened(folder, { readonly: true, schema: PAGES_SCHEMA, language: LANGUAGE });
  expect([...index.documents()]).toEqual(PAGES);
  const marked = (id: string, text: string) => index.matches(id, { type: "find", text }).map((match) => match.text);
  expect(marked("house", "haus")).toEqual(expect.arrayContaining(["Häuser"]));
  expect(marked("mice", "turning wheel")).toEqual(["wheels", "turned"]);
  expect(index.matches("house", "authors.name:gross")).toMatchObject([{ item: 2, text: "Groß" }]);
  const queries = ["authors.born:>1980", "notes:fachwerkhaus", "notes:geheim", "page:mill", "page:hidden"];
  expect(queries.map((query) => index.count(query))).toEqual([1, 1, 0, 1, 0]);
});
