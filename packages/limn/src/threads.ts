import { startThread } from "@limn/base";
import type { IndexSettings, ThreadPlan } from "@limn/index";

/** An import's thread works in typed arrays, and has no use for a young generation of 48 MB. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6 };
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
  return { count, folder, start: (setup) => startThread("import-thread", setup, RESOURCE_LIMITS) };
}
