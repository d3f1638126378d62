import { LIMITS, openIndex } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { idsOf, indexOf, opened, refusal } from "./support.ts";

const schema = { body: "text", tag: "keyword", size: "number", day: "date", done: "boolean" } as const;

describe("changes", () => {
  test("are seen only once committed", () => {
    const index = indexOf(schema, [{ id: "a", body: "fox" }]);
    index.put({ id: "b", body: "fox" });
    index.delete("a");
    expect([idsOf(index.search("fox")), index.has("a"), index.get("b")]).toEqual(["a", true, undefined]);
    index.commit();
    expect([idsOf(index.search("fox")), index.has("a"), index.get("b")?.id]).toEqual(["b", false, "b"]);
  });

  test("put replaces the whole document, and moves it to the end", () => {
    const index = indexOf(schema, [{ body: "fox", tag: "old", extra: 1 }, { body: "owl" }]);
    index.put({ id: "0", body: "dog" });
    index.put({ id: "0", body: "cat" });
    index.commit();
    expect(index.get("0")).toEqual({ id: "0", body: "cat" });
    expect(index.count("fox dog tag:old")).toBe(0);
    expect(idsOf(index.search("*:*"))).toBe("1 0");
  });

  test("delete says whether there was a document, committed or not", () => {
    const index = indexOf(schema, [{ id: "a" }]);
    index.put({ id: "b" });
    expect(["a", "a", "b", "b", "c"].map((id) => index.delete(id))).toEqual([true, false, true, false, false]);
    index.put({ id: "a", body: "back" });
    index.commit();
    expect([...index.documents()]).toEqual([{ id: "a", body: "back" }]);
  });

  test.each([undefined, 0])("rollback drops puts, deletes and metadata (memory budget %s)", (memoryBudget) => {
    const index = indexOf(schema, [{ body: "fox" }, { body: "dog" }], { memoryBudget });
    index.put({ id: "0", body: "cat" });
    index.put({ id: "2", body: "cat" });
    index.delete("1");
    index.setMetadata("cursor", 5);
    index.rollback();
    index.commit();
    expect([...index.documents()].map(({ body }) => body)).toEqual(["fox", "dog"]);
    expect([index.count("cat"), index.getMetadata("cursor")]).toEqual([0, undefined]);
  });

  test("close commits, and may be repeated", () => {
    const folder = scratchFolder();
    const index = openIndex(folder, { schema });
    index.put({ id: "a", body: "fox" });
    index.setMetadata("cursor", { page: [1] });
    index.close();
    index[Symbol.dispose]();
    const again = opened(folder, { readonly: true });
    expect([again.count("fox"), again.getMetadata("cursor")]).toEqual([1, { page: [1] }]);
  });

  test("documents() stays with the commit at which it was called", () => {
    const index = indexOf(schema, [{}, {}, {}]);
    const scan = index.documents();
    index.delete("1");
    index.put({ id: "3" });
    index.commit();
    expect(Array.from(scan, ({ id }) => id)).toEqual(["0", "1", "2"]);
  });

  test("a document is copied by put, and by get", () => {
    const index = indexOf(schema);
    const make = () => ({ id: "a", tag: ["x", "y"], day: new Date(5), bytes: Uint8Array.of(1), nested: { n: 1 } });
    const spoil = (document) => {
      document.tag[0] = "z";
      document.day.setTime(9);
      document.bytes[0] = document.nested.n = 7;
    };
    const document = make();
    index.put(document);
    spoil(document);
    index.commit();
    spoil(index.get("a"));
    expect(index.get("a")).toEqual(make());
    expect(index.count("tag:x")).toBe(1);
  });
});

