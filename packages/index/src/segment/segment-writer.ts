import { LimnError } from "@limn/base";
import { FramedWriter, SEGMENT_ID_LENGTH, TermVectorsWriter } from "@limn/codec";
import { type ColumnSource, writeColumn } from "../columns/column.ts";
import { type IdsInfo, IdsWriter } from "../columns/ids.ts";
import type { OrderRun } from "../columns/value-order.ts";
import { DictionaryWriter } from "../dictionary/dictionary-writer.ts";
import { NO_MORE_DOCS } from "../postings/layout.ts";
import { PostingsWriter } from "../postings/postings-writer.ts";
import type { Steps } from "../steps.ts";
import type { Directory } from "../store/directory.ts";
import { memoryDirectory } from "../store/directory.ts";
import { FileSink } from "../store/file-sink.ts";
import { attempt, quietly } from "../store/io-errors.ts";
import {
  FILE_FORMATS,
  FORMAT_VERSION,
  filesOf,
  type InvertedFieldInfo,
  randomHex,
  type SegmentInfo,
  type WrittenSegment,
} from "./segment-info.ts";

/** Where a new segment goes. Without a directory, it is written to memory for the catalog to hold. */
export interface SegmentTarget {
  readonly name: string;
  readonly directory: Directory | undefined;
}

/** Writes a segment with the content that `fill` gives it, and syncs it. If anything fails, its files are removed. */
export function* writeSegment(
  target: SegmentTarget,
  docCount: number,
  fill: (writer: SegmentWriter) => Steps<IdsInfo>,
): Steps<WrittenSegment> {
  if (docCount >= NO_MORE_DOCS) {
    throw new LimnError("LIMIT_EXCEEDED", `One segment cannot hold ${docCount} documents. The index is unharmed.`);
  }
  const memory = new Map<string, Uint8Array>();
  const directory = target.directory ?? memoryDirectory(memory);
  const files = filesOf(target.name);
  const sinks: FileSink[] = [];
  let written: WrittenSegment | undefined;
  try {
    for (const file of files) sinks.push(new FileSink(directory, file));
    const id = randomHex(SEGMENT_ID_LENGTH);
    const writer = new SegmentWriter(sinks, Buffer.from(id, "hex"), docCount);
    const ids = yield* fill(writer);
    const parts = writer.finish();
    for (const sink of sinks) {
      sink.finish();
      yield;
    }
    attempt("sync the index folder", () => directory.sync());
    const lengths = sinks.map((sink) => sink.length);
    written = {
      info: { version: FORMAT_VERSION, name: target.name, id, docCount, lengths, ...parts, ids },
      checksums: new Int32Array(sinks.flatMap((sink) => sink.checksums)),
      inline: target.directory ? undefined : memory,
    };
    return written;
  } finally {
    if (!written) {
      for (const [index, sink] of sinks.entries()) {
        sink.abandon();
        quietly(() => directory.remove(files[index]));
      }
    }
  }
}

/** The parts of a segment being written, for a flush or a merge to fill. */
export class SegmentWriter {
  readonly postings: PostingsWriter;
  readonly vectors: TermVectorsWriter;
  readonly #docCount: number;
  readonly #framed: readonly FramedWriter[];
  readonly #columnsFile: FramedWriter;
  readonly #dictionary: DictionaryWriter;
  readonly #fields: InvertedFieldInfo[] = [];
  readonly #columns: SegmentInfo["columns"][number][] = [];

  constructor([terms, docs, pos, cols, data, index, meta]: readonly FileSink[], id: Uint8Array, docCount: number) {
    const termsFile = new FramedWriter(terms, FILE_FORMATS.terms, id);
    const postingsFile = new FramedWriter(docs, FILE_FORMATS.docs, id);
    const positionsFile = new FramedWriter(pos, FILE_FORMATS.pos, id);
    this.#columnsFile = new FramedWriter(cols, FILE_FORMATS.cols, id);
    this.#framed = [termsFile, postingsFile, positionsFile, this.#columnsFile];
    this.#dictionary = new DictionaryWriter(termsFile);
    this.postings = new PostingsWriter(postingsFile, positionsFile);
    this.vectors = new TermVectorsWriter({ data, index, meta }, id);
    this.#docCount = docCount;
  }

  /** Then, for each term in order: `postings.add` for its documents, and `finishTerm`. */
  startField(norms: Uint8Array | undefined): void {
    this.postings.norms = norms;
  }

  /** Returns the term's ordinal, or -1 if it is left out for having no document. */
  finishTerm(bytes: Uint8Array, start: number, end: number): number {
    const info = this.postings.finishTerm();
    return info ? this.#dictionary.add(bytes, start, end, info) : -1;
  }

  finishField(number: number, docCount: number, totalFreq: number): void {
    const { norms } = this.postings;
    const normsOffset = norms ? this.#columnsFile.offset : 0;
    if (norms) this.#columnsFile.out.append(norms);
    this.#columnsFile.drain();
    this.#fields.push({ number, docCount, totalFreq, normsOffset, ...this.#dictionary.finishField() });
  }

  *addColumn(number: number, source: ColumnSource, runs?: readonly OrderRun[]): Steps {
    this.#columns.push({ number, ...(yield* writeColumn(this.#columnsFile, this.#docCount, source, runs)) });
  }

  /** Must come after all fields and columns. */
  startIds(): IdsWriter {
    return new IdsWriter(this.#columnsFile);
  }

  finish(): Pick<SegmentInfo, "fields" | "columns"> {
    for (const file of this.#framed) file.finish();
    this.vectors.finish();
    return { fields: this.#fields, columns: this.#columns };
  }
}
