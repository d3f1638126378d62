import { setImmediate } from "node:timers/promises";
import { type DocumentInput, type Index, openIndex, type SchemaDefinition, type SearchOptions } from "limn-search";
import { readJsonLines } from "../corpus/json-lines.ts";
import { limitOf } from "../corpus/queries.ts";
import type { Doc } from "../corpus/sources.ts";
import { BOOSTS, INITIALS, YEARS } from "../corpus/typed.ts";
import { ENGLISH_SCHEMA, SCHEMA, TEXT, TOP_TEN, TYPED_SCHEMA } from "./limn-schema.ts";
import { measureCommits, measureQueries, measureTyped, runPasses, type Search } from "./passes.ts";
import type { Answer, BuildJob, BuildReply, HighlightJob, Job, PassesReply, QueryJob, Reply } from "./protocol.ts";
import { peakBytes, secondsSince, serve } from "./serve.ts";

const SNIPPETS = { fields: ["body"], snippets: 3 };
const PAGE = { ...TOP_TEN, highlight: SNIPPETS };
const TOP_HUNDRED = { ...TOP_TEN, limit: 100 };
const COUNT = { fields: TOP_TEN.fields };

function searchIn(index: Index): Search {
  return ({ kind, query }) => {
    const limit = limitOf(kind);
    return limit === 0
      ? index.count(query, COUNT)
      : index.search(query, limit > 10 ? TOP_HUNDRED : TOP_TEN).hits.length;
  };
}

/** Each commit is followed by a turn of the event loop, in which merges go on as they would in a server. */
async function replace(writer: Index, file: string, perCommit: number): Promise<void> {
  const docs = [...readJsonLines<DocumentInput>(file)];
  while (docs.length > 0) {
    for (const doc of docs.splice(0, perCommit)) writer.put(doc);
    writer.commit();
    await setImmediate();
  }
}

async function build(job: BuildJob, schema: SchemaDefinition): Promise<BuildReply> {
  const { folder, corpusFile, optimize, replacements } = job;
  const start = performance.now();
  const writer = openIndex(folder, { schema });
  await writer.import(readJsonLines<DocumentInput>(corpusFile));
  if (optimize) await writer.optimize();
  if (replacements) await replace(writer, replacements.file, replacements.perCommit);
  writer.close();
  const measured = { seconds: secondsSince(start), peakBytes: peakBytes() };

  const reader = openIndex(folder, { readonly: true });
  const { segments, bytes } = reader.stats();
  const { total: _, ...parts } = bytes;
  reader.close();
  return { ...measured, segments, parts };
}

function query(job: QueryJob): PassesReply {
  const index = openIndex(job.folder, { readonly: job.readonly });
  const reply = measureQueries(job, searchIn(index), ({ query }) =>
    index.search(query, PAGE).hits.reduce((sum, hit) => sum + (hit.highlights.body?.length ?? 0), 0),
  );
  index.close();
  return reply;
}

/** The searches of `query` for as long, without the timer, whose samples and garbage count there too. */
function memory({ folder, readonly, workloads, seconds }: QueryJob): Reply<"memory"> {
  const index = openIndex(folder, { readonly });
  for (const { kind, queries } of workloads) {
    const search: Search = kind === "page" ? ({ query }) => index.search(query, PAGE).hits.length : searchIn(index);
    for (const start = performance.now(); secondsSince(start) < seconds; ) {
      for (const query of queries) search(query);
    }
  }
  index.close();
  return { peakBytes: peakBytes() };
}

function queryTyped(job: QueryJob): PassesReply {
  const index = openIndex(job.folder, { readonly: job.readonly });
  const searchBy = (own: SearchOptions): Search => {
    const options = { ...TOP_TEN, ...own };
    return ({ query }) => {
      const { hits, facets } = index.search(query, options);
      return Object.values(facets).reduce((sum, buckets) => sum + buckets.length, hits.length);
    };
  };
  const reply = measureTyped(job, {
    "filter and sort": searchBy({ filter: `year:[${YEARS.from} TO ${YEARS.to}]`, sort: "-length" }),
    facets: searchBy({ limit: 0, facets: ["initial", "year"] }),
    "where and three facets": searchBy({
      where: { initial: INITIALS, year: { gte: YEARS.from, lte: YEARS.to } },
      facets: ["initial", "year", "stars"],
    }),
    groupBy: searchBy({ groupBy: "family" }),
    boostBy: searchBy({
      boostBy: [
        { field: "stars", weight: BOOSTS.weight },
        { field: "updated", ...BOOSTS },
      ],
    }),
  });
  index.close();
  return reply;
}

function answers({ folder, queries }: Job<"answers">): Answer[] {
  const index = openIndex(folder, { readonly: true });
  const reply = queries.map(({ kind, query }) => {
    const { hits } = index.search(query, { ...TOP_TEN, limit: limitOf(kind) });
    const total = index.count(query, COUNT);
    return { ids: hits.map((hit) => hit.id), scores: hits.map((hit) => hit.score), total };
  });
  index.close();
  return reply;
}

async function commit({ folder, docs }: Job<"commit">): Promise<Reply<"commit">> {
  const index = openIndex(folder);
  const micros = await measureCommits(docs, (doc) => {
    index.put(doc);
    index.commit();
  });
  index.close();
  return { micros };
}

async function highlight({ folder, corpusFile, termVectors, words, seconds }: HighlightJob): Promise<PassesReply> {
  const index = openIndex(folder, { schema: { body: { ...TEXT, termVectors } } });
  await index.import(readJsonLines<Doc>(corpusFile));
  const ids = Array.from(readJsonLines<Doc>(corpusFile), (doc) => doc.id);
  const subjects = Object.entries(words).map(([name, word]) => ({
    name,
    calls: ids.length,
    call: (at: number): number => index.highlight(ids[at], word, SNIPPETS).body?.length ?? 0,
  }));
  const passes = runPasses(subjects, seconds);
  index.close();
  return { passes, peakBytes: peakBytes() };
}

void serve({
  build: (job) => build(job, job.analyzer === "english" ? ENGLISH_SCHEMA : SCHEMA),
  buildTyped: (job) => build(job, TYPED_SCHEMA),
  query,
  memory,
  queryTyped,
  answers,
  commit,
  highlight,
});
