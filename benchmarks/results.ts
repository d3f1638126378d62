import type { Variant } from "./corpus/corpus.ts";
import type { SourceName } from "./corpus/sources.ts";
import type { Engine, Options } from "./options.ts";
import type { BuildReply, Cliff, EventLoopReply } from "./programs/protocol.ts";

/** Microseconds a call. */
export interface Latency {
  /** Of the one pass over unseen queries or, where there are none, of the best pass. */
  mean: number;
  /** Of that one pass, or of all calls in the later half of the passes. */
  p99: number;
  /** The mean of the first pass. */
  cold: number;
  passes: number;
  /** Hits, snippets or buckets a call. */
  results: number;
}

export type Latencies = Partial<Record<string, Latency>>;

export interface BuildResult extends BuildReply {
  diskBytes: number;
  /** How it was built, where there was a choice. */
  note?: string;
  /** The figures are those of an earlier run. */
  reused?: boolean;
}

export interface OpenResult {
  /** From the program's first line. */
  scriptMs: number;
  /** From the start of the process to its exit. */
  processMs: number;
}

export interface QueryResult {
  /** By kind. Lucene also has `page:HIGHLIGHTER` for each highlighter. */
  latency: Latencies;
  peakBytes: number;
}

export interface CommitResult {
  commits: number;
  meanMicros: number;
  p99Micros: number;
}

export interface EngineResults {
  build?: BuildResult;
  open?: OpenResult;
  query?: QueryResult;
  /** Of a process that searches and times nothing. */
  untimedPeakBytes?: number;
  typed?: Latencies;
  commit?: CommitResult;
}

export interface Agreement {
  queries: number;
  /** Queries whose hits differ only by swaps between equal scores. */
  swapped: number;
  /** Queries whose totals alone are compared. */
  totalsOnly: number;
  differences: string[];
}

export interface KernelResult {
  name: string;
  latency: Latencies;
  /** Queries whose hits, scores or total are not those of the default set. */
  differences: string[];
}

export interface CorpusResults {
  name: string;
  source: SourceName;
  scale: number;
  variant?: Variant | undefined;
  documents: number;
  bytes: number;
  engines: Partial<Record<Engine, EngineResults>>;
  agreement?: Agreement;
  eventLoop?: EventLoopReply;
  kernels?: KernelResult[];
}

export interface HighlightResult {
  size: string;
  characters: number;
  term: string;
  vectorsMicros: number;
  analysisMicros: number;
}

export interface Results {
  /** The hardware, and the version of each program. */
  machine: Record<string, string>;
  options: Options;
  corpora: CorpusResults[];
  highlight?: HighlightResult[];
  cliffs?: Cliff[];
}
