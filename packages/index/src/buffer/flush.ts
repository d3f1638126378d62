import { ByteWriter, writeUtf8 } from "@limn/codec";
import type { ColumnSource } from "../columns/column.ts";
import { hashId, type IdsInfo, type IdsWriter } from "../columns/ids.ts";
import type { WrittenSegment } from "../segment/segment-info.ts";
import { type SegmentTarget, writeSegment } from "../segment/segment-writer.ts";
import type { Steps } from "../steps.ts";
import type { DocumentBuffer, NumberBuffer } from "./document-buffer.ts";
import { type FlushedField, flushPostings } from "./flush-postings.ts";
import { flushVectors } from "./flush-vectors.ts";

/** A hash of 30 bits times this, plus a document's number, is still an exact double. */
export const MOST_BUFFERED_DOCS = 2 ** 23;

/** Writes the buffer as a segment. It leaves the buffer as it is, so that a flush that fails can be tried again. */
export function flush(buffer: DocumentBuffer, target: SegmentTarget): Steps<WrittenSegment> {
  const docCount = buffer.ids.length;
  return writeSegment(target, docCount, function* (writer) {
    const fields: FlushedField[] = [];
    for (const field of [...buffer.fields.values()].sort((left, right) => left.number - right.number)) {
      const flushed = yield* flushPostings(field, docCount, writer);
      if (!field.isText) yield* writer.addColumn(field.number, ordinalsOf(flushed));
      fields.push(flushed);
    }
    for (const [number, values] of buffer.numbers) yield* writer.addColumn(number, numbersOf(values));
    yield* flushVectors(fields, docCount, writer.vectors);
    return writeIds(buffer.ids, writer.startIds());
  });
}

function ordinalsOf({ buffer, ordinals, entryTerms, termEnds }: FlushedField): ColumnSource {
  return () => {
    let entry = 0;
    return (doc) => {
      const values: number[] = [];
      if (buffer.docs[entry] !== doc) return values;
      for (let at = buffer.tokenBounds[entry]; at < termEnds[entry]; at++) values.push(ordinals[entryTerms[at]]);
      entry++;
      return values;
    };
  };
}

function numbersOf({ docs, values }: NumberBuffer): ColumnSource {
  return () => {
    let end = 0;
    return (doc) => {
      const start = end;
      while (docs[end] === doc) end++;
      return values.slice(start, end);
    };
  };
}

function writeIds(ids: readonly string[], out: IdsWriter): IdsInfo {
  const text = new ByteWriter(64);
  const entries = new Float64Array(ids.length);
  for (let doc = 0; doc < ids.length; doc++) {
    text.clear();
    writeUtf8(text, ids[doc]);
    out.addText(text.bytes, 0, text.length);
    entries[doc] = hashId(ids[doc]) * MOST_BUFFERED_DOCS + doc;
  }
  const info = out.finishTexts();
  for (const entry of entries.sort()) out.addEntry(Math.floor(entry / MOST_BUFFERED_DOCS), entry % MOST_BUFFERED_DOCS);
  return info;
}
