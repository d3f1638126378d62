import { accessSync } from "node:fs";
import { join } from "node:path";
import type { ResourceLimits, Worker } from "node:worker_threads";
import { missingDependency } from "./lazy.ts";

/** The bundles that a thread can run. The build puts them beside this one. */
export type ThreadName = "import-thread" | "worker-thread" | "extraction-thread";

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

export function startThread(name: ThreadName, workerData: unknown, resourceLimits: ResourceLimits = {}): Worker {
  const entry = entryOf(name);
  const threads = process.getBuiltinModule("node:worker_threads");
  // Flags such as --eval or --input-type are not meant for these threads, but a profile should include them.
  const execArgv = process.execArgv.filter((flag) => /^--cpu-prof(-\w+=|$)/.test(flag));
  return new threads.Worker(entry, { workerData, execArgv, resourceLimits });
}
