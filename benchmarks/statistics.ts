import { QUERY_KINDS } from "./corpus/queries.ts";
import type { Passes } from "./programs/protocol.ts";
import type { Latencies, Latency, QueryResult } from "./results.ts";

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** By nearest rank. */
export function percentile(values: readonly number[], percent: number): number {
  return Float64Array.from(values).sort()[Math.ceil((values.length * percent) / 100) - 1];
}

export function ratio(value: number | undefined, base: number | undefined): number | undefined {
  return value === undefined || base === undefined ? undefined : value / base;
}

export function summarize({ name, micros, unseen, results }: Passes): Latency {
  if (results === 0) throw new Error(`A whole pass of "${name}" returned nothing, so its time would mean nothing.`);
  const means = micros.map(mean);
  return {
    mean: unseen ? mean(unseen) : means.reduce((best, each) => Math.min(best, each)),
    // The best pass alone would hide the pauses of garbage collection.
    p99: percentile(unseen ?? micros.slice(micros.length >> 1).flat(), 99),
    cold: means[0],
    passes: micros.length,
    results: results / (unseen ?? micros[0]).length,
  };
}

export function summarizeAll(passes: readonly Passes[]): Latencies {
  return Object.fromEntries(passes.map((each) => [each.name, summarize(each)]));
}

/** Undefined unless all the kinds were measured. */
export function geometricMean(latency: Latencies | undefined, figure: keyof Latency = "mean"): number | undefined {
  const values = QUERY_KINDS.flatMap((kind) => latency?.[kind]?.[figure] ?? []);
  return values.length === QUERY_KINDS.length ? Math.exp(mean(values.map(Math.log))) : undefined;
}

export function leastBy<Key extends string, Result extends Record<Key, number>>(
  key: Key,
  earlier: Result | undefined,
  latest: Result,
): Result {
  return earlier && earlier[key] < latest[key] ? earlier : latest;
}

/** Memory is the worst of the rounds. */
export function bestOfEachKind(earlier: QueryResult | undefined, latest: QueryResult): QueryResult {
  const kinds = Object.entries(latest.latency).map(([kind, latency]) => [
    kind,
    latency && leastBy("mean", earlier?.latency[kind], latency),
  ]);
  return { latency: Object.fromEntries(kinds), peakBytes: Math.max(earlier?.peakBytes ?? 0, latest.peakBytes) };
}
