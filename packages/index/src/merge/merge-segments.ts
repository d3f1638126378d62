import type { ColumnSource } from "../columns/column.ts";
import type { IdsInfo, IdsWriter } from "../columns/ids.ts";
import { type OrderRun, sortValues } from "../columns/value-order.ts";
import type { DocumentKeys } from "../documents/document-keys.ts";
import type { LiveSegment } from "../segment/live-segment.ts";
import type { SegmentInfo, WrittenSegment } from "../segment/segment-info.ts";
import { type SegmentTarget, writeSegment } from "../segment/segment-writer.ts";
import { DOCS_PER_STEP, type Steps } from "../steps.ts";
import { type MergeInput, mergeField, type OrdinalMaps, renumber } from "./merge-postings.ts";

export interface MergedSegment {
  readonly written: WrittenSegment;
  readonly keys: DocumentKeys;
  readonly inputs: readonly MergeInput[];
}

/** Writes the live documents of adjacent segments as one. It streams: memory is a few bytes for each document. */
export function* mergeSegments(entries: readonly LiveSegment[], target: SegmentTarget): Steps<MergedSegment> {
  const { inputs, keys } = yield* renumber(entries);
  const numbersIn = (parts: (info: SegmentInfo) => readonly { number: number }[]): Set<number> =>
    new Set(inputs.flatMap(({ segment }) => parts(segment.written.info).map(({ number }) => number)));

  const written = yield* writeSegment(target, keys.count, function* (writer) {
    const ordinals = new Map<number, OrdinalMaps>();
    for (const number of numbersIn((info) => info.fields)) {
      ordinals.set(number, yield* mergeField(inputs, number, keys.count, writer));
    }
    for (const number of numbersIn((info) => info.columns)) {
      const runs = ordinals.has(number) ? undefined : yield* orderRuns(inputs, number);
      yield* writer.addColumn(number, mergedColumn(inputs, number, ordinals.get(number)), runs);
    }
    for (const { segment, docMap, dropsAny } of inputs) {
      yield* writer.vectors.addFrom(segment.vectors, dropsAny ? (doc) => docMap[doc] >= 0 : undefined);
    }
    return yield* mergeIds(inputs, writer.startIds());
  });
  return { written, keys, inputs };
}

function mergedColumn(inputs: readonly MergeInput[], number: number, ordinals: OrdinalMaps | undefined): ColumnSource {
  const columns = inputs.map(({ segment }) => segment.column(number));
  return () => {
    let index = 0;
    let doc = 0;
    return (merged) => {
      while (inputs[index].docMap[doc] !== merged) {
        if (++doc < inputs[index].docMap.length) continue;
        index++;
        doc = 0;
      }
      const values = columns[index]?.values(doc) ?? [];
      const renumbered = ordinals?.[index];
      return renumbered ? values.map((ordinal) => renumbered[ordinal]) : values;
    };
  };
}

/** A segment of format 1 has no order, so its values are sorted in memory, this once. */
function* orderRuns(inputs: readonly MergeInput[], number: number): Steps<OrderRun[]> {
  const runs: OrderRun[] = [];
  for (const { segment, docMap } of inputs) {
    const column = segment.column(number);
    if (!column) continue;
    runs.push({ order: column.order ?? (yield* sortValues(segment.docCount, (doc) => column.values(doc))), docMap });
  }
  return runs;
}

function* mergeIds(inputs: readonly MergeInput[], out: IdsWriter): Steps<IdsInfo> {
  for (const { segment, docMap } of inputs) {
    for (let doc = 0; doc < docMap.length; doc++) {
      if ((doc + 1) % DOCS_PER_STEP === 0) yield;
      if (docMap[doc] < 0) continue;
      const text = segment.ids.textOf(doc);
      out.addText(text.bytes, text.position, text.end);
    }
  }
  const info = out.finishTexts();

  const tables = inputs.map(({ segment: { ids }, docMap }) => ({ ids, docMap, entry: 0, hash: ids.hashAt(0) }));
  for (let step = 1; tables.length > 0; step++) {
    let least = tables[0];
    for (const table of tables) if (table.hash < least.hash) least = table;
    const doc = least.docMap[least.ids.docAt(least.entry)];
    if (doc >= 0) out.addEntry(least.hash, doc);
    if (++least.entry < least.ids.count) least.hash = least.ids.hashAt(least.entry);
    else tables.splice(tables.indexOf(least), 1);
    if (step % DOCS_PER_STEP === 0) yield;
  }
  return info;
}
