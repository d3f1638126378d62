// The index of a number, date or boolean field: every value of its column once more, rising, and beside it the document
// that has it. Equal values are in the order of their documents. An entry's place in this order is its *rank*.
//
//   values     coded as in the column
//   documents  an i32 for each value

import { firstIndex } from "../arrays.ts";
import { DOCS_PER_STEP, type Steps } from "../steps.ts";

export interface ValueOrderInfo {
  readonly count: number;
  readonly valuesOffset: number;
  readonly docsOffset: number;
}

/** The entries of one segment, deleted documents included. */
export interface ValueOrder {
  readonly count: number;
  valueAt(rank: number): number;
  docAt(rank: number): number;
}

/** An order, and what its documents are called in the segment being written: -1 drops one. */
export interface OrderRun {
  readonly order: ValueOrder;
  readonly docMap?: Int32Array;
}

/** The ranks from `start` up to `end` are those of the values from `low` to `high`, both included. */
export function ranksBetween(order: ValueOrder, low: number, high: number): [start: number, end: number] {
  const { count } = order;
  const start = firstIndex(0, count, (rank) => order.valueAt(rank) >= low);
  // Most ranges are narrow, so their end is sought outwards from their start.
  let stride = 1;
  while (start + stride < count && order.valueAt(start + stride) <= high) stride *= 8;
  return [start, firstIndex(start, Math.min(count, start + stride), (rank) => order.valueAt(rank) > high)];
}

/** Makes an order in memory. `valuesOf` is called for each document in turn. */
export function* sortValues(docCount: number, valuesOf: (doc: number) => readonly number[]): Steps<ValueOrder> {
  const values: number[] = [];
  const owners: number[] = [];
  for (let doc = 0; doc < docCount; doc++) {
    for (const value of valuesOf(doc)) {
      values.push(value);
      owners.push(doc);
    }
    if ((doc + 1) % DOCS_PER_STEP === 0) yield;
  }
  // The runtime sorts bare numbers far faster than pairs, and each document then finds its place by its value.
  const sorted = new Float64Array(values).sort();
  const { length: count } = sorted;
  const docs = new Int32Array(count);
  const taken = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    const value = values[index];
    const first = firstIndex(0, count, (rank) => sorted[rank] >= value);
    docs[first + taken[first]++] = owners[index];
    if ((index + 1) % DOCS_PER_STEP === 0) yield;
  }
  return { count, valueAt: (rank) => sorted[rank], docAt: (rank) => docs[rank] };
}

/** Visits the entries of all the runs in one order. The runs must be in the order of their documents. */
export function* mergeRuns(runs: readonly OrderRun[], visit: (value: number, doc: number) => void): Steps {
  const heads = runs
    .filter(({ order }) => order.count > 0)
    .map(({ order, docMap }) => ({ order, docMap, rank: 0, value: order.valueAt(0) }));
  for (let step = 1; heads.length > 0; step++) {
    let least = heads[0];
    for (const head of heads) if (head.value < least.value) least = head;
    const { order, docMap } = least;
    const doc = docMap ? docMap[order.docAt(least.rank)] : order.docAt(least.rank);
    if (doc >= 0) visit(least.value, doc);
    if (++least.rank < order.count) least.value = order.valueAt(least.rank);
    else heads.splice(heads.indexOf(least), 1);
    if (step % DOCS_PER_STEP === 0) yield;
  }
}
