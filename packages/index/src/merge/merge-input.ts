import { DocumentKeys } from "../documents/document-keys.ts";
import { isLive, type LiveSegment } from "../segment/live-segment.ts";
import type { Segment } from "../segment/segment.ts";
import { DOCS_PER_STEP, type Steps } from "../steps.ts";

export interface MergeInput {
  readonly segment: Segment;
  /** Each document's number in the merged segment, or -1 if it is dropped. */
  readonly docMap: Int32Array;
  readonly dropsAny: boolean;
}

/** Numbers the live documents of adjacent segments from 0, in order. */
export function* renumber(entries: readonly LiveSegment[]): Steps<{ inputs: MergeInput[]; keys: DocumentKeys }> {
  const keys = new DocumentKeys();
  const inputs: MergeInput[] = [];
  for (const entry of entries) {
    const { segment } = entry;
    const docMap = new Int32Array(segment.docCount).fill(-1);
    for (let doc = 0; doc < docMap.length; doc++) {
      if (isLive(entry, doc)) {
        docMap[doc] = keys.count;
        keys.add(segment.keys.keyOf(doc), 1);
      }
      if ((doc + 1) % DOCS_PER_STEP === 0) yield;
    }
    inputs.push({ segment, docMap, dropsAny: entry.deletions !== undefined });
  }
  return { inputs, keys };
}
