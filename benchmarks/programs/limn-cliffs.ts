/** Requests whose cost could grow out of all proportion, each measured beside a like request that is known to be cheap. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Index, openIndex, type SearchOptions } from "limn-search";
import type { Cliff, CliffsJob } from "./protocol.ts";
import { serve } from "./serve.ts";

const SCHEMA = { n: "number", k: "keyword", added: "date", updated: "date", word: "text", body: "text" } as const;
const IDS_ONLY = { select: [] };
const TIMEOUT = 5;
const LEAST_PASSES = 5;

/** Each call gets the next number, so that it can ask for something new. */
type Call = (turn: number) => unknown;

/** A different place for each number below `count`, which must have no factor 7,919. */
const scattered = (number: number, count: number): number => (number * 7919) % count;

/** `added` rises with the documents and so do the scores of `oak`, which is the worst order for keeping the best. */
function* documentsOf(count: number): Generator<{ id: string } & Record<string, unknown>> {
  for (let number = 0; number < count; number++) {
    const n = scattered(number, count);
    const body = `oak${" x".repeat(Math.floor(30 * (1 - number / count)))}`;
    const [added, updated] = [number, n].map((minutes) => new Date(Date.UTC(2020, 0, 1, 0, minutes)));
    yield { id: `d${number}`, n, k: String(n), added, updated, word: `u${n.toString(36)}`, body };
  }
}

/** Microseconds a call in the best pass of each. They take turns, so that a slow spell meets them all. */
function bestMicros(calls: readonly Call[], seconds: number): number[] {
  const best = calls.map(() => Number.POSITIVE_INFINITY);
  const end = performance.now() + seconds * 1000;
  for (let pass = 0, turn = 0; pass < LEAST_PASSES || performance.now() < end; pass++) {
    for (const [index, call] of calls.entries()) {
      const [start, first] = [performance.now(), turn];
      do call(turn++);
      while (performance.now() - start < 2);
      best[index] = Math.min(best[index], ((performance.now() - start) * 1000) / (turn - first));
    }
  }
  return best;
}

/** Kilobytes allocated by a call, or less if the collector runs meanwhile. Large arrays take long to be collected. */
function kilobytesOf(call: Call): number {
  setFlagsFromString("--expose-gc");
  const used = (): number => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
  for (let round = 0; round < 2; round++) runInNewContext("gc")();
  const before = used();
  call(0);
  return (used() - before) / 1000;
}

function hitsOf(index: Index, query: string, options: SearchOptions = {}): void {
  if (index.search(query, { ...IDS_ONLY, ...options }).hits.length === 0) throw new Error(`${query} found nothing.`);
}

