import { describe, expect, test } from "vitest";
import type { Index, SearchOptions } from "../src/index.ts";
import { idsOf, indexOf, refusal } from "./support.ts";

const DAY = 86_400_000;

function shop() {
  return indexOf({ name: "text", colour: "keyword", price: "number", added: "date", sale: "boolean" }, [
    { name: "shoe", colour: "red", price: 20, added: "2024-01-31T23:30:00Z", sale: true },
    { name: "shoe", colour: "blue", price: 50, added: "2024-02-10" },
    { name: "shoe", colour: ["red", "a OR b*"], price: 80, added: ["2025-03-01", "2025-03-02"] },
    { name: "shoe" },
  ]);
}

const counts = (buckets: { value: unknown; count: number }[]) =>
  buckets.map(({ value, count }) => `${value}:${count}`).join(" ");

describe("where", () => {
  test.each<[SearchOptions["where"], string]>([
    [{ colour: ["red", "blue"], price: { gte: 20, lt: 80 } }, "0 1"],
    [{ colour: "a OR b*" }, "2"],
    [{ colour: "re*" }, ""],
    [{ colour: [] }, ""],
    [{ colour: undefined, price: { gte: undefined } }, "0 1 2 3"],
    [{ colour: null }, "3"],
    [{ colour: { not: ["red", null] } }, "1"],
    [{ price: [{ lt: 30 }, { gte: 80, lt: Infinity }] }, "0 2"],
    [{ added: "2024", sale: true }, "0"],
    [{ added: new Date("2024-02-10") }, "1"],
    [{ id: ["3", "1", ...Array.from({ length: 10_000 }, (_, at) => `x${at}`)] }, "1 3"],
  ])("case %#", (where, expected) => {
    expect(idsOf(shop().search("shoe", { where }))).toBe(expected);
  });

  test("ticking red leaves the count for blue, and narrows the other facets", () => {
    const result = shop().search("shoe", { where: { colour: "red" }, facets: ["colour", "price"] });
    expect(counts(result.facets.colour)).toBe("red:2 a OR b*:1 blue:1");
    expect(counts(result.facets.price)).toBe("20:1 80:1");
    expect(result).toMatchObject({ total: 2, facetStats: { price: { min: 20, max: 80 } } });
  });

  test("similar takes it, with a time zone", () => {
    expect(idsOf(shop().similar("3", { where: { added: "2024-02" }, timeZone: "Europe/Paris" }))).toBe("0 1");
  });
});

test("a facet counts a document with more values than fit one batch", () => {
  const index = indexOf({ n: "number" }, [{ n: 1 }, { n: Array.from({ length: 9000 }, (_, at) => at) }, { n: 1 }]);
  const { facets, facetStats } = index.search("*:*", { facets: { n: { limit: 2 } } });
  expect([counts(facets.n), facetStats]).toEqual(["1:3 0:1", { n: { min: 0, max: 8999 } }]);
});

