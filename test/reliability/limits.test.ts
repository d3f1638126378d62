// Each limit, at its value and one past it.

import { LIMITS, openIndex, type QueryInput } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { coded } from "../support/health.ts";
import { Random } from "../support/random.ts";
import { useCountingClock } from "./support/clock.ts";
import { newFolder, open, sampleIndex } from "./support/sample.ts";
import { noise, SCHEMA } from "./support/script.ts";

const exceeded = (limit: number) => coded("LIMIT_EXCEEDED", new RegExp(`\\b${limit}\\b`));
const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));
const nested = <Value>(depth: number, core: Value, wrap: (inner: Value) => Value) =>
  times(depth, () => 0).reduce(wrap, core);
/** Of so many bytes, and fewer characters. */
const bytes = (count: number) => "é".repeat(count >> 1) + "a".repeat(count & 1);

describe("documents", () => {
  test.each<[keyof typeof LIMITS, (size: number) => object]>([
    ["idBytes", (size) => ({ id: bytes(size) })],
    ["termBytes", (size) => ({ id: "a", tag: bytes(size) })],
    ["documentDepth", (size) => nested<object>(size - 1, {}, (inner) => ({ id: "a", inner }))],
  ])("%s", (name, make) => {
    const { index } = sampleIndex(0);
    const largest = make(LIMITS[name]) as { id: string };
    index.put(largest);
    expect(() => index.put(make(LIMITS[name] + 1) as never)).toThrow(exceeded(LIMITS[name]));
    index.commit();
    expect([...index.documents()]).toEqual([largest]);
  });

  test("one of 64 MB is stored, found and highlighted", () => {
    const { index } = sampleIndex(0);
    const line = `${times(40, (at) => `incomprehensibilities${at}`).join(" ")}\n`;
    const body = `${line.repeat(Math.ceil(2 ** 26 / line.length))}The needle is last.`;
    index.put({ id: "large", body });
    index.commit();
    const [hit] = index.search('"needle is"', { select: [], highlight: true }).hits;
    expect(hit.highlights.body[0].matches).toMatchObject([{ start: body.indexOf("needle") }]);
    expect(index.get("large")?.body === body).toBe(true);
  });

  test("documentBytes, however they are made up", () => {
    const { index } = sampleIndex(0);
    const megabyte = "a".repeat(2 ** 20);
    const cycle: Record<string, unknown> = {};
    cycle.again = cycle;
    for (const value of [
      megabyte.repeat(129),
      "é".repeat(2 ** 26 + 1),
      times(129, () => megabyte),
      times(3000, () => "語".repeat(16_000)),
      { [megabyte]: 1, more: times(129, () => ({ [megabyte]: 1 })) },
      new Uint8Array(LIMITS.documentBytes + 1),
    ]) {
      expect(() => index.put({ id: "a", extra: value })).toThrow(exceeded(LIMITS.documentBytes));
    }
    expect(() => index.put({ id: "a", cycle })).toThrow(exceeded(LIMITS.documentDepth));
    const unstored = open(newFolder(), { schema: { body: { type: "text", stored: false } } });
    expect(() => unstored.put({ id: "a", body: megabyte.repeat(129) })).toThrow(exceeded(LIMITS.documentBytes));
  });

  test.each(["general", "english", "standard", { tokenizer: "whitespace" } as const])(
    "an over-long token does not cost its document, with the analyzer %j",
    async (analyzer) => {
      const index = open(newFolder(), { schema: { body: { type: "text", analyzer } } });
      const body = `first ${noise(new Random(1), 200_000).replace(/[+/]/g, "x")} last`;
      index.put({ id: "a", body });
      index.commit();
      expect(index.matches("a", "+first +last").map(({ text }) => text)).toEqual(["first", "last"]);
      expect(index.get("a")).toEqual({ id: "a", body });
      expect((await index.check()).problems).toEqual([]);
    },
  );

  test("fields", () => {
    const schema = (count: number) => Object.fromEntries(times(count, (at) => [`f${at}`, "keyword" as const]));
    const folder = newFolder();
    const index = open(folder, { schema: schema(LIMITS.fields) });
    index.put({ id: "a", f999: "last" });
    index.close();
    expect(() => openIndex(folder, { schema: { more: "text" } })).toThrow(exceeded(LIMITS.fields));
    expect(open(folder).count("f999:last")).toBe(1);
  });
});

