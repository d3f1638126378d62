// A search skips documents only once it has counted 1,000, which few queries of the duel with the reference do. Here
// many that do are put to the index twice: as they are, and with a facet, which makes it score every match.

import { describe, expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { randomArena } from "../../../test/support/reference/arena.ts";
import { checkShrinking } from "../../../test/support/reference/shrink.ts";
import type { SearchResult } from "../src/index.ts";

const BOUTS = 700;
const lines = ({ hits }: SearchResult) => hits.map(({ id, score }) => `${id} ${score}`);

describe.each(Array.from({ length: rounds(1) }, (_, round) => SEED + round))("seed %i", (seed) => {
  test.each([
    { commits: [10_000, 1500], churn: 0 },
    { commits: [1500, 6000, 200, 2000], churn: 0.04 },
  ])("skipping loses no hit in $commits", async (shape) => {
    const random = new Random(seed * 100 + shape.commits.length);
    const { index, queries } = await randomArena(random, shape);
    let skipping = 0;
    for (let bout = 0; bout < BOUTS; bout++) {
      const query = random.chance(0.4) ? queries.plainQuery() : queries.query(random.int(0, 3));
      const limit = random.pick([1, 3, 10, 40]);
      const boostBy = random.chance(0.2) ? [{ field: "price", weight: random.pick([0.2, 2]) }, "draft"] : [];
      const options = { limit, boostBy, select: [], filter: random.chance(0.1) ? queries.query(0) : [] };
      checkShrinking(query, `bout ${bout}, ${JSON.stringify(options)}`, (tried) => {
        const first = index.search(tried, options);
        if (first.totalIsExact) return;
        skipping++;
        const second = index.search(tried, { ...options, after: first.next });
        const thorough = index.search(tried, { ...options, limit: 2 * limit, facets: ["draft"] });
        expect([...lines(first), ...lines(second)]).toEqual(lines(thorough));
        expect(thorough.total).toBeGreaterThanOrEqual(first.total);
      });
    }
    expect(skipping).toBeGreaterThan(BOUTS / 4);
  });
});
