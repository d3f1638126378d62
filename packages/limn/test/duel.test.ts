// The index against the naive reference engine. Scores are compared once, within rounding. Every other answer must
// then follow exactly from the index's own scores, so that no tolerance can hide a wrong order or a skipped document.

import type { Explanation, Query } from "@limn/query";
import { describe, expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { type Arena, randomArena, SHAPES } from "../../../test/support/reference/arena.ts";
import type { ReferenceHit } from "../../../test/support/reference/engine.ts";
import { DAY } from "../../../test/support/reference/random-documents.ts";
import { sorted } from "../../../test/support/reference/results.ts";
import { checkShrinking } from "../../../test/support/reference/shrink.ts";
import type { Mark } from "../../../test/support/reference/words.ts";
import type { FacetOptions, SearchOptions, SortKey } from "../src/index.ts";

const VALUE_FIELDS = ["tags", "year", "price", "added", "draft"];

const isClose = (a: number, b: number) => Math.abs(a - b) <= 1e-5 * Math.max(a, b, 0.1);
const lines = (hits: readonly { id: string; score: number }[]) => hits.map(({ id, score }) => `${id} ${score}`);
const places = (marks: readonly Mark[]) =>
  [...new Set(marks.map((m) => `${m.field}[${m.item}] ${m.start}-${m.end}`))].sort();

/** One query, maybe with a filter, put to both engines in every way. */
class Duel {
  readonly #arena: Arena;
  readonly #random: Random;
  readonly #query: Query;
  readonly #filter: Query[];
  /** The reference's hits in the order of their documents, with the index's scores. */
  readonly hits: ReferenceHit[];

  constructor(arena: Arena, random: Random, query: Query, filter: Query[]) {
    this.#arena = arena;
    this.#random = random;
    this.#query = query;
    this.#filter = filter;

    const expected = arena.reference.hits(query, filter);
    const all = this.#search({ limit: expected.length + 1 }).hits;
    const scores = new Map(all.map(({ id, score }) => [id, score]));
    const wrong = expected.filter(({ id, score }) => !isClose(scores.get(id) ?? Number.NaN, score));
    expect(wrong.slice(0, 3).map(({ id, score }) => `${id} scores ${scores.get(id)}, not ${score}`)).toEqual([]);
    expect(all.length, "number of hits").toBe(expected.length);
    this.hits = expected.map((hit) => ({ ...hit, score: scores.get(hit.id) ?? Number.NaN }));
    expect(lines(all).join("\n"), "order of all hits").toBe(lines(sorted(this.hits)).join("\n"));
  }

  best(): void {
    const ranking = sorted(this.hits);
    for (const limit of [1, 10, this.#random.int(0, 150)]) {
      const { hits, total, totalIsExact } = this.#search({ limit });
      expect(lines(hits), `best ${limit}`).toEqual(lines(ranking.slice(0, limit)));
      expect(total, "total").toBeLessThanOrEqual(ranking.length);
      expect(total, "total").toBeGreaterThanOrEqual(totalIsExact ? ranking.length : 1000);
    }
  }

  counts(): void {
    const total = this.hits.length;
    expect(this.#arena.index.count(this.#query, { filter: this.#filter }), "count").toBe(total);
    const result = this.#search({ exactTotal: true, limit: 3 });
    expect(result, "exact total").toMatchObject({ total, totalIsExact: true });
    expect(lines(result.hits), "best with an exact total").toEqual(lines(sorted(this.hits).slice(0, 3)));
  }

  pages(): void {
    const random = this.#random;
    const sort = random.chance(0.3) ? undefined : random.list(1, 3, () => randomSortKey(random));
    const expected = lines(sorted(this.hits, sort));
    const limit = random.pick([1, 7, 60, Math.ceil(expected.length / 2) + 1]);
    const offset = random.int(0, Math.min(expected.length + 1, 300));
    const label = JSON.stringify({ sort, limit, offset });

    let page = this.#search({ sort, limit, offset });
    for (let from = offset, turns = 0; turns < 3; from += limit, turns++) {
      expect(lines(page.hits), `page ${turns} of ${label}`).toEqual(expected.slice(from, from + limit));
      if (page.totalIsExact) expect(page.total, `total on page ${turns} of ${label}`).toBe(expected.length);
      if (page.next === undefined) {
        expect(from + limit, `no next page of ${label}`).toBeGreaterThanOrEqual(expected.length);
        return;
      }
      page = this.#search({ sort, limit, after: page.next });
    }
  }

  facets(): void {
    const facets = randomFacets(this.#random);
    const result = this.#search({ facets, limit: 2 });
    expect(result.facets, JSON.stringify(facets)).toEqual(this.#arena.reference.facets(this.hits, facets));
    expect(lines(result.hits), "best beside facets").toEqual(lines(sorted(this.hits).slice(0, 2)));
  }

  /** Explanations and matches, for some hits and some documents taken at random. They know nothing of filters. */
  documents(): void {
    if (this.#filter.length > 0) return;
    const { index, reference } = this.#arena;
    const some = (ids: string[]) => (ids.length > 0 ? this.#random.list(3, 3, () => this.#random.pick(ids)) : []);
    // Only a long value has its matches read from its vector.
    const long = this.hits.filter(({ document }) => document.words("body").length > 200).slice(0, 1);
    for (const id of [...some(this.hits.map(({ id }) => id)), ...some(reference.ids), ...long.map(({ id }) => id)]) {
      const hit = this.hits.find((candidate) => candidate.id === id);
      expect(places(index.matches(id, this.#query)), `matches of ${id}`).toEqual(places(hit?.marks ?? []));
      const explanation = index.explain(id, this.#query);
      expect(explanation.description !== "no match", `whether ${id} is explained as a hit`).toBe(hit !== undefined);
      expect(isClose(explanation.value, hit?.score ?? 0), `${id} is explained as ${explanation.value}`).toBe(true);
      expect(wrongSums(explanation), `explanation of ${id}`).toEqual([]);
    }
  }

  #search(options: SearchOptions) {
    return this.#arena.index.search(this.#query, { filter: this.#filter, select: [], ...options });
  }
}

function wrongSums(node: Explanation): Explanation[] {
  const sum = node.details.reduce((total, { value }) => total + value, 0);
  return node.details.length === 0 || isClose(sum, node.value) ? node.details.flatMap(wrongSums) : [node];
}

function randomSortKey(random: Random): SortKey {
  const field = random.pick([...VALUE_FIELDS, "id", "_score"]);
  const descending = field === "_score" ? field : `-${field}`;
  return random.pick<SortKey>([field, descending, { field }, { field, order: "asc" }, { field, order: "desc" }]);
}

function randomFacets(random: Random): Record<string, FacetOptions> {
  const cut = random.int(0, 300);
  const day = new Date(random.int(-5, 20) * DAY);
  return {
    [random.pick(VALUE_FIELDS)]: {},
    few: { field: random.pick(VALUE_FIELDS), limit: random.int(1, 40) },
    prices: { field: "price", ranges: [{ to: cut }, { from: cut, to: cut + 50 }, { from: 0, label: "any" }] },
    days: {
      field: "added",
      ranges: [
        { to: day, label: "before" },
        { from: day.toISOString(), label: "since" },
      ],
    },
  };
}

describe.each(Array.from({ length: rounds(1) }, (_, round) => SEED + round))("seed %i", (seed) => {
  test.each(SHAPES)("$name", async (shape) => {
    const random = new Random(seed * 100 + SHAPES.indexOf(shape));
    const arena = await randomArena(random, shape);
    let withHits = 0;
    for (let bout = 0; bout < shape.bouts; bout++) {
      const query = random.chance(0.3) ? arena.queries.plainQuery() : arena.queries.query(random.int(0, 3));
      const filter = random.chance(0.25) ? random.list(1, 2, () => arena.queries.query(random.int(0, 1))) : [];
      checkShrinking(query, `bout ${bout}, filter ${JSON.stringify(filter)}`, (tried) => {
        const duel = new Duel(arena, new Random(seed + bout), tried, filter);
        duel.best();
        duel.counts();
        duel.pages();
        duel.facets();
        duel.documents();
        if (duel.hits.length > 0) withHits++;
      });
    }
    expect(withHits).toBeGreaterThan(shape.bouts / 4);
  });
});
