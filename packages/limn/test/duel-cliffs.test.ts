// The paths that keep a query's cost from growing with the index, each against a plain way to the same answer.

import { checkIndex, type Index, type Query } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { idsOf, indexOf, opened } from "./support.ts";

const seeds = Array.from({ length: rounds(1) }, (_, round) => SEED + round);

/** Each width of column, with and without ties, gaps and several values. */
const NUMBERS: Record<string, (random: Random, at: number) => number[]> = {
  rising: (_, at) => [1.6e12 + at * 1e6],
  spread: (random) => [random.int(-40_000, 40_000)],
  tied: (random) => (random.chance(0.1) ? [] : [random.int(0, 5)]),
  real: (random) => [random.chance(0.1) ? random.pick([0, -0, 1e300, -1e300]) : random.next() - 0.5],
  several: (random) => random.list(0, random.chance(0.02) ? 30 : 3, () => random.int(0, 3000)),
  rare: (random) => (random.chance(0.001) ? [random.int(0, 3)] : []),
};

const SCHEMA = { tag: "keyword", ...Object.fromEntries(Object.keys(NUMBERS).map((name) => [name, "number"])) };

type Row = { id: string; tag: string } & Record<string, number[]>;

/** Returns the live documents in their order. */
function fill(index: Index, random: Random): Row[] {
  const rows = new Map<string, Row>();
  let at = 0;
  for (const size of [9000, 40, 3000]) {
    for (const end = at + size; at < end; at++) {
      const id = `d${random.chance(0.03) ? random.int(0, at) : at}`;
      const values = Object.entries(NUMBERS).map(([name, make]) => [name, make(random, at)]);
      const row = { id, tag: `t${Math.floor(300 * random.next() ** 4)}`, ...Object.fromEntries(values) };
      rows.delete(id);
      rows.set(id, row);
      index.put(row);
    }
    index.commit();
  }
  return [...rows.values()];
}

