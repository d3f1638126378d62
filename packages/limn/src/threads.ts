import { accessSync } from "node:fs";
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import { missingDependency } from "@limn/base";
import type { IndexSettings, ThreadPlan } from "@limn/index";

/** The bundles that a thread can run. The build puts them beside this one. */
export type ThreadName = "import-thread" | "worker-thread";

/** Throws if a bundler has moved this code away from the thread's file. */
function entryOf(name: ThreadName): string | URL {
  try {
    // A thread cannot run TypeScript, so the tests, which import the source, name a folder with a build.
    const built = import.meta.url.endsWith(".ts") ? process.env.LIMN_DIST : undefined;
    const entry = built ? join(built, `${name}.js`) : new URL(`./${name}.js`, import.meta.url);
    accessSync(entry);
    return entry;
  } catch (cause) {
    throw missingDependency(`its ${name}.js`, cause);
  }
}

export function startThread(name: ThreadName, workerData: unknown): Worker {
  const entry = entryOf(name);
  const threads = process.getBuiltinModule("node:worker_threads");
  // Flags such as --eval or --input-type are not meant for these threads, but a profile should include them.
  const execArgv = process.execArgv.filter((flag) => /^--cpu-prof(-\w+=|$)/.test(flag));
  // An import's thread works in typed arrays, and has no use for a young generation of 48 MB.
  const resourceLimits = name === "import-thread" ? { maxYoungGenerationSizeMb: 6 } : {};
  return new threads.Worker(entry, { workerData, execArgv, resourceLimits });
}

/** More would wait for the one thread that reads, checks and stores the documents. */
const MOST_DEFAULT_THREADS = 4;

/** Undefined where an import must stay on the calling thread: functions cannot be sent to another. */
export function threadPlan(
  folder: string,
  settings: IndexSettings,
  wanted: number | undefined,
): ThreadPlan | undefined {
  const hasFunctions = Object.values(settings.analyzers ?? {}).some((analyzer) => typeof analyzer === "function");
  const count = wanted ?? Math.min(MOST_DEFAULT_THREADS, process.getBuiltinModule("node:os").availableParallelism());
  if (count === 0 || hasFunctions || settings.directory) return undefined;
  return { count, folder, start: (setup) => startThread("import-thread", setup) };
}
