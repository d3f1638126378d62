import { cpSync } from "node:fs";
import { join } from "node:path";
import { type Index, openIndex, type ReindexOptions, type ReindexProgress } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { coded, expectTidy, segmentFiles } from "../../../test/support/health.ts";
import { idsOf, indexOf, opened, refusal } from "./support.ts";

const SCHEMA = { title: "text", body: "text", year: "number" } as const;
const BOOKS = [
  { id: "a", title: "Running foxes", body: "dog dog and some more words", year: 2001, shelf: { row: "7" } },
  { id: "b", title: "Dog", body: "foxes", year: 1999 },
];
const many = (length: number) => Array.from({ length }, (_, at) => ({ ...BOOKS[0], id: `d${at}`, year: at }));
const scores = (index: Index) => index.search("dog foxes").hits.map(({ id, score }) => [id, score]);

function folderWith(documents: { id: string }[]): string {
  const folder = scratchFolder();
  const index = openIndex(folder, { schema: SCHEMA });
  for (const document of documents) index.put(document);
  index.close();
  return folder;
}

describe("a boost, k1 or b", () => {
  const tuned = { ...SCHEMA, body: { type: "text", boost: 5, k1: 2, b: 0.1 } } as const;

  test.each(["opening", "reindex"])("changes by %s with no rebuild, for readers too", async (way) => {
    const folder = folderWith(BOOKS);
    const files = segmentFiles(folder);
    const reader = opened(folder, { readonly: true });
    const before = scores(reader);
    expect(refusal(() => openIndex(folder, { readonly: true, schema: tuned }))).toMatch(/^SCHEMA_MISMATCH: .*"body"/);
    const index = opened(folder, { schema: way === "opening" ? tuned : SCHEMA });
    if (way === "reindex") {
      expect(scores(index)).toEqual(before);
      expect(await index.reindex({ schema: tuned })).toEqual({ documents: 2, rebuilt: false });
    }
    const expected = scores(indexOf(tuned, BOOKS));
    expect(expected).not.toEqual(before);
    expect([scores(index), scores(reader), segmentFiles(folder)]).toEqual([expected, expected, files]);
  });

  test("of text that is not stored can change too", async () => {
    const index = indexOf({ body: { type: "text", stored: false } }, BOOKS);
    const [[, before]] = scores(index);
    await index.reindex({ fields: { body: { boost: 2 } } });
    expect(scores(index)[0][1]).toBeCloseTo(2 * Number(before));
  });
});