describe("time zones", () => {
  test("dates are counted by the zone's calendar, a document once in each period", () => {
    const byMonth = (timeZone?: string) =>
      shop().search("shoe", { facets: { added: { interval: "month" } }, timeZone });
    expect(counts(byMonth().facets.added)).toBe("2024-01:1 2024-02:1 2025-03:1");
    expect(counts(byMonth("Europe/Paris").facets.added)).toBe("2024-02:2 2025-03:1");
    expect(byMonth().facetStats).toEqual({
      added: { min: "2024-01-31T23:30:00.000Z", max: "2025-03-02T00:00:00.000Z" },
    });
  });

  test.each([
    ["Europe/Paris", "2024-03-10", "2024-03-10T00:00+01:00", 24],
    ["Europe/Paris", "2024-03-31", "2024-03-31T00:00+01:00", 23],
    ["Europe/Paris", "2024-10-27", "2024-10-27T00:00+02:00", 25],
    ["America/Sao_Paulo", "2018-11-04", "2018-11-04T01:00-02:00", 23],
    ["America/Sao_Paulo", "2019-02-16", "2019-02-16T00:00-02:00", 25],
    ["America/Havana", "2024-11-03", "2024-11-03T00:00-04:00", 25],
    ["Australia/Lord_Howe", "2024-04-07", "2024-04-07T00:00+11:00", 24.5],
    ["Pacific/Apia", "2011-12-29", "2011-12-29T00:00-10:00", 24],
    ["Europe/Paris", "1900-01-01", "1899-12-31T23:50:39Z", 24],
  ])("in %s, %s starts at %s and lasts %d hours", (timeZone, day, first, hours) => {
    const start = Date.parse(first);
    const end = start + hours * 3_600_000;
    const index = indexOf(
      { d: "date" },
      [start - 1, start, end - 1, end].map((d) => ({ d })),
    );
    for (const options of [
      { filter: `d:${day}` },
      { where: { d: day } },
      { filter: { type: "range", field: "d", gte: day, lte: day } } as const,
    ]) {
      expect(idsOf(index.search("*:*", { ...options, timeZone }))).toBe("1 2");
    }
    const facets = { d: { interval: "day" }, since: { field: "d", ranges: [{ from: day }] } } as const;
    const result = index.search("*:*", { facets, timeZone });
    expect(result.facets.d[1]).toEqual({ value: day, count: 2 });
    expect(result.facets.since[0].count).toBe(3);
    expect(idsOf(index.search(`d:${day}`, { timeZone }))).toBe("1 2");
  });

  test("a time that names its zone keeps it, and a repeated time is the earlier", () => {
    const index = indexOf({ d: "date" }, [{ d: "2024-10-27T02:59:30+02:00" }, { d: "2024-10-27T02:59:30+01:00" }]);
    const at = (d: string) => idsOf(index.search("*:*", { where: { d }, timeZone: "Europe/Paris" }));
    expect([at("2024-10-27T02:59"), at("2024-10-27T01:59Z")]).toEqual(["0", "1"]);
  });

  test("highlighting reads dates in the zone too", () => {
    const marked = (timeZone?: string) => Object.keys(shop().highlight("0", "shoe AND added:2024-02", { timeZone }));
    expect(marked("Europe/Paris")).toEqual(["name"]);
    expect(shop().matches("0", "shoe AND added:2024-02")).toEqual([]);
    expect(shop().matches("0", "shoe AND added:2024-02", { timeZone: "Europe/Paris" })).toHaveLength(1);
  });

  test("the first and last dates can be counted", () => {
    const index = indexOf({ d: "date" }, [{ d: -8.64e15 }, { d: 8.64e15 }]);
    const { facets } = index.search("*:*", { facets: { d: { interval: "year" } }, timeZone: "America/New_York" });
    expect(counts(facets.d)).toBe("-271821:1 +275760:1");
  });
});

test("a locale sorts as its dictionary does, both before and after the keywords are ranked", () => {
  const index = indexOf(
    { name: "keyword" },
    ["zoo", "Zebra", "école", "apple", "öl"].map((name) => ({ name })),
  );
  const names = (locale?: string) =>
    index
      .search("*:*", { sort: { field: "name", locale } })
      .hits.map(({ doc }) => doc.name)
      .join(" ");
  for (let round = 0; round < 4; round++) {
    expect(names("fr")).toBe("apple école öl Zebra zoo");
    expect(names("sv")).toBe("apple école Zebra zoo öl");
  }
  expect(names()).toBe("Zebra apple zoo école öl");
});

test("groupBy gives one hit for each value, and one for each document without any", () => {
  const result = shop().search("shoe", { groupBy: "sale", sort: "-price" });
  expect(result.hits.map(({ id, group }) => `${id} ${group?.value}`)).toEqual(["2 null", "1 null", "0 true", "3 null"]);
  const books = indexOf({ book: "keyword" }, [{ book: "a" }, { book: "b" }, { book: "a" }]);
  expect(books.search("*:*", { groupBy: "book", limit: 1 })).toMatchObject({
    hits: [{ id: "0", group: { value: "a", size: 2 } }],
    total: 2,
    totalMatches: 3,
  });
});

