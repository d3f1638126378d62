import type { FramedWriter } from "@limn/codec";
import { firstIndex } from "../arrays.ts";
import { DOCS_PER_STEP, type Steps } from "../steps.ts";
import type { CachedFile } from "../store/cached-file.ts";
import { align, checkedOffset } from "../store/file-sink.ts";
import { mergeRuns, type OrderRun, type ValueOrder, type ValueOrderInfo } from "./value-order.ts";

// A field's numbers by document: dates in milliseconds, booleans as 0 and 1, keywords as their ordinals.
//
//   starts  only if some document has several values: an i32 for each document and one more, indexing the values
//   values  one for each document, or as `starts` says. Width 8 is an f64, NaN where missing.
//           Widths 1, 2 and 4 hold value - base, 0 where missing.

export interface ColumnInfo {
  readonly width: number;
  readonly base: number;
  /** 0 if there are no starts. */
  readonly startsOffset: number;
  readonly valuesOffset: number;
  /** A keyword field has its dictionary instead, and format 1 has none. */
  readonly order?: ValueOrderInfo | undefined;
}

/** Starts a pass over the documents. The function it returns gives each one's values, rising and distinct. */
export type ColumnSource = () => (doc: number) => readonly number[];

/** `runs` hold the same values as `source`, for a column that gets an order. */
export function* writeColumn(
  file: FramedWriter,
  docCount: number,
  source: ColumnSource,
  runs: readonly OrderRun[] | undefined,
): Steps<ColumnInfo> {
  const { out } = file;
  function* pass(visit: (values: readonly number[]) => void): Steps {
    const valuesOf = source();
    for (let doc = 0; doc < docCount; doc++) {
      visit(valuesOf(doc));
      file.drain();
      if ((doc + 1) % DOCS_PER_STEP === 0) yield;
    }
  }

  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  let integers = true;
  let several = false;
  yield* pass((values) => {
    if (values.length === 0) return;
    least = Math.min(least, values[0]);
    greatest = Math.max(greatest, values[values.length - 1]);
    integers &&= values.every(Number.isSafeInteger);
    several ||= values.length > 1;
  });
  const base = integers && least <= greatest ? least - 1 : 0;
  const width = (integers && [1, 2, 4].find((bytes) => greatest - base < 2 ** (8 * bytes))) || 8;

  const startsOffset = several ? align(file) : 0;
  if (several) {
    let start = 0;
    out.int32(start);
    yield* pass((values) => {
      start += values.length;
      out.int32(checkedOffset(start, "one field's values"));
    });
  }

  const valuesOffset = align(file);
  const write = (value: number): void => {
    if (width === 8) out.float64(value);
    else for (let shift = 0; shift < 8 * width; shift += 8) out.byte((value - base) >>> shift);
  };
  yield* pass((values) => {
    for (const value of values) write(value);
    if (values.length === 0 && !several) write(width === 8 ? Number.NaN : base);
  });
  return { width, base, startsOffset, valuesOffset, order: runs && (yield* writeOrder(file, runs, write)) };
}

function* writeOrder(
  file: FramedWriter,
  runs: readonly OrderRun[],
  writeValue: (value: number) => void,
): Steps<ValueOrderInfo> {
  let count = 0;
  const valuesOffset = align(file);
  yield* mergeRuns(runs, (value) => {
    writeValue(value);
    file.drain();
    count++;
  });
  const docsOffset = align(file);
  yield* mergeRuns(runs, (_, doc) => {
    file.out.int32(doc);
    file.drain();
  });
  return { count, valuesOffset, docsOffset };
}

/** Sorts `values` and drops repeats. */
export function risingDistinct(values: number[]): number[] {
  if (values.length < 2) return values;
  return values.sort((left, right) => left - right).filter((value, index) => value !== values[index - 1]);
}

/** The values of several documents, each beside its document. Those of one document lie together, and rise. */
export class GatheredValues {
  docs: Int32Array = new Int32Array(0);
  values: Float64Array = new Float64Array(0);
  count = 0;

  /** Drops what it holds, and makes room for at least `length` values. */
  reset(length: number): void {
    this.count = 0;
    if (length <= this.docs.length) return;
    this.docs = new Int32Array(length);
    this.values = new Float64Array(length);
  }
}

