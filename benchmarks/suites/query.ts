import type { Corpus } from "../corpus/corpus.ts";
import { KINDS, type Kind, limitOf, type Workload, workload } from "../corpus/queries.ts";
import type { Engine, Options } from "../options.ts";
import { JVM_ENGLISH, runJob, runLucene } from "../processes.ts";
import type { PassesReply } from "../programs/protocol.ts";
import type { Latencies, QueryResult } from "../results.ts";
import { summarize, summarizeAll } from "../statistics.ts";
import { typedIndex } from "./build.ts";

const MEASURED: Record<Engine, readonly Kind[]> = {
  limn: KINDS,
  lucene: KINDS,
  fts5: ["term", "and", "or", "phrase", "prefix", "page"],
  minisearch: ["term", "and", "or", "prefix", "fuzzy"],
};

function measureLucene(corpus: Corpus, folder: string, workloads: readonly Workload[], seconds: number): QueryResult {
  const lines = workloads.flatMap(({ kind, warmUp, queries }) =>
    [...warmUp, ...queries].map(({ query }) => `${kind}\t${limitOf(kind)}\t${query}`),
  );
  const flags = corpus.variant === "english" ? JVM_ENGLISH : undefined;
  const { passes, peakBytes } = runLucene<PassesReply>(["query", folder, seconds], lines, flags);
  const pages = passes.filter(({ name }) => name.startsWith("page:")).map(summarize);
  const [page] = pages.sort((a, b) => a.mean - b.mean);
  return { latency: { ...summarizeAll(passes), ...(page && { page }) }, peakBytes };
}

export function measureQuery(
  corpus: Corpus,
  engine: Engine,
  folder: string,
  options: Options,
  env?: NodeJS.ProcessEnv,
): QueryResult {
  const kinds = options.kinds.filter((kind) => MEASURED[engine].includes(kind));
  const workloads = kinds.map((kind) => workload(corpus.queries, kind));
  if (engine === "lucene") return measureLucene(corpus, folder, workloads, options.time);
  // The other engines take milliseconds over a query, so a tenth of the queries warms them up.
  for (const each of engine === "limn" ? [] : workloads) each.warmUp = each.warmUp.filter((_, at) => at % 10 === 0);
  const job = { folder, workloads, readonly: options.readonly, seconds: options.time };
  const { passes, peakBytes } = runJob(engine, "query", job, { ...options, env });
  return { latency: summarizeAll(passes), peakBytes };
}

export function measureMemory(corpus: Corpus, folder: string, options: Options): number {
  const workloads = options.kinds.map((kind) => workload(corpus.queries, kind));
  return runJob("limn", "memory", { folder, workloads, readonly: options.readonly, seconds: options.time }, options)
    .peakBytes;
}

export function measureTyped(corpus: Corpus, engine: "limn" | "fts5", options: Options): Latencies {
  const { folder } = typedIndex(corpus, engine, options);
  const workloads = [workload(corpus.queries, "term")];
  const job = { folder, workloads, readonly: options.readonly, seconds: options.time };
  return summarizeAll(runJob(engine, "queryTyped", job, options).passes);
}
