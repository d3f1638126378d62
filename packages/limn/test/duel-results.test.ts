// Conditions, facets, groups, boosts, locales and time zones against the naive engine, all in one search at a time.

import { describe, expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { type Arena, randomArena, SHAPES } from "../../../test/support/reference/arena.ts";
import { fieldsOf } from "../../../test/support/reference/documents.ts";
import {
  DAY,
  randomDocument,
  randomNumber,
  randomWord,
  SCHEMA,
} from "../../../test/support/reference/random-documents.ts";
import {
  boostFactor,
  dayOf,
  facetOf,
  grouped,
  satisfies,
  sorted,
  statsOf,
} from "../../../test/support/reference/results.ts";
import type {
  Boost,
  FacetOptions,
  Group,
  Query,
  SearchOptions,
  SortKey,
  WhereCondition,
  WhereRange,
  WhereValue,
} from "../src/index.ts";

const FIELDS = fieldsOf(SCHEMA);
const VALUE_FIELDS = ["tags", "year", "price", "added", "draft"];
const ZONES = [undefined, "Europe/Paris", "America/St_Johns", "Asia/Kathmandu", "Pacific/Kiritimati"];

const typeOf = (field: string) => FIELDS.get(field)?.type as string;
const isClose = (a: number, b: number) => Math.abs(a - b) <= 1e-5 * Math.max(a, b, 0.1);
const lines = (hits: readonly { id: string; score: number; group?: Group }[]) =>
  hits.map(({ id, score, group }) => `${id} ${score} ${JSON.stringify(group)}`);

function randomValue(random: Random, field: string): NonNullable<WhereValue> {
  if (field === "id") return `d${random.int(0, 40)}`;
  if (field === "tags") return randomWord(random, field);
  if (field === "draft") return random.chance(0.5);
  const number = randomNumber(random, field);
  if (field !== "added") return number;
  return random.pick([number, new Date(number), dayOf(number), dayOf(number).slice(0, random.pick([4, 7]))]);
}

function randomCondition(random: Random, field: string): WhereCondition {
  const item = (): WhereValue | WhereRange => {
    if (random.chance(0.08)) return null;
    if (field === "id" || field === "draft" || random.chance(0.4)) return randomValue(random, field);
    const keys = [random.pick(["gt", "gte"]), random.pick(["lt", "lte"])].filter(() => random.chance(0.6));
    return Object.fromEntries(keys.map((key) => [key, randomValue(random, field)]));
  };
  const some = () => (random.chance(0.5) ? item() : random.list(random.chance(0.1) ? 0 : 2, 4, item));
  return random.chance(0.2) ? { not: some() } : some();
}

function randomBoost(random: Random): Boost {
  const weight = random.pick([undefined, 0, 0.05, 3]);
  if (random.chance(0.6)) return { field: random.pick(["year", "price", "draft"]), weight };
  return { field: "added", weight, halfLife: random.int(1, 20) * DAY, now: random.int(10, 50) * DAY };
}

function randomSortKey(random: Random): SortKey {
  const order = random.pick(["asc", "desc"] as const);
  if (random.chance(0.5)) return { field: random.pick([...VALUE_FIELDS, "id", "_score"]), order };
  return { field: random.pick(["tags", "tags", "id"]), order, locale: random.pick(["fr", "sv", "en-u-kn"]) };
}

function randomFacet(random: Random): FacetOptions {
  if (random.chance(0.6)) return { field: random.pick(VALUE_FIELDS), limit: random.pick([undefined, 0, 3]) };
  if (random.chance(0.3)) return { field: "price", ranges: [{ to: 100 }, { from: 50 }] };
  return {
    field: "added",
    interval: random.pick(["day", "month", "year"] as const),
    limit: random.pick([undefined, 2]),
  };
}

/** Returns how many hits the search has. */
function duel({ index, reference }: Arena, random: Random, query: Query): number {
  const maybe = <Value>(chance: number, make: () => Value) => (random.chance(chance) ? make() : undefined);
  const fields = random.list(0, 3, () => (random.chance(0.05) ? "id" : random.pick(VALUE_FIELDS)));
  const where = Object.fromEntries(fields.map((field) => [field, randomCondition(random, field)]));
  const facets = maybe(0.5, () => Object.fromEntries(random.list(1, 4, () => randomFacet(random)).entries())) ?? {};
  const boostBy = maybe(0.5, () => random.list(1, 2, () => randomBoost(random))) ?? [];
  const sort = maybe(0.4, () => random.list(1, 2, () => randomSortKey(random)));
  const groupBy = maybe(0.4, () => random.pick(VALUE_FIELDS));
  const timeZone = random.pick(ZONES);
  const limit = random.pick([1, 4, 30, 700]);
  const options = { where, facets, boostBy, sort, groupBy, timeZone, limit, select: [] };
  const label = JSON.stringify({ query, ...options });

  // Scores are compared within rounding, and all else must follow exactly from the index's own.
  const all = index.search(query, { boostBy, limit: 20_000, select: [] }).hits;
  const scores = new Map(all.map(({ id, score }) => [id, score]));
  const factor = boostFactor(reference.documents, boostBy);
  const plain = reference.hits(query);
  const wrong = plain.filter(({ id, score, document }) => !isClose(scores.get(id) as number, score * factor(document)));
  expect(
    wrong.map(({ id }) => id),
    label,
  ).toEqual([]);
  const matches = plain.map((hit) => ({ ...hit, score: scores.get(hit.id) as number }));
  const passing = (ignored?: string) =>
    matches.filter(({ document }) =>
      fields.every((field) => field === ignored || satisfies(document.values(field), where[field], timeZone)),
    );
  const ranking = sorted(passing(), sort);
  const expected = groupBy ? grouped(ranking, groupBy, typeOf(groupBy)) : ranking;
  expect(index.count(query, options), label).toBe(expected.length);

  const offset = random.pick([0, 0, 2]);
  let page = index.search(query, { ...options, offset });
  for (let from = offset, turns = 0; turns < 4; from += limit, turns++) {
    expect(lines(page.hits), `page ${turns} of ${label}`).toEqual(lines(expected.slice(from, from + limit)));
    if (page.totalIsExact) expect(page.total, label).toBe(expected.length);
    expect(page.totalMatches, label).toBe(groupBy && ranking.length);
    for (const [name, facet] of turns < 2 ? Object.entries(facets) : []) {
      const field = facet.field as string;
      const documents = passing(field).map(({ document }) => document);
      expect(page.facets[name], label).toEqual(facetOf(documents, name, facet, FIELDS, timeZone));
      expect(page.facetStats?.[name], label).toEqual(statsOf(documents, field, typeOf(field)));
    }
    if (page.next === undefined) {
      expect(from + limit, `no next page of ${label}`).toBeGreaterThanOrEqual(expected.length);
      break;
    }
    page = index.search(query, { ...options, after: page.next });
  }

  for (const { id, score } of ranking.slice(0, 2)) {
    const { value, details } = index.explain(id, query, options);
    expect(value, label).toBe(score);
    if (boostBy.length > 0)
      expect(
        isClose(
          details.reduce((sum, detail) => sum + detail.value, 0),
          value,
        ),
        label,
      ).toBe(true);
  }
  return expected.length;
}

describe.each(Array.from({ length: rounds(1) }, (_, round) => SEED + round))("seed %i", (seed) => {
  test.each(SHAPES)("$name", async (shape) => {
    const random = new Random(seed * 100 + SHAPES.indexOf(shape));
    const arena = await randomArena(random, shape);
    let withHits = 0;
    for (let bout = 0; bout < shape.bouts; bout++) {
      const query: Query = random.chance(0.2) ? { type: "matchAll" } : arena.queries.plainQuery();
      if (duel(arena, random, query) > 0) withHits++;
    }
    expect(withHits).toBeGreaterThan(shape.bouts / 4);
  });

  test.each([
    { documents: 60, limit: 4, bouts: 12 },
    { documents: 3000, limit: 150, bouts: 4 },
  ])(
    "paging through $documents documents shows each once while others come and go",
    async ({ documents, limit, bouts }) => {
      const random = new Random(seed + documents);
      const { index } = await randomArena(random, { commits: [documents / 2, documents / 2], churn: 0.05 });
      for (let bout = 0; bout < bouts; bout++) {
        const query = random.pick([
          "ab ba abc cab",
          "ab b~1 title:running",
          { type: "find", text: "abc ba" } as const,
          { type: "match", text: "ab abc bad" } as const,
        ]);
        const options: SearchOptions = {
          select: [],
          sort: bout % 4 === 3 ? [randomSortKey(random), "_score"] : undefined,
          groupBy: bout % 4 === 2 ? "price" : undefined,
          boostBy: bout % 4 === 1 ? "year" : undefined,
        };
        const namesOf = ({ hits }: { hits: { id: string; group?: Group }[] }) =>
          hits.map(({ id, group }) => group?.value ?? id);
        const expected = namesOf(index.search(query, { ...options, limit: 20_000 }));
        let arrivals = 0;
        const shown = [];
        let after: string | undefined;
        do {
          const page = index.search(query, { ...options, limit, after });
          shown.push(...namesOf(page));
          after = page.next;
          for (let put = 0; put < Math.ceil(limit / 10); put++)
            index.put(randomDocument(random, `new${arrivals++}`, "abc"));
          // With groups, a deleted hit could be the one that stood for a group.
          if (!options.groupBy) index.delete(`new${random.int(0, arrivals)}`);
          index.commit();
          if (random.chance(0.1)) await index.optimize();
        } while (after);
        for (let arrival = 0; arrival < arrivals; arrival++) index.delete(`new${arrival}`);
        index.commit();
        const distinct = new Set(shown);
        expect(expected.length).toBeGreaterThan(documents / 3);
        expect(
          expected.filter((name) => !distinct.has(name)),
          `lost in bout ${bout}`,
        ).toEqual([]);
        // A group that only arrivals make up may come again, a thousand hits later.
        const once = options.groupBy ? shown.filter((name) => expected.includes(name)) : shown;
        expect(once.length, `repeats in bout ${bout}`).toBe(new Set(once).size);
      }
    },
  );
});
