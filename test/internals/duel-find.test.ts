// Skipping, windows and bounds must not change what `find` returns. Here it is put against a twin that has none.
import type { Explanation, Index } from "@limn/limn";
import { describe, expect, test } from "vitest";
import { indexOf } from "../../packages/limn/test/support.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { twinOf } from "./find-twin.ts";

const SCHEMA = {
  title: { type: "text", boost: 2 },
  body: "text",
  note: { type: "text", analyzer: "english" },
  tags: "keyword",
  year: "number",
} as const;

/** Commonest first. Many are forms, parts, beginnings or near misses of one another. */
const WORDS = (
  "the of s sand set a setting sets car cart cars read file readFile in sea seat card care carts file_set wi-fi wifi " +
  "sandbox box café cafe seats reading red carton v2.1 2.1 utf8 山 山川 scar star start stars cargo settle"
).split(" ");

function wordsFrom(random: Random, count: number): string[] {
  const rare = () => `${random.pick(["s", "ca", "re"])}${random.pick([..."bdlmnp"])}${random.pick([..."aeiou"])}t`;
  const common = () => WORDS[random.int(0, random.int(0, WORDS.length - 1))];
  return Array.from({ length: count }, () => (random.chance(0.1) ? rare() : common()));
}

function documentFrom(random: Random, id: string) {
  const text = (most: number) => wordsFrom(random, random.int(1, most)).join(" ");
  return {
    id,
    title: random.chance(0.9) ? text(4) : undefined,
    body: text(random.pick([6, 20, 40])),
    note: random.chance(0.3) ? text(10) : undefined,
    tags: random.chance(0.3) ? [random.pick(["Sand Box", "car", "red car", "sea"])] : undefined,
    year: random.int(0, 9),
  };
}

function textFrom(random: Random): string {
  // A first letter has so many postings that a word beside it takes the lead.
  if (random.chance(0.15))
    return `${random.pick(["in", "of in", "a in", "the seat in", "in the"])} ${random.pick(["s", "c"])}`;
  const words = wordsFrom(random, random.pick([1, 1, 2, 2, 2, 3, 3, 4, 8])).map((word) => {
    const at = random.int(0, word.length - 1);
    if (random.chance(0.1)) return word.slice(0, at) + word[at] + word.slice(at);
    if (random.chance(0.05)) return random.pick([`"${word}"`, `title:${word}`, `"${word} the"`]);
    return word;
  });
  if (random.chance(0.4)) words.push(words.pop().slice(0, random.int(1, 3)));
  return words.join(random.pick([" ", " ", " ", " ", " ", ".", ""]));
}

const leavesOf = ({ value, details }: Explanation): number[] =>
  details.length > 0 ? details.flatMap(leavesOf) : [value];

function bout(index: Index, documents: Map<string, ReturnType<typeof documentFrom>>, random: Random): void {
  const text = textFrom(random);
  const query = index.parse({ type: "find", text });
  if (query.type !== "find") return;
  const [limit, before] = [random.pick([1, 3, 10]), random.pick([10, 10, 10, 3])];
  const options = { limit, select: [], where: before < 10 ? { year: { lt: before } } : undefined };
  const what = JSON.stringify({ text, ...options });
  const scoreOf = twinOf(query);
  const scores = new Map<string, number>();
  for (const document of documents.values()) {
    const score = document.year < before ? scoreOf(document) : undefined;
    if (score !== undefined) scores.set(document.id, score);
  }

  const first = index.find(text, options);
  const hits = [...first.hits, ...(first.next ? index.find(text, { ...options, after: first.next }).hits : [])];
  const best = [...scores.values()].sort((left, right) => right - left).slice(0, 2 * limit);
  expect(
    hits.map(({ score }) => score),
    what,
  ).toEqual(best.map((score) => expect.closeTo(score, 4)));
  for (const { id, score } of hits) expect(score, `${what} ${id}`).toBeCloseTo(scores.get(id), 4);
  // With a facet nothing is skipped, so this also holds the order of ties to account.
  const thorough = index.find(text, { ...options, limit: 2 * limit, facets: ["tags"] });
  expect(thorough.hits, what).toEqual(hits);
  expect(index.find(text, { ...options, offset: limit }).hits, what).toEqual(hits.slice(limit));
  expect([thorough.total, index.count(query, options)], what).toEqual([scores.size, scores.size]);
  expect([first.total, first.totalIsExact], what).toEqual([Math.min(scores.size, 1000), scores.size <= 1000]);

  const ids = [...documents.keys()].filter((id) => documents.get(id).year < before);
  for (const id of [...hits.slice(0, 2).map((hit) => hit.id), random.pick(ids), random.pick(ids)]) {
    const explanation = index.explain(id, query);
    const parts = leavesOf(explanation).reduce((sum, value) => sum + value);
    const score = expect.closeTo(scores.get(id) ?? 0, 4);
    expect([explanation.value, parts], `${what} ${id}`).toEqual([score, score]);
    expect(index.matches(id, query).length > 0, `${what} ${id}`).toBe(scores.has(id));
  }
}

describe.each(Array.from({ length: rounds(1) }, (_, round) => SEED + round))("seed %i", (seed) => {
  test.each([
    { commits: [40, 5, 200], bouts: 150 },
    { commits: [6000, 700], bouts: 24 },
  ])("find agrees with its twin through commits of $commits and a merge", async ({ commits, bouts }) => {
    const random = new Random(seed * 100 + commits.length);
    const index = indexOf(SCHEMA, [], { language: "en", merges: false });
    const documents = new Map();
    const fight = () => {
      for (let count = 0; count < bouts; count++) bout(index, documents, random);
    };
    let made = 0;
    for (const size of commits) {
      for (const id of [...documents.keys()].filter(() => random.chance(0.1))) {
        index.delete(id);
        documents.delete(id);
      }
      for (let count = 0; count < size; count++) {
        const document = documentFrom(random, `d${made++}`);
        index.put(document);
        documents.set(document.id, document);
      }
      index.commit();
      fight();
    }
    await index.optimize();
    fight();
  });
});