describe("queries", () => {
  const term = (text: string) => ({ type: "term", field: "body", term: text }) as const;

  test.each<[keyof typeof LIMITS, string, (size: number) => QueryInput]>([
    ["queryLength", "a string", (size) => "oak".padEnd(size)],
    ["queryDepth", "brackets", (size) => `${"(".repeat(size)}oak${")".repeat(size)}`],
    [
      "queryDepth",
      "objects",
      (size) => nested<QueryInput>(size, term("oak"), (query) => ({ type: "boolean", must: [query] })),
    ],
    ["clauses", "words", (size) => times(size, (at) => (at ? `x${at}` : "oak")).join(" ")],
    ["clauses", "objects", (size) => ({ type: "boolean", should: times(size, (at) => term(at ? `x${at}` : "oak")) })],
    ["slop", "a phrase", (size) => `"oak elm"~${size}`],
  ])("%s, in %s", (name, _, make) => {
    const { index } = sampleIndex(30);
    expect(index.search(make(LIMITS[name]), { highlight: true }).total).toBeGreaterThan(0);
    for (const strict of [false, true]) {
      for (const size of [LIMITS[name] + 1, LIMITS[name] * 2]) {
        expect(() => index.search(make(size), { strict })).toThrow(exceeded(LIMITS[name]));
      }
    }
  });

  test("expansions bind a pattern only in a span", () => {
    const { index } = sampleIndex(0);
    index.put({ id: "a", body: `start ${times(LIMITS.expansions, (at) => `x${at}`).join(" ")}` });
    index.commit();
    const phrase = { type: "phrase", field: "body", terms: ["start", "x"], prefix: true } as const;
    const span = { type: "spanMultiTerm", match: { type: "prefix", field: "body", prefix: "x" } } as const;
    expect(index.count(span)).toBe(1);
    index.put({ id: "b", body: "xmore start" });
    index.put({ id: "c", body: "start and x7, then start x8" });
    index.commit();
    expect(() => index.count(span)).toThrow(exceeded(LIMITS.expansions));
    expect(index.count("x*")).toBe(3);
    expect(index.count(phrase as never)).toBe(2);
    expect(index.count({ ...phrase, slop: 2 } as never)).toBe(3);
    const { hits } = index.search("start-x", { prefix: true, highlight: true });
    expect(hits.map(({ id }) => id)).toEqual(["c", "a"]);
    expect(hits[0].highlights.body[0].marked).toBe("start and x7, then <mark>start x8</mark>");
  });

  test("automatonStates", () => {
    const { index } = sampleIndex(30);
    const regexp = (pattern: string) => () => index.count({ type: "regexp", field: "body", pattern });
    expect(regexp("oak|.*a.{10}")()).toBe(index.count("oak"));
    for (const pattern of [".*a.{30}", "((a{1000}){1000}){1000}"]) {
      expect(regexp(pattern)).toThrow(exceeded(LIMITS.automatonStates));
    }
  });

  test("pageDepth", () => {
    const { index } = sampleIndex(30);
    expect(index.search("oak", { offset: LIMITS.pageDepth - 10 }).hits).toEqual([]);
    expect(() => index.search("oak", { offset: LIMITS.pageDepth - 9 })).toThrow(exceeded(LIMITS.pageDepth));
    expect(() => index.search("oak", { limit: 2 ** 40 })).toThrow(exceeded(LIMITS.pageDepth));
  });
});

test("a search that runs out of time says so and returns what it has, and a count throws", async () => {
  const index = open(newFolder(), { schema: SCHEMA });
  await index.import(
    times(6000, (at) => ({ id: `n${at}`, body: `oak elm w${at}`, size: at })),
    { threads: 0 },
  );
  useCountingClock(() => 1);
  for (const query of ["oak", '"oak elm"~2', "size:[0 TO *] AND oak", "/.*[0-9]/", "w*"]) {
    const whole = index.search(query, { exactTotal: true, timeout: 1e9 });
    expect([whole.total, whole.timedOut], query).toEqual([6000, undefined]);
    const partial = index.search(query, { exactTotal: true, timeout: 3 });
    expect(partial, query).toMatchObject({ timedOut: true, totalIsExact: false });
    expect(() => index.count(query, { timeout: 0 }), query).toThrow(coded("TIMED_OUT", /timeout/));
  }
  expect(index.search("oak", { exactTotal: true, timeout: 3 }).hits).toHaveLength(10);
});
