import { expect, test } from "vitest";
import { idsOf, indexOf } from "./support.ts";

const documents = [
  { id: "fox", body: "the red fox hunts voles", tag: "wild", year: 1 },
  { id: "tax", body: "the tax office", tag: "wild", year: 2 },
  { id: "owl", body: "the owl hunts voles", tag: "bird", year: 3 },
  { id: "twin", body: "the red fox hunts voles", year: 4 },
  { id: "alone", body: "unrelated" },
  { id: "empty" },
];
const shelf = (options = {}) =>
  indexOf({ body: { type: "text", ...options }, tag: "keyword", year: "number" }, documents);

test.each([
  {},
  { analyzer: "standard", termVectors: {}, stored: false },
  { termVectors: false },
  { termVectors: false, stored: false },
])("ranks by shared rare words and leaves the document out, in a field with %j", (options) => {
  expect(idsOf(shelf(options).similar("fox"))).toBe("twin owl tax");
});

test("finds nothing for a document that shares no word", () => {
  const index = shelf();
  for (const id of ["alone", "empty"]) expect(index.similar(id)).toMatchObject({ hits: [], total: 0 });
});

test("maxTerms keeps the most telling words", () => {
  expect(idsOf(shelf().similar("fox", { maxTerms: 2 }))).toBe("twin");
});

test("fields may be keywords, with boosts", () => {
  const index = shelf();
  expect(idsOf(index.similar("fox", { fields: ["tag"] }))).toBe("tax");
  expect(idsOf(index.similar("fox", { fields: ["body", "tag^20"] }))).toBe("tax twin owl");
});

test("takes the options of a search, and highlights the shared words", () => {
  const options = { filter: "year:<4", sort: "-year", limit: 1, select: ["year"], facets: ["tag"], highlight: true };
  const index = shelf({ analyzer: "english" });
  expect(index.similar("fox", options)).toMatchObject({
    hits: [{ doc: { year: 3 }, highlights: { body: [{ marked: "the owl <mark>hunts</mark> <mark>voles</mark>" }] } }],
    facets: { tag: [{ value: "bird", count: 1 }] },
  });
});

test("spends no term on words that only deleted documents share, such as its own earlier version", () => {
  const index = shelf();
  const draft = { id: "draft", body: `${Array.from({ length: 40 }, (_, at) => `rare${at}`).join(" ")} tax` };
  index.put(draft);
  index.put({ id: "keeps the segment" });
  index.commit();
  const before = idsOf(index.similar("draft"));
  index.put({ id: "other", body: "tax" });
  index.put(draft);
  index.commit();
  expect([before, idsOf(index.similar("draft"))]).toEqual(["tax", "other tax"]);
});
