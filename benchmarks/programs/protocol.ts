/** What the runner and the measured processes say to each other: a job on standard input, a reply on standard output. */
import type { BenchQuery, Workload } from "../corpus/queries.ts";
import type { Doc } from "../corpus/sources.ts";

export interface BuildJob {
  /** An empty folder. */
  folder: string;
  corpusFile: string;
  optimize: boolean;
  /** For Limn. Default `standard`. */
  analyzer?: "standard" | "english";
  /** For Limn: documents to put again afterwards, and how many of them make a commit. */
  replacements?: { file: string; perCommit: number } | undefined;
}

export interface BuildReply {
  seconds: number;
  peakBytes: number;
  segments?: number;
  /** Bytes on disk by part of the index. */
  parts?: Record<string, number>;
}

export interface QueryJob {
  folder: string;
  readonly: boolean;
  workloads: Workload[];
  /** For each workload; see `runPasses`. */
  seconds: number;
}

export interface Passes {
  name: string;
  /** Microseconds of every call, pass by pass. The first pass is the cold one. */
  micros: number[][];
  /** The same for the one pass over other queries that follows them. */
  unseen?: number[];
  /** Hits, snippets or buckets that the last pass returned: proof that the work was done. */
  results: number;
}

export interface PassesReply {
  passes: Passes[];
  peakBytes: number;
}

export interface Answer {
  ids: string[];
  scores: number[];
  total: number;
  /** From Lucene: the query is fuzzy, and its word is in the index as typed. */
  exactWord?: boolean;
}

export interface HighlightJob {
  folder: string;
  corpusFile: string;
  termVectors: boolean;
  /** The word to highlight, by the name of its measurement. */
  words: Record<string, string>;
  seconds: number;
}

export interface EventLoopReply {
  p50Ms: number;
  p99Ms: number;
  maxMs: number;
  importSeconds: number;
}

export interface CliffsJob {
  /** An empty folder. */
  folder: string;
  documents: number;
  /** For each cliff. */
  seconds: number;
}

/** What a request costs, and what the cheap one that it is held `against` does. Their ratio may be at most `target`. */
export interface Cliff {
  name: string;
  against: string;
  unit: "µs" | "KB";
  value: number;
  base: number;
  target: number;
}

export interface Jobs {
  build: [job: BuildJob, reply: BuildReply];
  query: [job: QueryJob, reply: PassesReply];
  memory: [job: QueryJob, reply: { peakBytes: number }];
  answers: [job: { folder: string; queries: BenchQuery[] }, reply: Answer[]];
  commit: [job: { folder: string; docs: Doc[] }, reply: { micros: number[] }];
  buildTyped: [job: BuildJob, reply: BuildReply];
  queryTyped: [job: QueryJob, reply: PassesReply];
  highlight: [job: HighlightJob, reply: PassesReply];
  cliffs: [job: CliffsJob, reply: Cliff[]];
  eventLoop: [job: BuildJob, reply: EventLoopReply];
}

export type JobName = keyof Jobs;
export type Job<Name extends JobName> = Jobs[Name][0];
export type Reply<Name extends JobName> = Jobs[Name][1];

export interface FirstHitReply {
  millis: number;
  id?: string;
}