async function* searchCliffs({ folder, documents, seconds }: CliffsJob): AsyncGenerator<Cliff> {
  const [whole, holed] = [join(folder, "whole"), join(folder, "holed")];
  const writer = openIndex(whole, { schema: SCHEMA });
  await writer.import(documentsOf(documents));
  writer.close();
  cpSync(whole, holed, { recursive: true });
  const [index, withDeletion] = [openIndex(whole), openIndex(holed)];
  withDeletion.delete(`d${documents - 1}`);
  withDeletion.commit();

  const timed = (name: string, call: Call, against: string, plain: Call, target: number): Cliff => {
    const [value, base] = bestMicros([call, plain], seconds);
    return { name, against, unit: "µs", value, base, target };
  };
  const anyOf =
    (field: string, count: number): Call =>
    (turn) => {
      const values = Array.from({ length: count }, (_, at) => scattered(turn * count + at, documents));
      hitsOf(index, values.map((value) => `${field}${value}`).join(" OR "));
    };
  const keyword = anyOf("k:", 1);
  const narrow: Call = (turn) => {
    const low = scattered(turn, documents - 10);
    hitsOf(index, `n:[${low} TO ${low + 9}]`);
  };
  yield timed("One number", anyOf("n:", 1), "one keyword", keyword, 5);
  yield timed("50 numbers", anyOf("n:", 50), "50 keywords", anyOf("k:", 50), 5);
  yield timed("A range of ten numbers", narrow, "ten keywords", anyOf("k:", 10), 5);
  for (const [name, sort] of [
    ["The newest ten, added in order", "-added"],
    ["The newest ten, added in no order", "-updated"],
    ["The first ten by a keyword", "k"],
  ]) {
    yield timed(name, () => hitsOf(index, "*:*", { sort }), "one keyword", keyword, 50);
  }
  const [facet] = bestMicros([() => index.search("*:*", { ...IDS_ONLY, facets: ["k"], timeout: TIMEOUT })], seconds);
  yield {
    name: "A facet of distinct keywords",
    against: "its timeout",
    unit: "µs",
    value: facet,
    base: TIMEOUT * 1000,
    target: 2,
  };
  const suggest: Call = () => index.suggest("u", { fields: ["word"] });
  yield timed("Completing a letter that starts every word", suggest, "counting them", () => index.count("word:u*"), 3);
  const [ids, keywords] = [anyOf("id:d", 2000), anyOf("k:", 2000)];
  yield timed("2,000 ids", ids, "2,000 keywords", keywords, 1);
  const [value, base] = [ids, keywords].map(kilobytesOf);
  yield { name: "2,000 ids", against: "2,000 keywords", unit: "KB", value, base, target: 1 };
  const [holedTerm, term] = [withDeletion, index].map((each) => () => hitsOf(each, "body:oak"));
  yield timed("A term whose best document is deleted", holedTerm, "no deletion", term, 2);
  index.close();
  withDeletion.close();
}

function* highlightCliffs({ folder, seconds }: CliffsJob): Generator<Cliff> {
  const index = openIndex(join(folder, "long"), { schema: { body: { type: "text", analyzer: "english" } } });
  const words = Array.from({ length: 200_000 }, (_, at) => `${scattered(at, 5000).toString(26)}ings`);
  // Two documents take turns, so that neither is still decoded from the call before.
  for (const id of ["0", "1"]) index.put({ id, body: words.toSpliced(150_000, 0, "walruses").join(" ") });
  index.commit();
  const marking =
    (query: string): Call =>
    (turn) => {
      if (!index.highlight(String(turn % 2), query).body?.length) throw new Error(`${query} marked nothing.`);
    };
  for (const query of ["walr*", "walrusus~1"]) {
    const [value, base] = bestMicros([marking(query), marking("walruses")], seconds);
    yield {
      name: `Marking \`${query}\` in 1.5 MB of stems`,
      against: "a plain word",
      unit: "µs",
      value,
      base,
      target: 10,
    };
  }
  index.close();
}

function putCliff({ folder }: CliffsJob): Cliff {
  const best = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (let turn = 0; turn < 2 * LEAST_PASSES; turn++) {
    const index = openIndex(join(folder, `puts${turn}`), { schema: { body: "text" } });
    // Without other documents, the replaced ones would be merged away at once.
    for (let put = 0; put < 12_000; put++) index.put({ id: `other${put}` });
    const start = performance.now();
    for (let put = 0; put < 8000; put++) {
      index.put({ id: turn % 2 === 0 ? "same" : String(put), body: "oak" });
      if (put % 4000 === 3999) index.commit();
    }
    best[turn % 2] = Math.min(best[turn % 2], (performance.now() - start) * 1000);
    index.close();
  }
  const [value, base] = best;
  return {
    name: "Putting one id 4,000 times in two commits",
    against: "distinct ids",
    unit: "µs",
    value,
    base,
    target: 3,
  };
}

async function cliffs(job: CliffsJob): Promise<Cliff[]> {
  const found: Cliff[] = [];
  for await (const cliff of searchCliffs(job)) found.push(cliff);
  return [...found, ...highlightCliffs(job), putCliff(job)];
}

void serve({ cliffs });
