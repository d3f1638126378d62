import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { checkIndex, type Index, openIndex } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { DELETED, fill, note, ODD, REPLACEMENT, SCHEMA } from "./format-sample.ts";
import { idsOf, opened } from "./support.ts";

const FIXTURES = join(import.meta.dirname, "fixtures");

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
  const copy = (): string => {
    const folder = scratchFolder();
    cpSync(join(FIXTURES, name), folder, { recursive: true });
    return folder;
  };

  test("passes its check, and holds all that it was given", async () => {
    const folder = copy();
    expect((await checkIndex(folder)).problems).toEqual([]);
    const index = opened(folder, { readonly: true, schema: SCHEMA });
    expect(index.stats()).toMatchObject({ documents: 338, deletedDocuments: 4, segments: 3 });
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
