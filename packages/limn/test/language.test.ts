import { join } from "node:path";
import { mergeIndexes, openIndex, repairIndex } from "@limn/limn";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { idsOf, indexOf, opened, refusal } from "./support.ts";

const analysisOf = ({ schema }) =>
  Object.values<{ language?: string; analyzer?: string }>(schema).map((field) => field.language ?? field.analyzer);

test("the language serves each text field that names no analyzer or language of its own", () => {
  const schema = { a: "text", b: { type: "text", language: "fr" }, c: { type: "text", analyzer: "standard" } };
  expect(analysisOf(indexOf(schema, [], { language: "en" }))).toEqual(["en", "fr", "standard"]);
  expect(analysisOf(indexOf(schema))).toEqual(["general", "fr", "standard"]);
});

test("it is stored, and survives a backup, a merge and a repair", async () => {
  const [first, second, third] = ["1", "2", "3"].map((name) => join(scratchFolder(), name));
  const index = openIndex(first, { language: "de", schema: { tags: "keyword" } });
  index.put({ id: "a", tags: "x" });
  index.commit();
  await index.backup(second);
  index.close();
  await mergeIndexes(third, [second]);
  await repairIndex(third);
  expect(opened(third, { schema: { body: "text" } }).schema.body).toMatchObject({ language: "de" });
});

test("another language is refused, and so is a field with a language and an analyzer", () => {
  const folder = scratchFolder();
  openIndex(folder, { language: "en", schema: { body: "text" } }).close();
  for (const readonly of [false, true]) {
    expect(refusal(() => openIndex(folder, { language: "fr", readonly }))).toMatch(/^SCHEMA_MISMATCH: .*"en".*reindex/);
  }
  const both = { body: { type: "text", language: "en", analyzer: "english" } };
  expect(refusal(() => indexOf(both))).toMatch(/^INVALID_SCHEMA: Field "body": .*one or the other/);
  expect(refusal(() => indexOf({ body: "text" }, [], { language: "english" }))).toMatch(/^INVALID_ARGUMENT: .*639/);
});

test.each([true, false])("search finds its words as written, and the index is sound (stored: %s)", async (stored) => {
  const documents = [{ body: ["Call fs.readFile now", "the cafés"] }, { body: "a café, 上海" }];
  const index = indexOf({ body: { type: "text", stored } }, documents, { language: "en" });
  const found = ["readFile", "readfile", '"read file now"', '"fs.readFile now"', "cafe", "caf*", "上海"];
  expect(found.map((query) => idsOf(index.search(query, { sort: "id" })))).toEqual([
    "0",
    "0",
    "0",
    "0",
    "1",
    "0 1",
    "1",
  ]);
  expect((await index.check()).problems).toEqual([]);
});
