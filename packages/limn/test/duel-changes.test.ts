// Nested values, update, deleteWhere and reindex against the naive engine, which knows only flat documents, put and
// delete. The index gets each document folded into objects, and merges as it likes.
import type { Query } from "@limn/query";
import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import type { Source } from "../../../test/support/reference/documents.ts";
import { ReferenceEngine } from "../../../test/support/reference/engine.ts";
import { randomDocument, SCHEMA } from "../../../test/support/reference/random-documents.ts";
import { RandomQueries } from "../../../test/support/reference/random-queries.ts";
import type { SchemaDefinition } from "../src/index.ts";
import { indexOf, refusal } from "./support.ts";

const PATHS: Record<string, string> = {
  body: "sections.body",
  title: "about.title",
  hidden: "about.hidden",
  tags: "about.tags",
  price: "offers.price",
};
const pathOf = (name: string) => PATHS[name] ?? name;
const renamed = <Value>(record: Record<string, Value>) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [pathOf(name), value]));
const requery = (query: Query): Query =>
  JSON.parse(JSON.stringify(query), (key, value) => (key === "field" ? pathOf(value) : value));

const FIRST = renamed({
  ...SCHEMA,
  tags: { type: "keyword", stored: false },
  added: { type: "date", stored: false },
}) as SchemaDefinition;
const UNSTORED_TEXT = ["about.hidden", "bare"];

/** `about` becomes one object, and the other paths an array with an object for each item. Changes name
 * the parts of `about` by path, so as to keep the others. */
function folded(flat: Record<string, unknown>, areChanges = false): Source {
  const document: Record<string, unknown> = {};
  for (const [path, value] of Object.entries(flat)) {
    const [outer, inner] = path.split(".");
    if (inner === undefined || (areChanges && outer === "about")) document[path] = value;
    else if (outer === "about") document.about = { ...Object(document.about), [inner]: value };
    else document[outer] = Array.isArray(value) ? value.map((item) => ({ [inner]: item })) : { [inner]: value };
  }
  return document as Source;
}

test.each(Array.from({ length: rounds(1) }, (_, round) => SEED + round))("seed %i", async (seed) => {
  const random = new Random(seed);
  const ids = Array.from({ length: 150 }, (_, at) => `d${at}`);
  const queries = new RandomQueries(random, ids);
  const randomQuery = () => requery(queries.query(random.int(0, 2)));
  const index = indexOf(FIRST, [], { memoryBudget: 100_000 });
  let schema = FIRST;
  let committed = new Map<string, Source>();
  let pending = new Map<string, Source>();
  const put = (source: Source) => {
    pending.delete(source.id);
    pending.set(source.id, source);
  };
  const engineOf = (documents: Map<string, Source>) => {
    const engine = new ReferenceEngine(schema);
    for (const source of documents.values()) engine.put(source);
    engine.commit();
    return engine;
  };
  /** Fuzzy words and scores depend on deleted documents, which only a rebuild is sure to have dropped. */
  const settledQuery = (): Query => {
    const query = randomQuery();
    return JSON.stringify(query).includes('"fuzzy"') ? settledQuery() : query;
  };
  const compare = (withScores: boolean) => {
    const engine = engineOf(committed);
    expect([...index.documents()].map(({ id }) => id)).toEqual(engine.ids);
    for (let bout = 0; bout < 8; bout++) {
      const query = settledQuery();
      const expected = engine.hits(query);
      const { hits, facets } = index.search(query, { limit: 200, facets: ["about.tags", "offers.price", "added"] });
      const scored = (hit: { id: string; score: number }) => [hit.id, withScores ? hit.score : 0] as const;
      const near = expected.map(scored).map(([id, score]) => [id, expect.closeTo(score, 2)]);
      expect(Object.fromEntries(hits.map(scored)), JSON.stringify(query)).toEqual(Object.fromEntries(near));
      expect(facets).toMatchObject(engine.facets(expected, ["about.tags", "offers.price", "added"]));
      for (const { id, marks } of expected.slice(0, 2)) {
        const places = (list: typeof marks) => new Set(list.map((m) => `${m.field}[${m.item}] ${m.start}-${m.end}`));
        const shown = marks.filter(({ field }) => field !== "about.tags");
        expect(places(index.matches(id, query) as never)).toEqual(places(shown));
      }
    }
  };

  const seen = { refused: 0, updated: 0, deleted: 0 };
  for (let step = 1; step <= 1500; step++) {
    const id = random.pick(ids);
    const fresh = renamed(randomDocument(random, id)) as Source;
    const before = pending.get(id);
    if (random.chance(0.02)) {
      const query: Query = { type: "boolean", must: [settledQuery(), settledQuery()] };
      const doomed = engineOf(pending).hits(query);
      expect(index.deleteWhere(query), JSON.stringify(query)).toBe(doomed.length);
      for (const hit of doomed) seen.deleted += Number(pending.delete(hit.id));
    } else if (before && random.chance(0.6)) {
      const changes = Object.fromEntries(Object.entries(fresh).filter(() => random.chance(0.4)));
      const given = folded(changes, true);
      const lost = UNSTORED_TEXT.find(
        (name) => !(name in changes) && engineOf(new Map([[id, before]])).count({ type: "exists", field: name }) > 0,
      );
      if (lost) expect(refusal(() => index.update(id, given))).toContain(lost);
      else index.update(id, given);
      if (!lost) put({ ...before, ...changes });
      seen[lost ? "refused" : "updated"]++;
    } else {
      index.put(folded(fresh));
      put(fresh);
    }
    if (step % 500 === 0) {
      const fields = {
        "sections.body": { termVectors: step === 1000, k1: step / 500 },
        year: { stored: step === 1000 },
      };
      await index.reindex({ fields, discard: UNSTORED_TEXT, threads: 0 });
      schema = index.schema;
      pending = new Map([...pending].map(([key, source]) => [key, { ...source, "about.hidden": null, bare: null }]));
      committed = new Map(pending);
      compare(true);
    } else if (random.chance(0.03)) {
      const ending = random.pick(["commit", "commit", "commit", "rollback", "optimize"] as const);
      await index[ending]();
      if (ending === "rollback") pending = new Map(committed);
      committed = new Map(pending);
      compare(false);
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
  expect((await index.check()).problems).toEqual([]);
});
