import { type InvertedField, NO_MORE_DOCS, type Postings, type Snapshot } from "@limn/index";
import type { FoundTerm } from "./found-terms.ts";

/**
 * The documents that hold a term and are not deleted, which its document frequency overstates until a merge.
 * Counting stops once it has reached `enough`. `postings` is a cursor to reuse.
 */
export function liveCount(
  { segments }: Snapshot,
  field: number,
  { infos }: FoundTerm,
  postings: Postings,
  enough: number = Number.POSITIVE_INFINITY,
): number {
  let count = 0;
  for (const [index, { segment, deletions }] of segments.entries()) {
    const info = infos[index];
    if (!info) continue;
    if (!deletions) {
      count += info.docFreq;
      continue;
    }
    postings.open((segment.field(field) as InvertedField).files, info);
    for (let doc = postings.advance(0); doc !== NO_MORE_DOCS && count < enough; doc = postings.advance(doc + 1)) {
      if (!deletions.has(doc)) count++;
    }
  }
  return count;
}