const GATHERED_VALUES = 4096;
/** Up to this many values of a document are searched one by one. */
const FEW_VALUES = 8;

/** A document's values are `valueAt(index)` for `start(doc) <= index < start(doc + 1)`. They rise; NaN is a missing one. */
export class Column {
  readonly docCount: number;
  readonly order: ValueOrder | undefined;
  readonly #file: CachedFile;
  readonly #info: ColumnInfo;
  #greatest: number | undefined;

  constructor(file: CachedFile, info: ColumnInfo, docCount: number) {
    this.docCount = docCount;
    this.#file = file;
    this.#info = info;
    const { order } = info;
    this.order = order && {
      count: order.count,
      valueAt: (rank) => this.#read(order.valuesOffset, rank),
      docAt: (rank) => file.int32(order.docsOffset + rank * 4),
    };
  }

  /** Whether some document has several values. */
  get isMultiValued(): boolean {
    return this.#info.startsOffset > 0;
  }

  start(doc: number): number {
    const { startsOffset } = this.#info;
    return startsOffset === 0 ? doc : this.#file.int32(startsOffset + doc * 4);
  }

  valueAt(index: number): number {
    return this.#read(this.#info.valuesOffset, index);
  }

  #read(valuesOffset: number, index: number): number {
    const { width, base } = this.#info;
    const file = this.#file;
    const offset = valuesOffset + index * width;
    if (width === 8) return file.float64(offset);
    const code = width === 1 ? file.uint8(offset) : width === 2 ? file.uint16(offset) : file.int32(offset) >>> 0;
    return code === 0 ? Number.NaN : base + code;
  }

  /** The least or the greatest value of a document, or NaN. */
  extreme(doc: number, greatest: boolean): number {
    const start = this.start(doc);
    const end = this.start(doc + 1);
    return start === end ? Number.NaN : this.valueAt(greatest ? end - 1 : start);
  }

  /** The document's least value that is at least `low`, or NaN. */
  leastFrom(doc: number, low: number): number {
    let index = this.start(doc);
    const end = this.start(doc + 1);
    if (end - index > FEW_VALUES) index = this.#firstFrom(index, end, low);
    for (; index < end; index++) {
      const value = this.valueAt(index);
      if (value >= low) return value;
    }
    return Number.NaN;
  }

  #firstFrom(start: number, end: number, low: number): number {
    return firstIndex(start, end, (index) => this.valueAt(index) >= low);
  }

  /** Fills `out` with the values of `docs` from `from` on. Returns how far it came, which may be short of `to`. */
  gather(docs: Int32Array, from: number, to: number, out: GatheredValues): number {
    out.reset(Math.max(GATHERED_VALUES, this.start(docs[from] + 1) - this.start(docs[from])));
    const { docs: owners, values } = out;
    let count = 0;
    let index = from;
    for (; index < to; index++) {
      const doc = docs[index];
      const start = this.start(doc);
      const end = this.start(doc + 1);
      if (count + end - start > values.length) break;
      for (let at = start; at < end; at++) {
        const value = this.valueAt(at);
        owners[count] = doc;
        values[count] = value;
        if (!Number.isNaN(value)) count++;
      }
    }
    out.count = count;
    return index;
  }

  /** Of all documents, deleted ones included; -Infinity if none has a value. Without an order, that takes one scan. */
  greatest(): number {
    if (this.order?.count) return this.order.valueAt(this.order.count - 1);
    if (this.#greatest === undefined) {
      let greatest = Number.NEGATIVE_INFINITY;
      for (let at = 0, end = this.start(this.docCount); at < end; at++) {
        const value = this.valueAt(at);
        if (value > greatest) greatest = value;
      }
      this.#greatest = greatest;
    }
    return this.#greatest;
  }

  /** A short run of integers that holds all the values, if there is one. */
  smallSpan(): { least: number; count: number } | undefined {
    const { width, base } = this.#info;
    return width === 1 ? { least: base + 1, count: 255 } : undefined;
  }

  values(doc: number): number[] {
    const values: number[] = [];
    for (let index = this.start(doc), end = this.start(doc + 1); index < end; index++) {
      const value = this.valueAt(index);
      if (!Number.isNaN(value)) values.push(value);
    }
    return values;
  }
}
