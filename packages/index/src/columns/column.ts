import type { CachedFile } from "../store/cached-file.ts";
import type { ColumnInfo } from "./column-writer.ts";

/** A document's values are `valueAt(index)` for `start(doc) <= index < start(doc + 1)`. They rise; NaN is a missing one. */
export class Column {
  readonly #file: CachedFile;
  readonly #info: ColumnInfo;

  constructor(file: CachedFile, info: ColumnInfo) {
    this.#file = file;
    this.#info = info;
  }

  start(doc: number): number {
    const { startsOffset } = this.#info;
    return startsOffset === 0 ? doc : this.#file.int32(startsOffset + doc * 4);
  }

  valueAt(index: number): number {
    const { width, base, valuesOffset } = this.#info;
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
    for (let index = this.start(doc), end = this.start(doc + 1); index < end; index++) {
      const value = this.valueAt(index);
      if (value >= low) return value;
    }
    return Number.NaN;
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
