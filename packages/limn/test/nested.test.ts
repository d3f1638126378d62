import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fieldValue, openIndex, repairIndex } from "@limn/limn";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { idsOf, indexOf, opened, refusal } from "./support.ts";

const SCHEMA = {
  "author.name": "text",
  "author.home.country": "keyword",
  "author.age": "number",
  "author.born": "date",
  "author.alive": "boolean",
} as const;
const ANN = { name: "Ann Lee", home: { country: "NZ" }, age: 40, born: new Date(0), alive: true, shoe: 38 };

test("a dotted name reaches into objects and arrays of objects, for every type", async () => {
  const many = [{ name: "Bo", age: 9 }, {}, null, "anon", [{ name: ["Cy", "Di Lee"], home: [{ country: "FR" }] }]];
  const index = indexOf(SCHEMA, [{ author: ANN }, { author: many }, { author: "Lee" }, { author: null }]);
  expect(idsOf(index.search("lee"))).toBe("0 1");
  for (const query of ["home.country:NZ", "age:>10", "born:1970", "alive:true"]) {
    expect(idsOf(index.search(`author.${query}`)), query).toBe("0");
  }
  expect(index.count('"bo cy"~100')).toBe(0);
  const { hits, facets } = index.search("lee", {
    sort: "author.age",
    facets: ["author.home.country"],
    highlight: true,
  });
  expect(facets["author.home.country"].map(({ value }) => value)).toEqual(["FR", "NZ"]);
  expect(hits.map(({ doc }) => doc)).toEqual([
    { id: "1", author: many },
    { id: "0", author: ANN },
  ]);
  expect(hits[0].highlights["author.name"]).toMatchObject([{ marked: "Di <mark>Lee</mark>", item: 5 }]);
  expect(fieldValue(hits[0].doc, "author.name")).toEqual(["Bo", null, null, null, "Cy", "Di Lee"]);
  expect((await index.check()).problems).toEqual([]);
});

test("a key that is spelled with the dot wins, at any level", () => {
  const documents = [
    { author: { name: "inner" }, "author.name": "outer" },
    { "author.name": null, author: { name: "inner" } },
    { "author.home": { country: "A" }, author: { home: { country: "B" } } },
    { author: { "home.country": "A", home: { country: "B" } } },
  ];
  const index = indexOf(SCHEMA, documents);
  expect([index.count("outer"), index.count("inner")]).toEqual([1, 0]);
  expect([index.count("author.home.country:A"), index.count("author.home.country:B")]).toEqual([2, 0]);
  expect([...index.documents()].map(({ id, ...rest }) => rest)).toEqual(documents);
});

test("select takes a path", () => {
  const index = indexOf(SCHEMA, [{ author: ANN, other: { name: 1 } }, { author: [{ age: 1 }, ANN] }]);
  const docs = (...select: string[]) => index.search("ann", { select, sort: "id" }).hits.map(({ doc }) => doc);
  expect(docs("author.name", "author.shoe")).toEqual([
    { author: { name: "Ann Lee", shoe: 38 } },
    { author: [null, { name: "Ann Lee", shoe: 38 }] },
  ]);
  expect(docs("author")[0]).toEqual({ author: ANN });
  expect(docs("author.none")).toEqual([{}, {}]);
});

test("a value that is not stored is left out of its object, and the user's object is not touched", () => {
  const author = Object.freeze([Object.freeze({ name: "Ann", secret: "plum" })]);
  const index = indexOf({ "author.secret": { type: "text", stored: false } }, [{ author }]);
  expect(index.count("plum")).toBe(1);
  expect(index.get("0")).toEqual({ id: "0", author: [{ name: "Ann" }] });
});

test("what is indexed is what is stored: the result of toJSON, and nothing inherited", () => {
  const model = { name: "hidden", toJSON: () => ({ name: "shown" }) };
  const index = indexOf({ ...SCHEMA, "author.constructor.name": "text", "author.length": "number" }, [
    { author: model },
    { author: Object.create({ name: "inherited" }) },
    { author: ["x"] },
  ]);
  expect(["shown", "hidden inherited object", "author.length:*"].map((query) => index.count(query))).toEqual([1, 0, 0]);
});

test("a bad nested value is refused by its path", () => {
  const index = indexOf(SCHEMA);
  expect(refusal(() => index.put({ id: "a", author: [{ age: "9" }] }))).toBe(
    'INVALID_DOCUMENT: Document "a", field "author.age": A number field takes a finite number, not "9".',
  );
  const ring: unknown[] = [];
  ring.push(ring);
  expect(refusal(() => index.put({ id: "a", author: ring }))).toMatch(/^LIMIT_EXCEEDED: .*field "author"/);
});

test("long text and own tokens are highlighted and repaired, and older documents stay as they were indexed", async () => {
  const folder = scratchFolder();
  let index = openIndex(folder, { schema: {} });
  index.put({ id: "old", author: { name: 5 } });
  index.close();
  index = openIndex(folder, { schema: SCHEMA });
  index.put({ id: "long", author: { name: `${"word ".repeat(9000)}needle` } });
  index.put({
    id: "own",
    author: [{ name: { text: "N.", tokens: [{ term: "needle", position: 0, start: 0, end: 2 }] } }],
  });
  index.close();
  for (const file of readdirSync(folder)) if (file.endsWith(".docs")) rmSync(join(folder, file));
  expect(await repairIndex(folder)).toMatchObject({ documents: 3, lostDocuments: 0 });

  index = opened(folder);
  const marked = (id: string) => index.highlight(id, "needle")["author.name"][0].marked;
  expect(marked("long")).toMatch(/word <mark>needle<\/mark>$/);
  expect(marked("own")).toBe("<mark>N.</mark>");
  expect(index.get("own")?.author).toEqual([{ name: "N." }]);
  expect((await index.check()).problems).toEqual([]);
});
