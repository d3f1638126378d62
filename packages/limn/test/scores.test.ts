import type { Explanation, QueryInput } from "@limn/limn";
import { expect, test } from "vitest";
import { indexOf } from "./support.ts";

const BOOST = 3;
const shelf = () =>
  indexOf(
    {
      body: { type: "text", boost: BOOST },
      title: "text",
      tag: { type: "keyword", boost: BOOST },
      year: { type: "number", boost: BOOST },
    },
    [
      { body: "red fox sly fox", title: "fox", tag: ["wild", "red", "wild"], year: 2001 },
      { body: "red box", tag: "red" },
      { body: "red foal box" },
    ],
  );

const idf = (holders: number, documents = 3) => Math.log(1 + (documents - holders + 0.5) / (holders + 0.5));
/** In the body of the first document, which has 4 words where the average is 3. */
const bm25 = (weight: number, frequency: number) =>
  (BOOST * weight * frequency) / (frequency + 1.2 * (0.25 + (0.75 * 4) / 3));
const RED = bm25(idf(3), 1);
const FOX = bm25(idf(1), 2);
const spans = ["red", "sly"].map((term) => ({ type: "spanTerm", field: "body", term }) as const);

const SCORES: [QueryInput, number][] = [
  ["body:fox", FOX],
  ["(body:fox^2)^1.5", 3 * FOX],
  ["fox", FOX + idf(1, 1) / 2.2],
  ["tag:wild", (BOOST * idf(1, 2)) / 2.2],
  [{ type: "synonym", field: "body", terms: ["fox", "red"] }, bm25(idf(3), 3)],
  ['body:"red fox"', bm25(idf(3) + idf(1), 1)],
  ['body:"red sly"~2', bm25(idf(3) + idf(1), 1 / 2)],
  ['body:"sly fo"*', bm25(idf(1) + idf(1), 1)],
  [{ type: "spanNear", clauses: spans, slop: 1 }, bm25(idf(3) + idf(1), 1 / 2)],
  ["body:pox~1", bm25(idf(2), 2) * (2 / 3)],
  ["body:fox~1", bm25(idf(2), 2) + BOOST * idf(2) * (2 / 3)],
  ...["body:fo*", "body:f?x", "body:/f.x/", "body:[a TO z]", "body:*", "year:2001", "year:>5"].map(
    (query): [string, number] => [query, BOOST],
  ),
  ["id:0", 1],
  ["*:*", 1],
  ["+body:red body:fox -body:box", RED + FOX],
  [{ type: "boolean", must: ["body:red"], filter: ["body:fox"] }, RED],
  ["(body:red | body:fox)", FOX],
  ["(body:red | body:fox)~0.25", FOX + RED / 4],
  ["body:fox^=2", 2],
];

function expectSums({ value, details }: Explanation) {
  if (details.length > 0) expect(details.reduce((sum, detail) => sum + detail.value, 0)).toBeCloseTo(value, 5);
  details.forEach(expectSums);
}

test.each(SCORES)("%j scores as the manual says, and its explanation sums to that", (query, expected) => {
  const index = shelf();
  const { score } = index.search(query, { filter: "id:0" }).hits[0];
  expect(score).toBeCloseTo(expected, 5);
  const explanation = index.explain("0", query);
  expect(explanation.value).toBe(score);
  expectSums(explanation);
});

test("explain takes the options of the search that it explains", () => {
  const index = shelf();
  const options = { fields: ["title^2", "body"], filter: "tag:wild", prefix: true, limit: 1, highlight: true };
  const explanation = index.explain("0", "red fo", options);
  expect(explanation.value).toBe(index.search("red fo", options).hits[0].score);
  expectSums(explanation);
  expect(index.explain("1", "red fo", options)).toEqual({ value: 0, description: "no match", details: [] });
});

test("an english field counts neither stop words nor its whole words towards lengths and frequencies", () => {
  const stemmed = indexOf({ body: { type: "text", analyzer: "english" } }, [
    { body: "The fox's running, and it runs" },
    { body: "A run" },
    { body: "Dogs of war" },
  ]);
  const stems = indexOf({ body: "text" }, [{ body: "fox run run" }, { body: "run" }, { body: "dog war" }]);
  const { hits } = stemmed.search("the running foxes", { select: [] });
  expect(hits).toHaveLength(2);
  expect(hits).toEqual(stems.search("run fox", { select: [] }).hits);
});