describe("stored values", () => {
  const LONG = 16_384;
  const texts = [
    "",
    "\0\r\n\ufeff\uffff",
    "\ufeffé e\u0301 図書館 كتب 👩‍👩‍👧",
    "lone \ud800 and \udc00\ud800",
    `${"a".repeat(LONG - 1)}😀 across two pieces`,
    `${"b ".repeat(LONG)}\ud83d`,
  ];

  test("come back as they were given, after reopening and merging", async () => {
    const numbers = [0, -1, 0.1, 2 ** 32, -(2 ** 53), 2 ** 63, 1e300, Number.MIN_VALUE, Number.NaN, -1 / 0];
    const dates = [0, -1, 2 ** 32 * 1000 + 1, 8.64e15, -8.64e15].map((time) => new Date(time));
    const others = [
      true,
      null,
      [],
      {},
      [[null], { a: { 0: [1] } }],
      10n ** 30n,
      Uint8Array.of(0, 255),
      { "\ud800": 1 },
    ];
    const documents = [
      ...[...texts, ...numbers, ...dates, ...others].map((extra) => ({ extra })),
      ...texts.map((body) => ({ body })),
      { body: [...texts, null], tag: ["b", "a", "b", null], size: [2, 1], day: ["2024", 5, new Date(7)], done: [true] },
      { body: null, tag: "\udc00", "\ud800": "an odd name" },
    ].map((document, at) => ({ id: `ü😀 ${at}`, ...document }));
    const folder = scratchFolder();
    const writer = openIndex(folder, { schema });
    for (const [at, document] of documents.entries()) {
      writer.put(document);
      if (at % 16 === 0) writer.commit();
    }
    writer.close();

    const index = opened(folder);
    expect(documents.map(({ id }) => index.get(id))).toStrictEqual(documents);
    await index.optimize();
    expect(index.search("*:*", { limit: 100 }).hits.map(({ doc }) => doc)).toStrictEqual(documents);
  });

  test("that are not plain data are kept as JSON would keep them", () => {
    const point = new (class {
      x = 1;
    })();
    const extra = { point, link: new URL("file:///a"), gone: undefined, list: [undefined, -0], bytes: Buffer.of(1) };
    expect(indexOf(schema, [{ extra, body: undefined }]).get("0")).toStrictEqual({
      id: "0",
      extra: { point: { x: 1 }, link: "file:///a", list: [null, 0], bytes: Uint8Array.of(1) },
    });
  });

  test("offsets count UTF-16 units, past emoji and lone surrogates", () => {
    for (const body of texts.map((text) => `${text} fox`)) {
      const [{ start, end, text }] = indexOf(schema, [{ body }]).matches("0", "fox");
      expect([start, end, text]).toEqual([body.length - 3, body.length, "fox"]);
    }
  });

  test("ids are compared exactly", () => {
    const ids = ["a", "A", " a", "é", "e\u0301", "\ufffd", "a\0", "x".repeat(LIMITS.idBytes)];
    const index = indexOf(
      schema,
      ids.map((id) => ({ id })),
    );
    expect(index.search("*:*", { select: [] }).hits.map(({ id }) => id)).toEqual(ids);
    expect([index.has("\ud800"), index.delete("\ud800"), index.has("")]).toEqual([false, false, false]);
  });
});

describe("a bad document", () => {
  const circular = { self: {} };
  circular.self = circular;

  test.each<[unknown, RegExp]>([
    [null, /^INVALID_DOCUMENT: A document is an object with an id, not null/],
    [[{ id: "0" }], /^INVALID_DOCUMENT: .*not an array/],
    [{ body: "cat" }, /^INVALID_DOCUMENT: A document has no id/],
    [{ id: 0 }, /^INVALID_DOCUMENT: .*has 0 for its id.*string/],
    [{ id: "" }, /^INVALID_DOCUMENT: .*non-empty/],
    [{ id: "\ud800" }, /^INVALID_DOCUMENT: .*for its id/],
    [{ id: "é".repeat(LIMITS.idBytes) }, /^LIMIT_EXCEEDED: The id/],
  ])("%# is refused for its id", (document, message) => {
    expect(refusal(() => indexOf(schema).put(document))).toMatch(message);
  });

  test.each<[string, unknown, string]>([
    ["body", 5, "takes a string"],
    ["body", [["nested"]], "not an array"],
    ["body", { text: "no tokens" }, "{ text, tokens }"],
    ["tag", 5, "takes a string, not 5"],
    ["tag", "é".repeat(LIMITS.termBytes), "Use a text field"],
    ["size", "5", 'finite number, not "5"'],
    ["size", [1, Number.NaN], "not NaN"],
    ["size", 5n, "not a bigint"],
    ["day", "2023-02-29", "ISO 8601"],
    ["day", "03/01/2024", "ISO 8601"],
    ["day", new Date(Number.NaN), "an invalid Date"],
    ["done", 1, "true or false, not 1"],
    ["extra", new Set(), "an instance of Set"],
    ["extra", { deep: [() => {}] }, "a function"],
    ["extra", circular, "contains itself"],
  ])("%# names the field %s, and changes nothing", (field, value, problem) => {
    const index = indexOf(schema, [{ body: "fox" }]);
    index.put({ id: "1", body: "fox" });
    const message = refusal(() => index.put({ id: "0", body: "cat", [field]: value }));
    expect(message).toMatch(new RegExp(`^(INVALID_DOCUMENT|LIMIT_EXCEEDED): Document "0", field "${field}"`));
    expect(message).toContain(problem);
    index.commit();
    expect([idsOf(index.search("fox")), index.count("cat")]).toEqual(["0 1", 0]);
  });
});

test("a byte-order mark at the start of any stored string is kept", () => {
  const text = `\ufeffquick fox ${"word ".repeat(400)}`;
  const document = { id: text.slice(0, 99), body: text, long: "x".repeat(16_384) + text, [text]: [Buffer.from(text)] };
  const index = openIndex(scratchFolder(), { schema: { body: "text" } });
  index.put(document);
  index.commit();
  expect(index.get(document.id)).toEqual({ ...document, [text]: [new TextEncoder().encode(text)] });
  expect(index.matches(document.id, "fox")).toMatchObject([{ text: "fox" }]);
  index.close();
});