describe.each(seeds)("seed %i", (seed) => {
  test.each(["in three segments", "merged"])("numbers %s", async (shape) => {
    const random = new Random(seed);
    const folder = scratchFolder();
    const index = opened(folder, { schema: SCHEMA, merges: false } as object);
    const rows = fill(index, random);
    if (shape === "merged") await index.optimize();
    expect((await checkIndex(folder)).problems).toEqual([]);

    const range = (): [Query, (row: Row) => boolean] => {
      const field = random.pick(Object.keys(NUMBERS));
      const [gte = 0] = NUMBERS[field](random, random.int(0, 12_000));
      const lte = gte + random.pick([0, 0, 0.01, 2, 300, 1e8, 1e9, 1e301]);
      return [{ type: "range", field, gte, lte }, (row) => row[field].some((value) => value >= gte && value <= lte)];
    };
    for (let bout = 0; bout < 300; bout++) {
      const [[one, inOne], [other, inOther], { tag }] = [range(), range(), random.pick(rows)];
      const term: Query = { type: "term", field: "tag", term: tag };
      const [query, holds] = random.pick<[Query, (row: Row) => boolean]>([
        [one, inOne],
        [{ type: "boolean", filter: [one, other] }, (row) => inOne(row) && inOther(row)],
        [{ type: "boolean", filter: [term, one] }, (row) => row.tag === tag && inOne(row)],
        [{ type: "boolean", filter: [one], mustNot: [other] }, (row) => inOne(row) && !inOther(row)],
        [{ type: "boolean", filter: [{ type: "boolean", should: [one, other] }] }, (row) => inOne(row) || inOther(row)],
      ]);
      const expected = rows.filter(holds);
      const found = [index.count(query), idsOf(index.search(query, { select: [] }))];
      expect(found, JSON.stringify(query)).toEqual([expected.length, idsOf({ hits: expected.slice(0, 10) })]);
    }
  });

  test.each(["in three segments", "merged"])("sorted pages and keyword facets %s", async (shape) => {
    const random = new Random(seed);
    const index = opened(scratchFolder(), { schema: SCHEMA, merges: false } as object);
    const rows = fill(index, random);
    if (shape === "merged") await index.optimize();
    const key = () => random.pick(["", "-"]) + random.pick(Object.keys(SCHEMA));
    for (let bout = 0; bout < 60; bout++) {
      const query = random.pick(["*:*", "*:*", "tag:t0", "tied:<5", "rising:<1606000000000", "tag:t1* OR tied:2"]);
      const sort = [key(), ...random.pick([[], [], [key()], ["_score"]])];
      const limit = random.pick([1, 3, 10]);
      const options = { sort, limit, select: [] };
      // A facet makes a search look at every match.
      const plain = index.search(query, { ...options, limit: 3 * limit, facets: ["tied"] });
      let after: string | undefined;
      for (let page = 0; page < 3; page++) {
        const { hits, total, next } = index.search(query, { ...options, after });
        const expected = { hits: plain.hits.slice(page * limit, (page + 1) * limit), total: plain.total };
        expect({ hits, total }, JSON.stringify([query, sort, page])).toEqual(expected);
        after = next;
      }
    }
    for (const most of [-39_990, -39_000, 40_000]) {
      const counts = new Map<string, number>();
      for (const { tag, spread } of rows) if (spread[0] <= most) counts.set(tag, (counts.get(tag) ?? 0) + 1);
      const buckets = Array.from(counts, ([value, count]) => ({ value, count }));
      buckets.sort((left, right) => right.count - left.count || (left.value < right.value ? -1 : 1));
      for (const limit of [1, 10, 100, 1000]) {
        const { facets } = index.search(`spread:<=${most}`, { facets: { tag: { limit } } });
        expect(facets.tag).toEqual(buckets.slice(0, limit));
      }
    }
  });

  test("rare fields, long lists of values and counts beside a few deletions agree with plain arrays", () => {
    const random = new Random(seed);
    const rows = random.list(6000, 6000, (at) => ({
      id: `d${at}`,
      n: random.int(0, 999),
      tag: random.chance(0.06) ? `t${random.int(0, 50)}` : undefined,
      note: random.chance(0.01) ? "a note" : undefined,
    }));
    const index = indexOf({ n: "number", tag: "keyword", note: "text" }, rows);
    for (const { id } of rows.splice(100, 5)) index.delete(id);
    index.commit();
    const values = random.list(300, 300, () => random.int(0, 999));
    const cases: [string, object, (row: (typeof rows)[number]) => unknown][] = [
      ["tag:*", {}, ({ tag }) => tag],
      ["note:*", {}, ({ note }) => note],
      ["*:*", { tag: null }, ({ tag }) => !tag],
      ["*:*", { n: { lt: 500 } }, ({ n }) => n < 500],
      ["*:*", { n: { not: values } }, ({ n }) => !values.includes(n)],
      ["n:<200", { n: values }, ({ n }) => n < 200 && values.includes(n)],
    ];
    for (const [query, where, holds] of cases) {
      const expected = rows.filter(holds);
      expect(index.count(query, { where }), query).toBe(expected.length);
      expect(idsOf(index.search(query, { where, limit: 6000 })), query).toBe(idsOf({ hits: expected }));
    }
  });

  test("a deleted best document sets no minimum score", () => {
    const random = new Random(seed);
    const body = () => "oak ".repeat(random.chance(0.01) ? random.int(2, 40) : 1) + "x ".repeat(random.int(0, 9));
    const index = indexOf(
      { body: "text", tag: "keyword" },
      random.list(8000, 8000, () => ({ body: body() })),
    );
    for (let round = 0; round < 12; round++) {
      const { hits } = index.search("oak", { limit: 5, facets: ["tag"] });
      expect(index.search("oak", { limit: 5 }).hits).toEqual(hits);
      for (const { id } of hits.slice(0, round)) index.delete(id);
      index.commit();
    }
  });

  test.each([
    "english",
    { tokenizer: "whitespace", filters: ["wordDelimiter", "lowercase", { type: "stemmer", language: "english" }] },
  ])("patterns mark the same words of a long value with and without vectors, under %j", (analyzer) => {
    const random = new Random(seed);
    const roots = ["walrus", "walk", "run", "runner", "café", "happy", "the", "wi-fi", "RunWalk", "sky"];
    const word = () =>
      random.pick(roots) + random.pick(["", "", "s", "es", "ing", "ed", "'s", `${random.int(0, 200)}`]);
    const text = (length: number) => random.list(length, length, word).join(" ");
    const documents = [{ body: text(200) }, { body: text(9000) }, { body: [text(3000), null, text(500)] }];
    const [fast, plain] = [true, false].map((termVectors) =>
      indexOf({ body: { type: "text", analyzer, termVectors } } as never, documents),
    );
    const patterns = ["walr*", "run*", "wi*", "caf*", "zz*", "*ing", "s*s", "walrusus~1", "happyed~2", "/w.lk.?/"];
    let marks = 0;
    for (const query of [...patterns, "walk* runn*", '"walrus run*"']) {
      for (const id of documents.keys()) {
        const expected = plain.matches(String(id), query);
        expect(fast.matches(String(id), query), query).toEqual(expected);
        marks += expected.length;
      }
    }
    expect(marks).toBeGreaterThan(5000);
  });
});

test("an id that is put many times in each of several commits is there once", () => {
  const index = indexOf({ body: "text" });
  for (const round of [0, 1, 2]) {
    for (let put = 0; put < 300; put++) index.put({ id: `d${put % 2}`, body: `r${round} p${put}` });
    index.commit();
    expect([...index.documents()].map(({ body }) => body)).toEqual([`r${round} p298`, `r${round} p299`]);
    expect(index.get("d0")?.body).toBe(`r${round} p298`);
  }
  expect([index.delete("d0"), index.delete("d0")]).toEqual([true, false]);
});
