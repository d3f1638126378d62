import type { EngineResults, Latency } from "../results.ts";
import { geometricMean } from "../statistics.ts";
import { megabytes } from "./format.ts";

/** One figure of an engine, where less is better. Tables, targets and the chart all read results through these. */
export interface Measure {
  name: string;
  unit: string;
  of(results: EngineResults | undefined): number | undefined;
}

function measure(name: string, unit: string, read: (results: EngineResults) => number | undefined): Measure {
  return { name, unit, of: (results: EngineResults | undefined): number | undefined => results && read(results) };
}

export const BUILD: Measure = measure("build", "s", ({ build }) => build?.seconds);
export const DISK: Measure = measure("disk", "MB", ({ build }) => megabytes(build?.diskBytes));
export const BUILD_MEMORY: Measure = measure("peak memory building", "MB", ({ build }) => megabytes(build?.peakBytes));
export const SEARCH_MEMORY: Measure = measure("peak memory searching", "MB", ({ query }) =>
  megabytes(query?.peakBytes),
);
export const UNTIMED_MEMORY: Measure = measure("peak memory searching, untimed", "MB", ({ untimedPeakBytes }) =>
  megabytes(untimedPeakBytes),
);
export const OPEN: Measure = measure("first hit, from the first line", "ms", ({ open }) => open?.scriptMs);
export const OPEN_PROCESS: Measure = measure("first hit, whole process", "ms", ({ open }) => open?.processMs);
export const COMMIT: Measure = measure("one-document commit", "µs", ({ commit }) => commit?.meanMicros);
export const COMMIT_P99: Measure = measure("one-document commit p99", "µs", ({ commit }) => commit?.p99Micros);

export function latency(name: string, figure: keyof Latency = "mean"): Measure {
  return measure(name, "µs", ({ query, typed }) => (query?.latency[name] ?? typed?.[name])?.[figure]);
}

export function allKinds(figure: keyof Latency = "mean"): Measure {
  return measure("geometric mean", "µs", ({ query }) => geometricMean(query?.latency, figure));
}
