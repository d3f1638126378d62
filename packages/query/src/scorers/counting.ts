// Ways to count the live matches of one segment. Each uses up its scorer.
import type { Deletions, LiveSegment } from "@limn/index";
import type { SearchContext } from "../search-context.ts";
import { countByBits } from "./bit-count.ts";
import { borrowDocs, returnDocs, type ScoredDocs, type Scorer, WINDOW_SIZE } from "./scorer.ts";

/** Asking a scorer about one document costs about as much as counting this many of its matches. */
const PROBE_COST = 64;

export function forEachBatch(
  search: SearchContext,
  scorer: Scorer,
  entry: LiveSegment,
  visit: (live: ScoredDocs) => void,
): void {
  const { segment, deletions } = entry;
  const batch = borrowDocs();
  for (let from = scorer.next(0), to = 0; from < segment.docCount; from = scorer.next(to)) {
    search.deadline.check();
    to = Math.min(from + WINDOW_SIZE, segment.docCount);
    scorer.collect(from, to, 0, batch);
    if (deletions) batch.removeAll(deletions);
    visit(batch);
  }
  returnDocs(batch);
}

export function countMatches(search: SearchContext, scorer: Scorer, entry: LiveSegment): number {
  const known = quickCount(search, scorer, entry);
  if (known !== undefined) return known;
  let total = 0;
  forEachBatch(search, scorer, entry, ({ count }) => (total += count));
  return total;
}

/** Undefined, with the scorer untouched, if there is no better way than to collect the matches. */
export function quickCount(search: SearchContext, scorer: Scorer, entry: LiveSegment): number | undefined {
  const { segment, deletions } = entry;
  const { minCount, isCountExact } = scorer;
  if (minCount === segment.docCount) return minCount - (deletions?.count ?? 0);
  if (isCountExact && !deletions) return minCount;
  if (isCountExact && deletions && deletions.count * PROBE_COST < minCount) {
    return minCount - countDeleted(scorer, deletions);
  }
  return countByBits(search, scorer, entry);
}

function countDeleted(scorer: Scorer, deletions: Deletions): number {
  const batch = borrowDocs();
  let count = 0;
  deletions.forEach((doc) => {
    scorer.collect(doc, doc + 1, 0, batch);
    count += batch.count;
  });
  returnDocs(batch);
  return count;
}
