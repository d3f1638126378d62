import type { Corpus } from "../corpus/corpus.ts";
import { workload } from "../corpus/queries.ts";
import type { Engine } from "../options.ts";
import { JVM_QUICK_START, programPath, runLucene, runNode } from "../processes.ts";
import type { FirstHitReply } from "../programs/protocol.ts";
import type { OpenResult } from "../results.ts";
import { percentile } from "../statistics.ts";

/** Each process searches for another word, so that no one word decides the median. */
export function measureOpen(corpus: Corpus, engine: Engine, folder: string): OpenResult {
  // MiniSearch takes seconds to load its index, whatever the word.
  const queries = workload(corpus.queries, "term").queries.slice(0, engine === "minisearch" ? 3 : 11);
  const runs = queries.map(({ query }) => {
    const start = performance.now();
    const { id, millis } =
      engine === "lucene"
        ? runLucene<FirstHitReply>(["first-hit", folder, query], [], JVM_QUICK_START)
        : runNode<FirstHitReply>([programPath("first-hit"), engine, folder, query]);
    if (id === undefined) throw new Error(`${engine} found no hit for "${query}", which is in the corpus.`);
    return { scriptMs: millis, processMs: performance.now() - start };
  });
  const median = (figure: keyof OpenResult): number =>
    percentile(
      runs.map((run) => run[figure]),
      50,
    );
  return { scriptMs: median("scriptMs"), processMs: median("processMs") };
}