describe("boostBy", () => {
  test("reorders comparable hits, but not a far better one", () => {
    const index = indexOf({ title: "text", stars: "number" }, [
      { title: "git" },
      { title: "a tool for git users" },
      { title: "a book for git users", stars: 3 },
      { title: "a game for git users", stars: 1e9 },
    ]);
    expect(idsOf(index.search("git", { boostBy: "stars" }))).toBe("0 3 2 1");
    expect(idsOf(index.search("git", { boostBy: { field: "stars", weight: 10 } }))).toMatch(/^3 /);
    expect(index.explain("3", "git", { boostBy: "stars" }).details[1].description).toMatch(
      /^boostBy stars: 0.2 times [\d.]+, for 1000000000 of at most 1000000000, weight 0.2$/,
    );
  });

  test.each([
    { title: { type: "text", boost: 2 }, body: "text" },
    { title: "text", body: "text" },
    { title: "text" },
  ] as const)("under find, it reorders comparable hits and keeps an exact title first in %j", (texts) => {
    const popular = { stars: 1e6, added: Date.now() };
    const body = "Some words about it, which are more than a title has.";
    const documents = [
      { title: "red running shoes", body },
      { title: "red running shoes laces", body },
      { title: "red running shoes spray", body, ...popular },
      { title: "the big book of red running shoes", body, ...popular },
      { title: "red socks", body, ...popular },
    ];
    const index = indexOf({ ...texts, stars: "number", added: "date" }, documents, { language: "en" });
    const boostBy = ["stars", { field: "added", halfLife: "30d" }];
    expect(idsOf(index.find("red running shoes"))).toBe("0 1 2 3 4");
    const { hits } = index.find("red running shoes", { boostBy, where: { stars: { not: 0 } } });
    expect(idsOf({ hits })).toBe("0 2 1 3 4");
    expect(index.explain("2", { type: "find", text: "red running shoes" }, { boostBy }).value).toBeCloseTo(
      hits[1].score,
      3,
    );
  });

  test("halves the bonus of a date with each half-life, by the clock", () => {
    const ages = [-5, 0, 90, 180];
    const index = indexOf({ d: "date" }, [...ages.map((age) => ({ d: Date.now() - age * DAY })), {}]);
    const { hits } = index.search("*:*", { boostBy: { field: "d", halfLife: "90d", weight: 1 } });
    expect(hits.map(({ score }) => score.toFixed(2))).toEqual(["2.00", "2.00", "1.50", "1.25", "1.00"]);
  });
});

describe("paging while the index changes", () => {
  /** The ids of all pages, with a change committed after the first. */
  function pages(index: Index, query: string, options: SearchOptions, change: () => void): string {
    let page = index.search(query, { limit: 1, ...options });
    const shown = [idsOf(page)];
    change();
    index.commit();
    while (page.next) {
      page = index.search(query, { limit: 1, ...options, after: page.next });
      shown.push(idsOf(page));
    }
    return shown.join(" ");
  }

  test.each([
    ["dog", "0 1"],
    ["fox", "0 1 new"],
    ["fox fox fox", "0 1"],
  ])("an arriving %j loses and repeats nothing", (body, expected) => {
    const index = indexOf({ body: "text" }, [{ body: "fox" }, { body: "fox" }]);
    expect(pages(index, "fox", {}, () => index.put({ id: "new", body }))).toBe(expected);
  });

  test("hits that change places are each shown once", () => {
    const index = indexOf({ body: "text" }, [{ body: "fox" }, { body: "dog" }, { body: "dog" }]);
    const flood = () => {
      for (let at = 0; at < 9; at++) index.put({ id: `x${at}`, body: "fox fox hen" });
    };
    expect(pages(index, "fox dog -hen", {}, flood)).toBe("0 1 2");
  });

  test("a document that is put again does not repeat in the order of ids", () => {
    const index = indexOf({ body: "text" }, [{ id: "a" }, { id: "b" }]);
    expect(pages(index, "*:*", { sort: "id" }, () => index.put({ id: "a" }))).toBe("a b");
  });

  test("a group is shown once when its best hit is changed or overtaken", () => {
    const mails = [
      { thread: "a", n: 9 },
      { thread: "b", n: 5 },
      { thread: "a", n: 1 },
    ];
    for (const changed of [
      { id: "0", thread: "a", n: 9 },
      { id: "new", thread: "b", n: 10 },
    ]) {
      const index = indexOf({ thread: "keyword", n: "number" }, mails);
      expect(pages(index, "*:*", { sort: "-n", groupBy: "thread" }, () => index.put(changed))).toBe("0 1");
    }
  });

  test("a bookmark stays short enough for a URL, and one that was cut is refused", () => {
    const index = indexOf(
      { body: "text" },
      Array.from({ length: 4000 }, (_, at) => ({ body: `fox${" x".repeat(at % 30)}` })),
    );
    const { next = "" } = index.search("fox", { limit: 3000, select: [] });
    expect(next).toMatch(/^[\w-]{1000,2000}$/);
    expect(refusal(() => index.search("fox", { after: next.slice(0, -40) }))).toMatch(/^INVALID_ARGUMENT: "after"/);
  });

  test("a bookmark of version 1.0 still works", () => {
    const index = indexOf({ body: "text" }, [{}, {}, {}]);
    const keyOfFirst = JSON.parse(
      Buffer.from(index.search("*:*", { limit: 1, sort: "id" }).next ?? "", "base64url").toString(),
    )[1];
    const after = Buffer.from(JSON.stringify(["", keyOfFirst, 1])).toString("base64url");
    expect(idsOf(index.search("*:*", { after }))).toBe("1 2");
  });
});

