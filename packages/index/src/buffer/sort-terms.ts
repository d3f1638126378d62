import { compareBytes } from "@limn/codec";
import type { TermTable } from "./term-table.ts";

/** Below this, clearing the counts of a radix pass costs more than an insertion sort. */
const FEW_TERMS = 24;
/** One for each byte, after one for terms that have ended. */
const BUCKETS = 257;

const ends = new Int32Array(BUCKETS);

/** The ids of the terms in the order of their bytes, by a radix sort from the first byte on. */
export function sortTerms(table: TermTable): Int32Array {
  const { count, bounds } = table;
  const { bytes } = table.arena;
  const order = new Int32Array(count);
  for (let id = 0; id < count; id++) order[id] = id;
  const unsorted = new Int32Array(count);
  const buckets = new Uint16Array(count);
  // Ranges whose terms agree up to a depth. Recursion could go as deep as the longest term.
  const ranges = [0, count, 0];
  while (ranges.length > 0) {
    const depth = ranges.pop() as number;
    const end = ranges.pop() as number;
    const start = ranges.pop() as number;
    if (end - start < FEW_TERMS) {
      insertionSort(table, order, start, end, depth);
      continue;
    }
    ends.fill(0);
    for (let index = start; index < end; index++) {
      const id = order[index];
      unsorted[index] = id;
      buckets[index] = bounds[id] + depth < bounds[id + 1] ? bytes[bounds[id] + depth] + 1 : 0;
      ends[buckets[index]]++;
    }
    for (let bucket = 0, next = start; bucket < BUCKETS; bucket++) {
      if (ends[bucket] > 1) ranges.push(next, next + ends[bucket], depth + 1);
      next += ends[bucket];
      ends[bucket] = next;
    }
    for (let index = start; index < end; index++) order[--ends[buckets[index]]] = unsorted[index];
  }
  return order;
}

function insertionSort(
  { arena, bounds }: TermTable,
  order: Int32Array,
  start: number,
  end: number,
  depth: number,
): void {
  const { bytes } = arena;
  for (let next = start + 1; next < end; next++) {
    const id = order[next];
    let at = next;
    for (; at > start; at--) {
      const other = order[at - 1];
      if (compareBytes(bytes, bounds[other] + depth, bounds[other + 1], bytes, bounds[id] + depth, bounds[id + 1]) < 0)
        break;
      order[at] = other;
    }
    order[at] = id;
  }
}
