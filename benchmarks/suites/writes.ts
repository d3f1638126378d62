import type { Corpus } from "../corpus/corpus.ts";
import { readJsonLines } from "../corpus/json-lines.ts";
import type { Doc } from "../corpus/sources.ts";
import type { Options } from "../options.ts";
import { runJob } from "../processes.ts";
import type { EventLoopReply } from "../programs/protocol.ts";
import type { CommitResult } from "../results.ts";
import { mean, percentile } from "../statistics.ts";
import { copyDurably, withScratch } from "./folders.ts";

const COMMITS = 500;

/** Documents from all over the corpus, under new ids. */
function newDocuments(corpus: Corpus): Doc[] {
  const step = Math.max(1, Math.floor(corpus.documents / COMMITS));
  const docs: Doc[] = [];
  let ordinal = 0;
  for (const doc of readJsonLines<Doc>(corpus.file)) {
    if (ordinal++ % step === 0) docs.push({ ...doc, id: `new-${doc.id}` });
  }
  return docs.slice(0, COMMITS);
}

/** A stream of one-document commits to a copy of the whole index. */
export function measureCommit(corpus: Corpus, engine: "limn" | "fts5", built: string, options: Options): CommitResult {
  const docs = newDocuments(corpus);
  return withScratch((folder) => {
    copyDurably(built, folder);
    const { micros } = runJob(engine, "commit", { folder, docs }, options);
    return { commits: micros.length, meanMicros: mean(micros), p99Micros: percentile(micros, 99) };
  });
}

export function measureEventLoop(corpus: Corpus, options: Options): EventLoopReply {
  return withScratch((folder) =>
    runJob("limn-worker", "eventLoop", { folder, corpusFile: corpus.file, optimize: false }, options),
  );
}
