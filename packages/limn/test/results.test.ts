import type { Index, SearchOptions } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { idsOf, indexOf, refusal } from "./support.ts";

const schema = { body: "text", tag: "keyword", size: "number", day: "date", done: "boolean" } as const;
const shelf = () =>
  indexOf(schema, [
    { id: "a", body: "fox fox", tag: ["red", "wild", "red"], size: [1, 9, 8], day: "2024-03-01", done: true },
    { id: "b", body: "fox and dog", tag: "red", size: 5, day: "2023-12-31T23:59Z", done: false, note: "extra" },
    { id: "c", body: "fox" },
    { id: "d", body: "dog", tag: "Tame", size: -2.5, day: "2024-03-01", done: true },
  ]);

function allPages(index: Index, query: string, options: SearchOptions) {
  const ids: string[] = [];
  let after: string | undefined;
  do {
    const page = index.search(query, { ...options, after, select: [] });
    ids.push(...page.hits.map(({ id }) => id));
    after = page.next;
  } while (after);
  return ids;
}

describe("filter", () => {
  test.each<[SearchOptions["filter"], string]>([
    ["tag:red", "a b"],
    ["-tag:red", "c"],
    ["dog", "b"],
    [["tag:red", "done:false"], "b"],
    [{ type: "range", field: "day", gte: new Date("2024-01-01") }, "a"],
    [[], "a c b"],
    ["", ""],
  ])("%j keeps [%s], with their scores", (filter, ids) => {
    const index = shelf();
    const found = index.search("fox", { filter });
    expect(idsOf(found)).toBe(ids);
    expect(found.hits).toEqual(index.search("fox").hits.filter(({ id }) => ids.includes(id)));
    expect([found.total, index.count("fox", { filter })]).toEqual([found.hits.length, found.hits.length]);
  });

  test("is strict, and never a prefix or fuzzy", () => {
    const index = shelf();
    expect(refusal(() => index.search("fox", { filter: "tags:red" }))).toMatch(/^UNKNOWN_FIELD/);
    expect(refusal(() => index.search("fox", { filter: "size:big" }))).toMatch(/^INVALID_QUERY/);
    expect(index.count("fox", { filter: "do", prefix: true, fuzzy: 1 })).toBe(0);
  });
});

describe("sort", () => {
  test.each<[SearchOptions["sort"], string]>([
    ["size", "d a b c"],
    ["-size", "a b d c"],
    ["tag", "d a b c"],
    [{ field: "tag", order: "desc" }, "a b d c"],
    ["-day", "a d b c"],
    [["-day", "size"], "d a b c"],
    ["done", "b a d c"],
    ["-id", "d c b a"],
    ["_score", "d b a c"],
    [{ field: "_score", order: "asc" }, "c a b d"],
    [["-done", "_score"], "d a b c"],
  ])("%j gives [%s], before the limit", (sort, ids) => {
    const index = shelf();
    expect(idsOf(index.search("fox dog", { sort }))).toBe(ids);
    expect(idsOf(index.search("fox dog", { sort, limit: 1 }))).toBe(ids[0]);
  });

  test("leaves hits their scores", () => {
    const index = shelf();
    expect(index.search("fox", { sort: "size" }).hits[0]).toEqual(index.search("fox").hits[0]);
  });
});

test("sorting, paging and facets agree with plain arrays, over segments with deletions", () => {
  for (let round = 0; round < rounds(5); round++) {
    const random = new Random(SEED + round);
    const index = indexOf(schema);
    const live = new Map<string, { id: string; tag: string[]; size: number[] }>();
    for (let step = 0; step < 300; step++) {
      const id = `d${random.int(0, 150)}`;
      const document = {
        id,
        body: "fox ".repeat(random.int(1, 3)),
        tag: random.list(0, 2, () => random.pick(["", "a", "B", "b", "é", `t${step >> 4}`])),
        size: random.list(0, 2, () => random.int(-4, 4) / (1 + (round % 2))),
      };
      live.delete(id);
      if (random.chance(0.15)) index.delete(id);
      else index.put(live.set(id, document).get(id));
      if (step % 60 === 59) index.commit();
    }

    const compare = (left, right) => Number(left > right) - Number(left < right);
    for (const sort of [["tag"], ["-tag"], ["size", "-tag"], ["-size", "id"]]) {
      const order = (left, right, key: string) => {
        const sign = key.startsWith("-") ? -1 : 1;
        const [one, other] = [left, right].map(
          (document) => [document[key.replace("-", "")]].flat().sort((a, b) => sign * compare(a, b))[0],
        );
        return Number(one === undefined) - Number(other === undefined) || sign * compare(one, other);
      };
      const expected = [...live.values()]
        .sort((left, right) => sort.reduce((result, key) => result || order(left, right, key), 0))
        .map(({ id }) => id);
      expect(allPages(index, "fox", { sort, limit: random.int(1, 20) })).toEqual(expected);
      expect(idsOf(index.search("fox", { sort, offset: 17, limit: 9 }))).toBe(expected.slice(17, 26).join(" "));
    }
    expect(allPages(index, "fox", { limit: 7 }).join(" ")).toBe(idsOf(index.search("fox", { limit: 200 })));

    const { facets } = index.search("fox", { limit: 0, facets: { tag: { limit: 99 }, size: { limit: 99 } } });
    for (const field of ["tag", "size"]) {
      const values = [...live.values()].flatMap((document) => [...new Set(document[field])]);
      const expected = [...new Set(values)]
        .map((value) => ({ value, count: values.filter((other) => other === value).length }))
        .sort((left, right) => right.count - left.count || compare(left.value, right.value));
      expect(facets[field]).toEqual(expected);
    }
  }
});

