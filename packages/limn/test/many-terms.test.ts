import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import type { OpenOptions } from "../src/index.ts";
import { opened } from "./support.ts";

const unmerged = () => opened(scratchFolder(), { schema: { tag: "keyword" }, merges: false } as OpenOptions);

/** Edits between code points, where swapping two neighbours is one. */
function distance(left: string[], right: string[]): number {
  if (Math.abs(left.length - right.length) > 2) return 3;
  const rows = [Array.from({ length: right.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let j = 1; j <= right.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(left[i - 1] !== right[j - 1]));
      const isSwap = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      if (isSwap) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[left.length][right.length];
}

const LETTERS = [..."ab\0é中文字한글힣\ue000\uffff𠀀😀\u{10ffff}"];

function randomTerm(random: Random): string {
  if (random.chance(0.5)) return String.fromCodePoint(random.pick([0x4e00, 0xac00]) + random.int(0, 3000));
  const stem = random.chance(0.02) ? "한".repeat(random.pick([5, 40])) : "";
  return stem + random.list(0, 7, () => random.pick(LETTERS)).join("");
}

test("a fuzzy word finds its terms among many CJK and Hangul ones in several segments", () => {
  const random = new Random(SEED);
  const index = unmerged();
  const tags: string[] = [];
  for (const size of [1500, 1, 700, 33, 900]) {
    for (let put = 0; put < size; put++) {
      const tag = put === 20 ? "文".repeat(10_000) + randomTerm(random) : randomTerm(random);
      index.put({ id: String(tags.length), tag });
      tags.push(tag);
    }
    index.commit();
  }
  const spelled = tags.map((tag) => [...tag]);
  let found = 0;
  for (let bout = 0; bout < rounds(150); bout++) {
    const letters = [...random.pick(spelled.filter(({ length }) => length > 1 && length < 100))];
    letters.splice(random.int(0, letters.length), random.int(0, 1), ...random.list(0, 1, () => random.pick(LETTERS)));
    const query = { type: "fuzzy", field: "tag", term: letters.join(""), edits: random.int(1, 2) } as const;
    const near = [...tags.keys()].filter((at) => distance(letters, spelled[at]) <= query.edits);
    const { hits } = index.search(query, { limit: tags.length, select: [] });
    const ids = hits.map(({ id }) => Number(id)).sort((left, right) => left - right);
    const label = JSON.stringify(query);
    expect(
      hits.filter(({ score }) => !(score >= 0 && Number.isFinite(score))),
      label,
    ).toEqual([]);
    // A fuzzy word stands for its 50 closest terms.
    const terms = new Set(near.map((at) => tags[at]));
    const chosen = new Set(ids.map((at) => tags[at]));
    expect(chosen.size, label).toBe(Math.min(50, terms.size));
    expect(ids, label).toEqual(near.filter((at) => chosen.has(tags[at])));
    found += ids.length;
  }
  expect(found).toBeGreaterThan(150);
});

test.each([0, 0.02, 0.6])("a prefix is counted and paged about the limit, with %d of it deleted", (share) => {
  const random = new Random(SEED);
  const index = unmerged();
  const live = new Map<string, string[]>();
  for (const size of [1300, 200, 1100]) {
    for (let put = 0; put < size; put++) {
      const tag = [random.pick(["aa", "aa", "ab", "ba", "bb"]), random.pick(["ac", `b${random.int(0, 900)}`])];
      index.put({ id: String(live.size), tag });
      live.set(String(live.size), tag);
    }
    index.commit();
  }
  for (const id of [...live.keys()].slice(0, 1500).filter(() => random.chance(share))) {
    index.delete(id);
    live.delete(id);
  }
  index.commit();
  for (const prefix of ["a", "aa", "ab", "b", "b1", "b89"]) {
    const query = { type: "prefix", field: "tag", prefix } as const;
    const expected = [...live].filter(([, tags]) => tags.some((tag) => tag.startsWith(prefix))).map(([id]) => id);
    expect(index.count(query), prefix).toBe(expected.length);
    for (const limit of [97, expected.length]) {
      const ids: string[] = [];
      let after: string | undefined;
      do {
        const { hits, total, totalIsExact, next } = index.search(query, { limit, after, select: [] });
        expect([total, totalIsExact], prefix).toEqual([Math.min(1000, expected.length), expected.length <= 1000]);
        if (totalIsExact) expect(hits.length, `a last page of ${prefix}`).toBeGreaterThan(0);
        ids.push(...hits.map(({ id }) => id));
        after = next;
      } while (after);
      expect(ids, prefix).toEqual(expected);
    }
  }
});