describe("reindex", () => {
  test("changes, adds, removes and reorders fields, and keeps order, metadata and pending writes", async () => {
    const folder = folderWith(BOOKS);
    const index = opened(folder);
    index.setMetadata("seen", 1);
    index.put({ id: "c", title: "Runs" });
    const schema = { "shelf.row": "number", year: "keyword", title: { type: "text", analyzer: "english" } } as const;
    expect(await index.reindex({ schema })).toEqual({ documents: 3, rebuilt: true });
    expect(index.schema).toEqual(indexOf(schema).schema);
    expect(idsOf(index.search("run", { sort: "id" }))).toBe("a c");
    expect([index.count("year:20* AND shelf.row:>5"), index.count("words")]).toEqual([1, 0]);
    expect([...index.documents()]).toEqual([
      { ...BOOKS[0], year: "2001", shelf: { row: 7 } },
      { ...BOOKS[1], year: "1999" },
      { id: "c", title: "Runs" },
    ]);
    expect([index.getMetadata("seen"), (await index.check()).problems]).toEqual([1, []]);
    index.update("c", { year: "MM" });
    index.close();
    expectTidy(folder);
  });

  test("with no options, fills a field that came after its documents", async () => {
    const index = opened(folderWith(BOOKS), { schema: { "shelf.row": "keyword" } });
    expect(index.count("shelf.row:7")).toBe(0);
    await index.reindex();
    expect(index.count("shelf.row:7")).toBe(1);
  });

  test("gives a language to the text fields that follow the index, and fields keeps what it does not name", async () => {
    const index = indexOf({
      a: { type: "text", boost: 2 },
      b: { type: "text", analyzer: "english" },
      c: "text",
      d: "number",
    });
    const analysis = () => Object.values(index.schema).map((field) => Object(field).language ?? Object(field).analyzer);
    await index.reindex({ language: "en", fields: { a: { k1: 1 }, c: { language: "de" }, d: null } });
    expect(analysis()).toEqual(["en", "english", "de"]);
    await index.reindex({ language: "fr", fields: { b: { language: "any" }, e: "text" } });
    expect(analysis()).toEqual(["fr", "any", "de", "fr"]);
    expect(index.schema.a).toMatchObject({ boost: 2, k1: 1 });
  });

  test("gives a released index a language", async () => {
    const folder = scratchFolder();
    cpSync(join(import.meta.dirname, "fixtures", "format-1"), folder, { recursive: true });
    const index = opened(folder);
    const before = [...index.documents()];
    await expect(index.reindex({ language: "en" })).rejects.toEqual(coded("FIELD_OPTION_REQUIRED", /"secret"/));
    await index.reindex({ language: "en", discard: ["secret"] });
    index.close();
    const reopened = opened(folder, { readonly: true, language: "en" });
    expect(reopened.schema.body).toMatchObject({ language: "en" });
    expect([...reopened.documents()]).toEqual(before);
    expect([reopened.count('"quick fox"'), (await reopened.check()).problems]).toEqual([47, []]);
  });

  test("carries unstored values that are not text, and loses none unasked", async () => {
    const schema = { tag: { type: "keyword", stored: false }, body: { type: "text", stored: false } } as const;
    const index = indexOf(schema, [{ tag: ["dark red", "blue"] }]);
    index.put({ id: "pending", body: "plum" });
    await expect(index.reindex()).rejects.toMatchObject({ code: "FIELD_OPTION_REQUIRED", field: "body" });
    index.rollback();
    await expect(index.reindex({ fields: { tag: null } })).rejects.toMatchObject({ field: "tag" });
    await index.reindex({ fields: { tag: "text" } });
    expect([index.count("tag:red"), index.get("0")]).toEqual([1, { id: "0" }]);
  });

  test("keeps a text's own tokens while its field stays text", async () => {
    const title = { text: "NY", tokens: [{ term: "york", position: 0, start: 0, end: 2 }] };
    const index = indexOf(SCHEMA, [{ title, body: title }]);
    await index.reindex({ fields: { body: null } });
    expect([index.count("york"), index.get("0")]).toEqual([1, { id: "0", title: "NY", body: "NY" }]);
  });

  test.each([
    [{ shema: {} }, "INVALID_ARGUMENT", /no option "shema"/],
    [{ schema: null }, "INVALID_SCHEMA", /null/],
    [{ schema: SCHEMA, fields: {} }, "INVALID_ARGUMENT", /either/],
    [{ fields: { year: { k1: 1 } } }, "INVALID_SCHEMA", /"k1"/],
    [{ fields: { titel: { boost: 2 } } }, "INVALID_SCHEMA", /"titel"/],
    [{ fields: { titel: null } }, "UNKNOWN_FIELD", /"titel"/],
    [{ fields: { title: { analyzer: "mine" } } }, "UNKNOWN_ANALYZER", /"mine"/],
    [{ language: "english" }, "INVALID_ARGUMENT", /"english"/],
    [{ discard: ["title"] }, "INVALID_ARGUMENT", /"title" is stored/],
    [{ fields: { title: "number" } }, "INVALID_DOCUMENT", /^Document "a", field "title": .* as it was/],
    [{ signal: AbortSignal.abort() }, "ABORTED", /as it was/],
  ])("refuses %j, and changes nothing", async (options, code, message) => {
    const index = indexOf(SCHEMA, BOOKS);
    const before = [index.schema, scores(index)];
    await expect(index.reindex(options as ReindexOptions)).rejects.toEqual(coded(code, message));
    expect([index.schema, scores(index)]).toEqual(before);
    index.put({ id: "c", title: "cat", year: 1 });
    index.commit();
    expect(index.count("cat AND year:1")).toBe(1);
  });

  test.each([0, 2])(
    "on %i threads lets reads go on, refuses writes, and can be aborted at any point",
    async (threads) => {
      const folder = folderWith(many(12_000));
      const [index, reader] = [opened(folder, { memoryBudget: 1e6 }), opened(folder, { readonly: true })];
      const view = (of: Index) => [of.count("run"), of.get("d7")?.year, Object.keys(of.schema).join()];
      const before = view(index);
      const options = { fields: { title: { analyzer: "english" }, year: "keyword", body: null }, threads } as const;
      for (const stopAt of [1, 6000, 12_000]) {
        const abort = new AbortController();
        const onProgress = ({ documents }: ReindexProgress) => documents >= stopAt && abort.abort();
        await expect(index.reindex({ ...options, signal: abort.signal, onProgress })).rejects.toEqual(coded("ABORTED"));
      }
      const scan = reader.documents();
      const seen: ReindexProgress[] = [];
      const running = index.reindex({
        ...options,
        onProgress(progress) {
          seen.push(progress);
          expect([view(index), view(reader)]).toEqual([before, before]);
        },
      });
      const writes = [
        () => index.put({ id: "x" }),
        () => index.update("d1", {}),
        () => index.delete("d1"),
        () => index.deleteWhere("dog"),
        () => index.setMetadata("a", 1),
        () => index.close(),
      ];
      for (const write of writes) expect(refusal(write)).toMatch(/^INDEX_BUSY: .* while a reindex runs/);
      await expect(index.reindex()).rejects.toEqual(coded("INDEX_BUSY"));
      await running;
      expect(seen.at(-1)).toMatchObject({ documents: 12_000, total: 12_000 });
      for (const one of [index, reader]) expect(view(one)).toEqual([12_000, "7", "title,year"]);
      expect([...scan]).toEqual(many(12_000));
      for (const one of [reader, index]) one.close();
      expectTidy(folder);
    },
  );
});