describe("paging", () => {
  test("the last page has no `next`, and every page has the whole total", () => {
    const index = shelf();
    const first = index.search("*:*", { limit: 2 });
    const second = index.search("*:*", { limit: 2, after: first.next });
    expect([idsOf(first), idsOf(second), second.next, second.total]).toEqual(["a b", "c d", undefined, 4]);
    expect(index.search("*:*", { offset: 9 })).toMatchObject({ hits: [], total: 4 });
  });

  test("`after` keeps its place through deletes and merges", async () => {
    const index = indexOf(schema, [{ size: 1 }, { size: 1 }, { size: 1 }, { size: 2 }]);
    const { next } = index.search("*:*", { sort: "size", limit: 2 });
    index.delete("1");
    index.put({ id: "early", size: 0 });
    index.put({ id: "late", size: 1 });
    await index.optimize();
    expect(idsOf(index.search("*:*", { sort: "size", after: next }))).toBe("2 late 3");
  });

  test("`after` from another sort is refused", () => {
    const index = shelf();
    const { next } = index.search("fox", { sort: "size", limit: 1 });
    for (const sort of [undefined, "-size", "day"]) {
      expect(refusal(() => index.search("fox", { sort, after: next }))).toMatch(/^INVALID_ARGUMENT: .*same sort/);
    }
  });
});

describe("facets", () => {
  const pairs = (buckets) => buckets.flatMap(({ value, count }) => [value, count]);

  test("count each matching document once for each of its values, whatever the page", () => {
    const { facets } = shelf().search("fox dog", { facets: ["tag", "day", "done"], limit: 1 });
    expect(pairs(facets.tag)).toEqual(["red", 2, "Tame", 1, "wild", 1]);
    expect(pairs(facets.day)).toEqual(["2024-03-01T00:00:00.000Z", 2, "2023-12-31T23:59:00.000Z", 1]);
    expect(pairs(facets.done)).toEqual([true, 2, false, 1]);
  });

  test("follow the filter, and take a name and a limit", () => {
    const facets = { top: { field: "tag", limit: 1 }, unwanted: undefined };
    expect(shelf().search("*:*", { filter: "done:true", facets }).facets).toEqual({
      top: [{ value: "Tame", count: 1 }],
    });
  });

  test("ranges include `from`, exclude `to`, may overlap, and stay when empty", () => {
    const size = { ranges: [{ to: 5 }, { from: 5 }, { from: 2, to: 5, label: "between" }, {}] };
    const day = { ranges: [{ from: "2024", to: "2025" }, { to: new Date("2024-01-01") }] };
    const { facets } = shelf().search("*:*", { facets: { size, day } });
    expect(pairs(facets.size)).toEqual(["..5", 2, "5..", 2, "between", 0, "..", 3]);
    expect(pairs(facets.day)).toEqual(["2024..2025", 2, "..2024-01-01T00:00:00.000Z", 1]);
  });

  test("are empty where nothing matches", () => {
    expect(shelf().search("owl", { facets: ["tag"] }).facets).toEqual({ tag: [] });
  });
});

test("total is exact up to 1,000, or when asked; count always is", () => {
  const documents = Array.from({ length: 1500 }, (_, size) => ({ body: size < 1000 ? "fox dog" : "fox", size }));
  const index = indexOf(schema, documents);
  const totalOf = (query: string, options?: SearchOptions) => {
    const { total, totalIsExact } = index.search(query, options);
    return [total, totalIsExact];
  };
  expect(totalOf("dog")).toEqual([1000, true]);
  expect(totalOf("size:<=1000")).toEqual([1000, false]);
  for (const query of ["fox", "fox dog", "fo*", "*:*"]) {
    expect(totalOf(query)).toEqual([1000, false]);
    for (const options of [{ exactTotal: true }, { sort: "size" }, { facets: ["tag"] }]) {
      expect(totalOf(query, options)).toEqual([1500, true]);
    }
    expect(index.count(query, { limit: 1, highlight: true })).toBe(1500);
    expect(new Set(allPages(index, query, { limit: 400 })).size).toBe(1500);
  }
});

test("select names the fields of hit.doc, inside the schema or not", () => {
  const index = shelf();
  const docOf = (select?: string[]) => index.search("id:b", { select }).hits[0].doc;
  expect(docOf()).toEqual(index.get("b"));
  expect(docOf(["size", "note", "absent"])).toEqual({ size: 5, note: "extra" });
  expect(docOf(["id"])).toEqual({ id: "b" });
  expect(docOf([])).toEqual({});
});

test("an empty index answers every kind of search", () => {
  const found = indexOf(schema).search("fox* *:*", { sort: "tag", facets: ["size"], highlight: true });
  expect(found).toEqual({ hits: [], total: 0, totalIsExact: true, facets: { size: [] } });
});
