import { describe, expect, test } from "vitest";
import { idsOf, indexOf, refusal } from "./support.ts";

const SCHEMA = { title: "text", price: "number", "maker.name": "keyword" } as const;
const LAMP = { title: "Red lamp", price: 5, maker: { name: "Ace", town: "Ely" }, note: [1n, new Date(7)] };

describe("update", () => {
  test("changes the values that it names, as of the next commit", () => {
    const index = indexOf(SCHEMA, [LAMP]);
    index.update("0", { id: "0", price: 3, title: undefined, fresh: true });
    expect(index.get("0")?.price).toBe(5);
    index.commit();
    expect(index.get("0")).toEqual({ id: "0", ...LAMP, price: 3, fresh: true });
    expect([index.count("lamp AND price:3 AND maker.name:Ace"), index.count("price:5")]).toEqual([1, 0]);
    index.update("0", { price: null });
    index.rollback();
    index.update("0", { title: null });
    index.commit();
    expect([index.count("price:3"), index.count("lamp")]).toEqual([1, 0]);
  });

  test("sees pending documents, in the open block, in closed ones and in the catalog", () => {
    const index = indexOf(SCHEMA);
    const noise = (length: number) => Array.from({ length }, () => Math.random().toString(36).slice(2)).join(" ");
    for (const round of ["rolled back", "kept"]) {
      const documents = Array.from({ length: 400 }, (_, at) => ({
        id: `d${at}`,
        round,
        text: noise(at % 9 ? 30 : 4000),
      }));
      for (const document of documents) index.put(document);
      for (const { id } of documents.toReversed()) index.update(id, { price: 1 });
      for (const { id } of documents) index.update(id, { title: id });
      if (round === "rolled back") index.rollback();
      index.commit();
      const expected = documents.map((document) => ({ ...document, price: 1, title: document.id }));
      expect([...index.documents()]).toEqual(round === "kept" ? expected : []);
    }
  });

  test("takes a path, and replaces an object whole", () => {
    const index = indexOf(SCHEMA, [LAMP, LAMP, { maker: [LAMP.maker] }]);
    index.update("0", { "maker.name": "Bix" });
    const changes = Object.freeze({ maker: Object.freeze({ name: "Cox" }), "maker.size": 2 });
    index.update("1", changes);
    expect(refusal(() => index.update("2", { "maker.name": "Dow" }))).toMatch(/^INVALID_ARGUMENT: .*through an array/);
    index.commit();
    expect(index.get("0")?.maker).toEqual({ name: "Bix", town: "Ely" });
    expect(index.get("1")?.maker).toEqual({ name: "Cox", size: 2 });
    expect(idsOf(index.search("maker.name:Ace"))).toBe("2");
  });

  test("keeps a text's own tokens", () => {
    const index = indexOf(SCHEMA, [
      { title: { text: "NY", tokens: [{ term: "york", position: 0, start: 0, end: 2 }] } },
    ]);
    index.update("0", { price: 1 });
    index.commit();
    expect(index.search("york", { highlight: true }).hits[0].highlights.title[0].marked).toBe("<mark>NY</mark>");
  });

  test.each([true, false])("keeps unstored values, or refuses by name (committed: %s)", (isCommitted) => {
    const unstored = <Type>(type: Type) => ({ type, stored: false });
    const index = indexOf({
      "a.text": unstored("text" as const),
      "a.tags": unstored("keyword" as const),
      size: unstored("number" as const),
      day: unstored("date" as const),
      ok: unstored("boolean" as const),
    });
    index.put({ id: "x", a: { text: "plum", tags: ["b", "a"] }, size: [0.5, -2], day: "2024-03-01", ok: false });
    index.put({ id: "plain" });
    if (isCommitted) index.commit();
    for (const changes of [{ note: 1 }, { a: { other: 1 } }, { "a.text": undefined }]) {
      expect(refusal(() => index.update("x", changes))).toMatch(
        /^FIELD_OPTION_REQUIRED: .*"a.text", which is not stored/,
      );
    }
    index.update("plain", { note: 1 });
    index.update("x", { a: { text: "pear" } });
    index.update("x", { "a.text": "fig" });
    index.commit();
    expect(index.count("fig AND a.tags:(a AND b) AND size:0.5 AND size:<0 AND day:2024-03-01 AND ok:false")).toBe(1);
    expect(index.get("x")).toEqual({ id: "x", a: {} });
    index.update("x", { a: null, size: 7 });
    index.commit();
    expect(["fig a.tags:a size:0.5", "size:7 AND ok:false"].map((query) => index.count(query))).toEqual([0, 1]);
  });

  test("that is refused changes nothing", () => {
    const index = indexOf(SCHEMA, [LAMP, LAMP]);
    index.delete("1");
    const tries = [["1", {}], ["none", {}], [0, {}], ["0"], ["0", []], ["0", { id: "2" }], ["0", { price: "3" }]];
    expect(
      tries.map(([id, changes]) => refusal(() => index.update(id as never, changes as never)).split(":")[0]),
    ).toEqual([
      ...["UNKNOWN_ID", "UNKNOWN_ID"],
      ...["INVALID_ARGUMENT", "INVALID_ARGUMENT", "INVALID_ARGUMENT", "INVALID_ARGUMENT"],
      "INVALID_DOCUMENT",
    ]);
    index.commit();
    expect([...index.documents()]).toEqual([{ id: "0", ...LAMP }]);
  });
});

describe("deleteWhere", () => {
  test("counts and deletes what a commit would show, and can be rolled back", () => {
    const index = indexOf(SCHEMA, [{ title: "fox" }, { title: "fox" }, { title: "dog" }, { title: "fox" }]);
    for (const ending of ["rollback", "commit"] as const) {
      index.put({ id: "0", title: "cat" });
      index.update("2", { title: "fox" });
      index.delete("3");
      index.put({ id: "new", title: "fox" });
      expect([index.deleteWhere("fox"), index.deleteWhere("fox"), index.count("fox")]).toEqual([3, 0, 3]);
      index.put({ id: "later", title: "fox" });
      index[ending]();
    }
    expect([...index.documents()].map(({ id }) => id)).toEqual(["0", "later"]);
  });

  test("has no limit, and takes the options that decide what matches", () => {
    const index = indexOf(
      SCHEMA,
      Array.from({ length: 3000 }, (_, price) => ({ title: "red fox", price })),
    );
    expect(index.deleteWhere("red dog", { operator: "and" })).toBe(0);
    expect(index.deleteWhere("fox", { filter: "price:>=500" })).toBe(2500);
    expect(index.deleteWhere("fox", { where: { price: [1, { gte: 401 }] } })).toBe(100);
    expect(index.deleteWhere({ type: "matchAll" })).toBe(400);
  });

  test("deletes nothing for a slip, an empty query or an option that it cannot honour", () => {
    const index = indexOf(SCHEMA, [LAMP]);
    expect(refusal(() => index.deleteWhere("titel:lamp"))).toMatch(/^(UNKNOWN_FIELD|QUERY_SYNTAX): .*titel/);
    expect(refusal(() => index.deleteWhere('"red lamp'))).toMatch(/^QUERY_SYNTAX/);
    expect(refusal(() => index.deleteWhere("lamp", { limit: 1 } as never))).toMatch(/no option "limit"/);
    expect(refusal(() => index.deleteWhere(undefined as never))).toMatch(/^INVALID_QUERY/);
    expect(index.deleteWhere("")).toBe(0);
    index.commit();
    expect(index.has("0")).toBe(true);
  });
});
