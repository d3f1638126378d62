import { setImmediate } from "node:timers/promises";
import { Bench, type Task } from "tinybench";
import type { BenchQuery, Workload } from "../corpus/queries.ts";
import type { TypedSearch } from "../corpus/typed.ts";
import type { Passes, PassesReply, QueryJob } from "./protocol.ts";
import { peakBytes } from "./serve.ts";

/** One pass makes `calls` calls, each of which returns how many results it got. */
export interface Subject {
  name: string;
  calls: number;
  call(index: number): number;
  /** Other calls, to be timed once when those have warmed the program up. */
  unseen?: Subject;
}

/** Returns how many hits, snippets or buckets the query gave. */
export type Search = (query: BenchQuery) => number;

/** A cold pass alone can outlast the time, and leave the code that it ran half compiled. */
const FEWEST_PASSES = 4;

function benchOf(iterations: number): Bench {
  return new Bench({ iterations, time: 0, warmup: false, retainSamples: true, throws: true });
}

function microsOf({ result }: Task, calls: number): number[] {
  const samples = result.state === "completed" ? result.latency.samples : undefined;
  if (samples?.length !== calls) throw new Error(`Expected ${calls} timed calls, got ${samples?.length}.`);
  return samples.map((millis) => millis * 1000);
}

function timePass({ name, calls, call }: Subject, passes: Passes): number[] {
  let index = 0;
  passes.results = 0;
  const next = (): void => {
    passes.results += call(index++);
  };
  return microsOf(benchOf(calls).add(name, next, { async: false }).runSync()[0], calls);
}

/**
 * The subjects take turns, a pass each, so that the JIT compiles for all of them as it would in a server. Each goes on
 * for `seconds` and for several passes. Then each makes its unseen calls. Passes.java follows the same rule.
 */
export function runPasses(subjects: readonly Subject[], seconds: number): Passes[] {
  const all = subjects.map((subject) => {
    const passes: Passes = { name: subject.name, micros: [], results: 0 };
    return { subject, passes, spent: 0 };
  });
  for (
    let active = all;
    active.length > 0;
    active = active.filter(({ spent, passes }) => spent < seconds || passes.micros.length < FEWEST_PASSES)
  ) {
    for (const series of active) {
      const micros = timePass(series.subject, series.passes);
      series.passes.micros.push(micros);
      series.spent += micros.reduce((sum, each) => sum + each, 0) / 1e6;
    }
  }
  for (const { subject, passes } of all) if (subject.unseen) passes.unseen = timePass(subject.unseen, passes);
  return all.map(({ passes }) => passes);
}

function subjectOf(name: string, { warmUp, queries }: Workload, search: Search): Subject {
  const over = (list: readonly BenchQuery[]): Subject => ({
    name,
    calls: list.length,
    call: (index: number): number => search(list[index]),
  });
  return { ...over(warmUp), unseen: over(queries) };
}

/** Pages come after the other kinds, as they do for Lucene. */
export function measureQueries({ workloads, seconds }: QueryJob, plain: Search, page?: Search): PassesReply {
  const run = (chosen: Workload[], search: Search): Passes[] =>
    runPasses(
      chosen.map((workload) => subjectOf(workload.kind, workload, search)),
      seconds,
    );
  const searches = workloads.filter(({ kind }) => kind !== "page");
  const pages = workloads.filter(({ kind }) => kind === "page");
  return { passes: [...run(searches, plain), ...(page ? run(pages, page) : [])], peakBytes: peakBytes() };
}

export function measureTyped({ workloads, seconds }: QueryJob, searches: Record<TypedSearch, Search>): PassesReply {
  const subjects = Object.entries(searches).map(([name, search]) => subjectOf(name, workloads[0], search));
  return { passes: runPasses(subjects, seconds), peakBytes: peakBytes() };
}

/** Each time includes a turn of the event loop, so that work which a commit leaves to it is counted too. */
export async function measureCommits<Item>(items: readonly Item[], commit: (item: Item) => void): Promise<number[]> {
  let index = 0;
  const next = async (): Promise<void> => {
    commit(items[index++]);
    await setImmediate();
  };
  const [task] = await benchOf(items.length).add("commit", next, { async: true }).run();
  return microsOf(task, items.length);
}
