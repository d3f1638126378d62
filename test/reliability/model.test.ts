// Random changes, merges and reopenings, against the reference engine.
import { join } from "node:path";
import { type Index, openIndex } from "@limn/limn";
import { expect, onTestFinished, test, vi } from "vitest";
import { quickFolder } from "../support/folders.ts";
import { expectTidy } from "../support/health.ts";
import { Random, rounds, SEED } from "../support/random.ts";
import { ReferenceEngine } from "../support/reference/engine.ts";
import { randomDocument, SCHEMA } from "../support/reference/random-documents.ts";
import { RandomQueries } from "../support/reference/random-queries.ts";
import { catchWarnings, useCountingClock } from "./support/clock.ts";
import { noise } from "./support/script.ts";
import { WatchedDirectory } from "./support/watched-directory.ts";

const STEPS = 400;

test.each(Array.from({ length: rounds(10) }, (_, round) => SEED + round))("seed %i", async (seed) => {
  const random = new Random(seed);
  // With a fast clock a merge spans many commits and rollbacks; with a slow one it ends at once.
  const pace = random.pick([0.01, 0.2, 0.5, 0.9]);
  useCountingClock(() => pace);
  const warnings = catchWarnings();
  const folder = join(quickFolder(), "index");
  const ids = Array.from({ length: random.pick([4, 40, 200]) }, (_, number) => `d${number}`);
  const queries = new RandomQueries(random, ids);
  const reference = new ReferenceEngine(SCHEMA);
  const open = (): Index =>
    openIndex(folder, {
      schema: SCHEMA,
      memoryBudget: random.pick([1, 30_000, 1e8]),
      cacheBudget: random.pick([0, 1e7]),
      directory: new WatchedDirectory(folder),
    });
  let index = open();
  const reader = openIndex(folder, { readonly: true });
  onTestFinished(() => [index, reader].forEach((opened) => void opened.close()));
  const optimizing: Promise<void>[] = [];

  const document = () => {
    const source = randomDocument(random, random.pick(ids));
    return random.chance(0.03) ? { ...source, extra: noise(random, random.pick([20_000, 400_000])) } : source;
  };
  const both = (action: "commit" | "rollback") => {
    index[action]();
    reference[action]();
  };
  const remove = (id: string) => expect(index.delete(id), `delete ${id}`).toBe(reference.delete(id));
  const compare = (tried: Index) => {
    const all = tried.search({ type: "matchAll" }, { limit: ids.length, select: [] });
    expect(all.hits.map(({ id }) => id)).toEqual(reference.ids);
    for (const id of random.list(3, 3, () => random.pick(ids))) expect(tried.get(id)).toEqual(reference.get(id));
    const query = queries.plainQuery();
    // Scores depend on which deleted documents are merged away yet, so only the hits are compared.
    const found = tried.search(query, { limit: ids.length, select: [] }).hits.map(({ id }) => id);
    expect(found.sort(), JSON.stringify(query)).toEqual(
      reference
        .hits(query)
        .map(({ id }) => id)
        .sort(),
    );
  };

  const actions: [weight: number, act: () => unknown][] = [
    [40, () => [document()].map((source) => [index.put(source), reference.put(source)])],
    [10, () => remove(random.pick(ids))],
    [0.5, () => ids.forEach(remove)],
    [25, () => both("commit")],
    [6, () => both("rollback")],
    [5, () => vi.advanceTimersByTime(random.int(1, 20))],
    [8, () => new Promise(setImmediate)],
    [2, () => [optimizing.push(index.optimize()), reference.commit()]],
    [
      1,
      async () => {
        await index.optimize();
        reference.commit();
        expect(index.stats()).toMatchObject({ segments: Math.min(1, reference.ids.length), deletedDocuments: 0 });
      },
    ],
    [
      1.5,
      async () => {
        const sources = random.list(0, 20, document);
        await index.import(sources);
        for (const source of sources) reference.put(source);
        reference.commit();
      },
    ],
    [
      1.5,
      () => {
        index.close();
        reference.commit();
        index = open();
      },
    ],
  ];
  const urn = actions.flatMap(([weight, act]) => Array.from({ length: weight * 2 }, () => act));
  for (let step = 0; step < STEPS; step++) {
    await random.pick(urn)();
    compare(random.chance(0.7) ? index : reader);
    if (step % 100 === 99) expect((await index.check()).problems).toEqual([]);
  }

  await Promise.all(optimizing);
  both("commit");
  expect([...index.documents()]).toEqual(reference.ids.map((id) => reference.get(id)));
  reader.close();
  index.close();
  expectTidy(folder);
  expect(warnings).toEqual([]);
});
