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
}

/** Returns how many hits, snippets or buckets the query gave. */
export type Search = (query: BenchQuery) => number;

// Passes.java follows the same rule.
const OVERTIME = 3;
const SETTLED_PASSES = 3;
const IMPROVEMENT = 0.98;

function benchOf(iterations: number): Bench {
  return new Bench({ iterations, time: 0, warmup: false, retainSamples: true, throws: true });
}

function microsOf({ result }: Task, calls: number): number[] {
  const samples = result.state === "completed" ? result.latency.samples : undefined;
  if (samples?.length !== calls) throw new Error(`Expected ${calls} timed calls, got ${samples?.length}.`);
  return samples.map((millis) => millis * 1000);
}

class Series {
  readonly passes: Passes;
  readonly #subject: Subject;
  #spent = 0;
  #best = Number.POSITIVE_INFINITY;
  #sinceImprovement = 0;

  constructor(subject: Subject) {
    this.#subject = subject;
    this.passes = { name: subject.name, micros: [], results: 0 };
  }

  isDone(seconds: number): boolean {
    return this.#spent >= seconds * (this.#sinceImprovement >= SETTLED_PASSES ? 1 : OVERTIME);
  }

  runPass(): void {
    const { name, calls, call } = this.#subject;
    let index = 0;
    let results = 0;
    const next = (): void => {
      results += call(index++);
    };
    const micros = microsOf(benchOf(calls).add(name, next, { async: false }).runSync()[0], calls);
    this.passes.micros.push(micros);
    this.passes.results = results;

    const seconds = micros.reduce((sum, each) => sum + each, 0) / 1e6;
    this.#spent += seconds;
    this.#sinceImprovement = seconds < this.#best * IMPROVEMENT ? 0 : this.#sinceImprovement + 1;
    this.#best = Math.min(this.#best, seconds);
  }
}

/**
 * The subjects take turns, a pass each, so that the JIT compiles for all of them as it would in a server.
 * Each goes on for `seconds`, and for up to three times as long while its best pass is still improving.
 */
export function runPasses(subjects: readonly Subject[], seconds: number): Passes[] {
  const all = subjects.map((subject) => new Series(subject));
  for (let active = all; active.length > 0; active = active.filter((series) => !series.isDone(seconds))) {
    for (const series of active) series.runPass();
  }
  return all.map((series) => series.passes);
}

export function subjectOf(name: string, queries: readonly BenchQuery[], search: Search): Subject {
  return { name, calls: queries.length, call: (index: number): number => search(queries[index]) };
}

/** Pages come after the other kinds, as they do for Lucene. */
export function measureQueries({ workloads, seconds }: QueryJob, topTen: Search, page?: Search): PassesReply {
  const run = (chosen: Workload[], search: Search): Passes[] =>
    runPasses(
      chosen.map(({ kind, queries }) => subjectOf(kind, queries, search)),
      seconds,
    );
  const searches = workloads.filter(({ kind }) => kind !== "page");
  const pages = workloads.filter(({ kind }) => kind === "page");
  return { passes: [...run(searches, topTen), ...(page ? run(pages, page) : [])], peakBytes: peakBytes() };
}

export function measureTyped({ workloads, seconds }: QueryJob, searches: Record<TypedSearch, Search>): PassesReply {
  const queries = workloads.flatMap((workload) => workload.queries);
  const subjects = Object.entries(searches).map(([name, search]) => subjectOf(name, queries, search));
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
