import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import MiniSearch, { type SearchOptions } from "minisearch";
import { readJsonLines } from "../corpus/json-lines.ts";
import type { QueryKind } from "../corpus/queries.ts";
import type { Doc } from "../corpus/sources.ts";
import { INDEX_FILE, OPTIONS } from "./minisearch-options.ts";
import { measureQueries } from "./passes.ts";
import type { BuildJob, BuildReply, PassesReply, QueryJob } from "./protocol.ts";
import { peakBytes, secondsSince, serve } from "./serve.ts";

const SEARCH_OPTIONS: Partial<Record<QueryKind, SearchOptions>> = {
  and: { combineWith: "AND" },
  prefix: { prefix: true },
  fuzzy: { fuzzy: 1 },
};

function build({ folder, corpusFile }: BuildJob): BuildReply {
  const start = performance.now();
  const index = new MiniSearch(OPTIONS);
  for (const doc of readJsonLines<Doc>(corpusFile)) index.add(doc);
  writeFileSync(join(folder, INDEX_FILE), JSON.stringify(index), { flush: true });
  return { seconds: secondsSince(start), peakBytes: peakBytes() };
}

function query(job: QueryJob): PassesReply {
  const index = MiniSearch.loadJSON(readFileSync(join(job.folder, INDEX_FILE), "utf8"), OPTIONS);
  return measureQueries(
    job,
    ({ kind, words }) => index.search(words.join(" "), SEARCH_OPTIONS[kind]).slice(0, 10).length,
  );
}

void serve({ build, query });
