import { TermVectorsReader } from "@limn/codec";
import { Column } from "../columns/column.ts";
import { Ids } from "../columns/ids.ts";
import type { DocumentKeys } from "../documents/document-keys.ts";
import type { CachedFile } from "../store/cached-file.ts";
import { InvertedField } from "./inverted-field.ts";
import { openSegmentFile, type SegmentStore } from "./segment-files.ts";
import { EXTENSIONS, FORMAT_VERSION, segmentNumber, type WrittenSegment } from "./segment-info.ts";

/** An immutable run of documents, numbered from 0. Opening one opens its files and reads nothing. */
export class Segment {
  readonly name: string;
  readonly number: number;
  readonly docCount: number;
  readonly bytes: number;
  readonly written: WrittenSegment;
  readonly keys: DocumentKeys;
  readonly ids: Ids;
  /** In the order of `EXTENSIONS`. */
  readonly files: CachedFile[] = [];
  readonly #fields = new Map<number, InvertedField>();
  readonly #columns = new Map<number, Column>();
  #vectors: TermVectorsReader | undefined;

  constructor(store: SegmentStore, written: WrittenSegment, keys: DocumentKeys) {
    const { info } = written;
    this.name = info.name;
    this.number = segmentNumber(info.name);
    this.docCount = info.docCount;
    this.bytes = info.lengths.reduce((sum, length) => sum + length, 0);
    this.written = written;
    this.keys = keys;
    // All files are opened now, so that they stay readable after a merge removes their names.
    try {
      for (const index of EXTENSIONS.keys()) this.files.push(openSegmentFile(store, written, index));
    } catch (error) {
      this.close();
      throw error;
    }
    const [terms, postings, positions, columns] = this.files;
    const files = { version: info.version, terms, postings, positions, columns };
    this.ids = new Ids(columns, info.ids, info.docCount);
    for (const field of info.fields) this.#fields.set(field.number, new InvertedField(files, field, info.docCount));
    for (const column of info.columns) this.#columns.set(column.number, new Column(columns, column, info.docCount));
  }

  /** Whether it is in an earlier format than a merge would write. */
  get isOutdated(): boolean {
    return this.written.info.version < FORMAT_VERSION;
  }

  /** Undefined if no document here has the field. */
  field(number: number): InvertedField | undefined {
    return this.#fields.get(number);
  }

  column(number: number): Column | undefined {
    return this.#columns.get(number);
  }

  get vectors(): TermVectorsReader {
    if (!this.#vectors) {
      const [data, index, meta] = this.files.slice(EXTENSIONS.indexOf("tvd"));
      this.#vectors = new TermVectorsReader({ data, index, meta }, Buffer.from(this.written.info.id, "hex"));
    }
    return this.#vectors;
  }

  close(): void {
    for (const file of this.files.splice(0)) file.close();
  }
}