test.each<[object, RegExp]>([
  [{ where: "colour:red" }, /^INVALID_ARGUMENT: The option "where" of search must be an object/],
  [{ where: { color: "red" } }, /^UNKNOWN_FIELD: There is no field "color" in "where"/],
  [{ where: { name: "shoe" } }, /^INVALID_ARGUMENT: .*"name" is a text field/],
  [{ where: { price: "cheap" } }, /^INVALID_ARGUMENT: where\["price"\] must be a number, not "cheap"/],
  [{ where: { price: { gte: Number.NaN } } }, /where\["price"\].gte must be a number, not NaN/],
  [{ where: { price: { min: 1 } } }, /has no option "min". It takes: gt, gte, lt, lte, not/],
  [{ where: { price: { gt: 1, gte: 2 } } }, /has both gt and gte/],
  [{ where: { price: { not: { not: 1 } } } }, /"not" within "not"/],
  [{ where: { colour: ["red", undefined] } }, /where\["colour"\]\[1\] must be a string, not undefined/],
  [{ where: { colour: new Set(["red"]) } }, /not an instance of Set/],
  [{ where: { colour: /red/ } }, /not an instance of RegExp/],
  [{ where: { added: "2024-02-30" } }, /must be an ISO 8601 date/],
  [{ where: { id: { gt: "1" } } }, /cannot be a range/],
  [{ where: { colour: Array.from({ length: 5000 }, String) } }, /^LIMIT_EXCEEDED/],
  [{ facets: { price: { interval: "day" } } }, /Only a date field can be counted by day/],
  [{ facets: { added: { interval: "week" } } }, /"day", "month" or "year", not "week"/],
  [{ facets: { added: { interval: "day", ranges: [] } } }, /both ranges and interval/],
  [{ groupBy: "name" }, /can group hits, and "name" is a text field/],
  [{ groupBy: ["colour"] }, /"groupBy" of search must be a field name/],
  [{ boostBy: "colour" }, /can boost hits, and "colour" is a keyword field/],
  [{ boostBy: [{}] }, /"field" of boostBy must be a string/],
  [{ boostBy: [null] }, /An item of boostBy must be/],
  [{ boostBy: "added" }, /halfLife: "90d"/],
  [{ boostBy: { field: "added", halfLife: "3 months" } }, /"halfLife" of boostBy must be a duration/],
  [{ boostBy: { field: "added", halfLife: "1d", now: "today" } }, /"now" of boostBy must be a date/],
  [{ boostBy: { field: "price", halfLife: "1d" } }, /"price" is a number field/],
  [{ boostBy: { field: "price", weight: -1 } }, /"weight" of boostBy must be a number from 0/],
  [{ sort: { field: "price", locale: "fr" } }, /Only a keyword field can sort by a locale/],
  [{ sort: { field: "colour", locale: "fr_FR" } }, /BCP 47/],
  [{ timeZone: "Paris" }, /^INVALID_ARGUMENT: The option "timeZone" of search must be the name of a time zone/],
])("a bad option is refused by its cause: case %#", (options, expected) => {
  expect(refusal(() => shop().search("shoe", options))).toMatch(expected);
});

test("a bookmark is refused under another locale or grouping", () => {
  const index = shop();
  const after = index.search("shoe", { limit: 1, sort: "colour" }).next;
  for (const options of [{ sort: { field: "colour", locale: "fr" } }, { sort: "colour", groupBy: "sale" }]) {
    expect(refusal(() => index.search("shoe", { ...options, after }))).toMatch(/same sort and groupBy/);
  }
});
