import { onTestFinished } from "vitest";
import { type Index, type OpenOptions, openIndex } from "../../../packages/limn/src/index.ts";
import { scratchFolder } from "../folders.ts";
import type { Random } from "../random.ts";
import { ReferenceEngine } from "./engine.ts";
import { randomDocument, randomWord, SCHEMA } from "./random-documents.ts";
import { RandomQueries } from "./random-queries.ts";

/** The real index and the reference, holding the same documents. */
export interface Arena {
  index: Index;
  reference: ReferenceEngine;
  queries: RandomQueries;
}

export interface ArenaShape {
  /** How many documents each commit puts. */
  commits: readonly number[];
  /** The share of puts that replace a document, and about as many again are deleted. */
  churn: number;
  optimized?: boolean;
}

/** Makes the same random changes to both engines. The index is closed when the test ends. */
export async function randomArena(random: Random, { commits, churn, optimized }: ArenaShape): Promise<Arena> {
  const index: Index = openIndex(scratchFolder(), { schema: SCHEMA, merges: false } as OpenOptions);
  onTestFinished(() => index.close());
  const reference = new ReferenceEngine(SCHEMA);
  const engines = [index, reference];
  const ids: string[] = [];
  let topic: string | undefined;
  const remove = (id: string) => {
    for (const engine of engines) engine.delete(id);
  };

  for (const size of commits) {
    // A run of neighbours leaves whole blocks of postings, and maybe a whole segment, with no live document.
    const from = random.int(0, ids.length);
    if (random.chance(0.5)) ids.slice(from, from + ids.length * churn).forEach(remove);
    for (let put = 0; put < size; put++) {
      // Neighbours often share a topic, so that a word is dense in some windows of documents and absent from others.
      if (random.chance(0.01)) topic = random.chance(0.3) ? randomWord(random, "body") : undefined;
      const replaces = ids.length > 0 && random.chance(churn);
      if (!replaces) ids.push(`d${ids.length}`);
      const document = randomDocument(random, replaces ? random.pick(ids) : ids[ids.length - 1], topic);
      for (const engine of engines) engine.put(document);
      if (random.chance(churn / 2)) remove(random.pick(ids));
    }
    for (const engine of engines) engine.commit();
  }
  if (optimized) for (const engine of engines) await engine.optimize();
  return { index, reference, queries: new RandomQueries(random, ids) };
}

/** Indexes to duel in, with how many queries each is worth. */
export const SHAPES: (ArenaShape & { name: string; bouts: number })[] = [
  { name: "a few documents in tiny segments", commits: [3, 1, 8, 1, 2, 12, 1], churn: 0.3, bouts: 300 },
  { name: "segments about one block long", commits: [127, 128, 129, 257], churn: 0.05, bouts: 200 },
  { name: "large segments with deletions", commits: [2600, 40, 900, 300], churn: 0.1, bouts: 100 },
  { name: "one large segment", commits: [5000], churn: 0, bouts: 60 },
  { name: "merged segments", commits: [900, 5, 1200, 400], churn: 0.15, optimized: true, bouts: 60 },
];
