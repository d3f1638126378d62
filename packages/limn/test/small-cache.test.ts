// With the fewest pages that a cache can have, nearly every read evicts one that another part of the call has used.

import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import { opened } from "./support.ts";

const schema = { title: "text", body: "text", tag: "keyword" } as const;

const word = (random: Random) => `w${Math.floor(20_000 ** random.next()).toString(36)}`;
const words = (random: Random, min: number, max: number) => random.list(min, max, () => word(random)).join(" ");

/** Blocks of one page, of several, too long to cache and too long for the kernel; and values in pieces. */
function randomDocument(random: Random, id: string) {
  const noise = random.chance(0.04) ? random.pick([9000, 30_000, 70_000]) : 3;
  return {
    id,
    title: words(random, 1, 6),
    body: random.chance(0.03) ? `${words(random, 5000, 12_000)} 😀\ud800` : words(random, 0, 200),
    tag: word(random),
    noise: Buffer.from(random.list(noise, noise, () => random.int(0, 255))),
  };
}

function randomQuery(random: Random): string {
  const [one, two] = [word(random), word(random)];
  return random.pick([`${one} ${two}`, `"w1 ${one}"`, `"${one} w2"~4`, `${one.slice(0, 3)}*`, `${one}~1 AND w1`]);
}

function filled(random: Random) {
  const folder = scratchFolder();
  const index = opened(folder, { schema, cacheBudget: 1 });
  const documents = new Map();
  for (const size of [400, 30, 250, 1, 120]) {
    for (let put = 0; put < size; put++) {
      const document = randomDocument(random, `d${random.int(0, 1500)}`);
      documents.delete(document.id);
      documents.set(document.id, document);
      index.put(document);
    }
    index.commit();
  }
  return { folder, index, documents };
}

const plain = (document) => ({ ...document, noise: Buffer.from(document.noise).toString("base64") });

test("the smallest cache gives the hits, documents and snippets of a large one", async () => {
  const random = new Random(SEED);
  const { folder, index, documents } = filled(random);
  const roomy = opened(folder, { readonly: true });
  let snippets = 0;
  for (const isMerged of [false, true]) {
    if (isMerged) await index.optimize();
    for (let bout = 0; bout < rounds(40); bout++) {
      const query = randomQuery(random);
      const options = { highlight: true, sort: random.pick([undefined, "tag", "-id"]), facets: ["tag"] };
      const [small, large] = [index, roomy].map((each) => {
        const result = each.search(query, options);
        return { ...result, hits: result.hits.map((hit) => ({ ...hit, doc: plain(hit.doc) })) };
      });
      expect(small, query).toEqual(large);
      for (const { id, doc, highlights } of small.hits) {
        expect(doc).toEqual(plain(documents.get(id)));
        snippets += highlights.body?.length ?? 0;
      }
    }
  }
  expect(snippets).toBeGreaterThan(100);
});

test("a paused scan and a paused merge are unharmed by searches between their steps", async () => {
  const random = new Random(SEED + 1);
  const { index, documents } = filled(random);
  // A merge drops the terms of deleted documents, which can change the 50 that a fuzzy word stands for.
  const queries = random.list(30, 30, () => randomQuery(random)).filter((query) => !query.includes("~1"));
  const answers = () => queries.map((query) => `${query}: ${index.count(query)}`);
  const before = answers();

  const scanned = [];
  for (const document of index.documents()) {
    if (scanned.length % 20 === 0) index.search(random.pick(queries), { highlight: true, limit: 3 });
    scanned.push(document);
  }
  expect(scanned.map(plain)).toEqual([...documents.values()].map(plain));

  let isMerged = false;
  const merging = index.optimize().finally(() => {
    isMerged = true;
  });
  while (!isMerged) {
    index.search(random.pick(queries), { highlight: true, limit: 3 });
    await new Promise(setImmediate);
  }
  await merging;
  expect(answers()).toEqual(before);
});

test("a formatter may search the same index, and another", () => {
  const random = new Random(SEED + 2);
  const { folder, index } = filled(random);
  const other = opened(folder, { readonly: true, cacheBudget: 1 });
  const quiet = (text: string) => `[${text}]`;
  let calls = 0;
  const busy = (text: string) => {
    (calls++ % 2 === 0 ? index : other).search(randomQuery(random), { highlight: true, limit: 2 });
    return quiet(text);
  };
  for (const query of ['"w1 w2"', "wa1*", "w5z w6z"]) {
    const snippets = (formatter) =>
      index.search(query, { highlight: { formatter }, limit: 15 }).hits.map(({ highlights }) => highlights);
    expect(snippets(busy), query).toEqual(snippets(quiet));
  }
  expect(calls).toBeGreaterThan(30);
});
