import { createRequire } from "node:module";
import { join } from "node:path";
import type { Worker } from "node:worker_threads";

/** The bundles that a thread can run. The build puts them beside this one. */
export type ThreadName = "import-thread" | "worker-thread";

export function startThread(name: ThreadName, workerData: unknown): Worker {
  const threads: typeof import("node:worker_threads") = createRequire(import.meta.url)("node:worker_threads");
  // A thread cannot run TypeScript, so the tests, which import the source, name a folder with a build.
  const built = import.meta.url.endsWith(".ts") ? process.env.LIMN_DIST : undefined;
  const entry = built ? join(built, `${name}.js`) : new URL(`./${name}.js`, import.meta.url);
  // Flags such as --eval or --input-type are not meant for these threads, but a profile should include them.
  const execArgv = process.execArgv.filter((flag) => /^--cpu-prof(-\w+=|$)/.test(flag));
  // An import's thread works in typed arrays, and has no use for a young generation of 48 MB.
  const resourceLimits = name === "import-thread" ? { maxYoungGenerationSizeMb: 6 } : {};
  return new threads.Worker(entry, { workerData, execArgv, resourceLimits });
}
