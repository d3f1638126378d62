import type { CustomAnalyzers } from "@limn/analysis";
import type { SynonymGroups } from "./reader/snapshot.ts";
import type { SegmentStore } from "./segment/segment-files.ts";
import { type Directory, fileSystemDirectory } from "./store/directory.ts";
import { PageCache } from "./store/page-cache.ts";

export interface IndexSettings {
  readonly analyzers?: CustomAnalyzers | undefined;
  readonly synonyms?: SynonymGroups | undefined;
  readonly memoryBudget?: number | undefined;
  readonly cacheBudget?: number | undefined;
  readonly lockTimeout?: number | undefined;
  readonly directory?: Directory | undefined;
  /** False leaves every flush a segment of its own until `optimize`, so that tests can foresee the statistics. */
  readonly merges?: boolean | undefined;
}

export const DEFAULT_MEMORY_BUDGET: number = 128 * 1024 * 1024;
const DEFAULT_CACHE_BUDGET = 24 * 1024 * 1024;

export function storeOf(folder: string, { directory, cacheBudget }: IndexSettings): SegmentStore {
  return {
    directory: directory ?? fileSystemDirectory(folder),
    cache: new PageCache(cacheBudget ?? DEFAULT_CACHE_BUDGET),
  };
}
