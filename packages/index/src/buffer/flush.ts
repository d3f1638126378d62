import { ByteWriter, type TermVectorsWriter, writeUtf8 } from "@limn/codec";
import { withRoom } from "../arrays.ts";
import type { ColumnSource } from "../columns/column.ts";
import { hashId, type IdsInfo, type IdsWriter } from "../columns/ids.ts";
import { sortValues } from "../columns/value-order.ts";
import type { PostingsWriter } from "../postings/postings-writer.ts";
import type { WrittenSegment } from "../segment/segment-info.ts";
import { type SegmentTarget, type SegmentWriter, writeSegment } from "../segment/segment-writer.ts";
import type { Steps } from "../steps.ts";
import type { DocumentBuffer, NumberBuffer } from "./document-buffer.ts";
import type { FieldBuffer } from "./field-buffer.ts";
import { sortTerms } from "./term-table.ts";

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
    for (const [number, values] of buffer.numbers) {
      const source = numbersOf(values);
      yield* writer.addColumn(number, source, [{ order: yield* sortValues(docCount, source()) }]);
    }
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

const TOKENS_PER_STEP = 32_768;

/** What writing a field's postings finds out, for its vectors and its column. */
export interface FlushedField {
  readonly buffer: FieldBuffer;
  /** By term id. */
  readonly ordinals: Int32Array;
  /** The distinct term ids of each entry, in the order of their bytes, from its first token up to `termEnds[entry]`. */
  readonly entryTerms: Int32Array;
  readonly termEnds: Int32Array;
}

/** A field's tokens grouped by term, each group in the order of documents and positions. */
interface InvertedTerms {
  /** By term id: where its group ends. */
  readonly ends: Int32Array;
  readonly entries: Int32Array;
  readonly positions: Int32Array;
}

function* flushPostings(buffer: FieldBuffer, docCount: number, writer: SegmentWriter): Steps<FlushedField> {
  const { terms, docs, tokenCount } = buffer;
  const order = sortTerms(terms);
  yield;
  const inverted = invert(buffer, order);
  const norms = buffer.isText ? new Uint8Array(docCount) : undefined;
  if (norms) for (let entry = 0; entry < docs.length; entry++) norms[docs[entry]] = buffer.norms[entry];

  const ordinals = new Int32Array(terms.count);
  const flushed = {
    buffer,
    ordinals,
    entryTerms: buffer.scratch("entryTerms"),
    termEnds: new Int32Array(buffer.tokenBounds),
  };
  writer.startField(norms);
  for (let rank = 0, start = 0, pause = TOKENS_PER_STEP; rank < order.length; rank++) {
    const id = order[rank];
    addTerm(writer.postings, inverted, id, start, flushed);
    ordinals[id] = writer.finishTerm(terms.arena.bytes, terms.bounds[id], terms.bounds[id + 1]);
    start = inverted.ends[id];
    if (start < pause) continue;
    pause = start + TOKENS_PER_STEP;
    yield;
  }
  writer.finishField(buffer.number, docs.length, tokenCount);
  return flushed;
}

/** A counting sort, which is stable and so keeps documents and positions in order. */
function invert(buffer: FieldBuffer, order: Int32Array): InvertedTerms {
  const { termIds, positions, tokenBounds, tokenCount } = buffer;
  const ends = new Int32Array(order.length);
  for (let token = 0; token < tokenCount; token++) ends[termIds[token]]++;
  for (let rank = 0, start = 0; rank < order.length; rank++) {
    const count = ends[order[rank]];
    ends[order[rank]] = start;
    start += count;
  }
  const entries = buffer.scratch("entries");
  const sortedPositions = buffer.scratch("positions");
  for (let entry = 0, token = 0; token < tokenCount; entry++) {
    for (const end = tokenBounds[entry + 1]; token < end; token++) {
      const slot = ends[termIds[token]]++;
      entries[slot] = entry;
      sortedPositions[slot] = positions[token];
    }
  }
  return { ends, entries, positions: sortedPositions };
}

/** Since terms come here in order, noting each against its documents sorts their vectors for free. */
function addTerm(
  postings: PostingsWriter,
  inverted: InvertedTerms,
  id: number,
  start: number,
  field: FlushedField,
): void {
  const { entries, positions } = inverted;
  const { entryTerms, termEnds } = field;
  const { docs } = field.buffer;
  for (let from = start, to = start, end = inverted.ends[id]; from < end; from = to) {
    const entry = entries[from];
    while (to < end && entries[to] === entry) to++;
    postings.add(docs[entry], positions, from, to);
    entryTerms[termEnds[entry]++] = id;
  }
}

const DOCS_PER_STEP = 32;

/** `fields` must be in order of number. */
function* flushVectors(fields: readonly FlushedField[], docCount: number, out: TermVectorsWriter): Steps {
  const feeds = fields.filter(({ buffer }) => buffer.vectorFlags !== undefined).map((field) => new VectorFeed(field));
  for (let doc = 0; doc < docCount; doc++) {
    for (const feed of feeds) feed.write(doc, out);
    out.finishDocument();
    if ((doc + 1) % DOCS_PER_STEP === 0) yield;
  }
}

/** Hands one field's vectors to the writer, a document at a time. */
class VectorFeed {
  readonly #field: FlushedField;
  #entry = 0;
  /** Chains of the current document's tokens by term. A link is a token's index in the document plus 1; 0 ends a chain. */
  readonly #heads: Int32Array;
  #links: Int32Array = new Int32Array(0);

  constructor(field: FlushedField) {
    this.#field = field;
    this.#heads = new Int32Array(field.buffer.terms.count);
  }

  write(doc: number, out: TermVectorsWriter): void {
    const { buffer, entryTerms, termEnds } = this.#field;
    if (this.#entry === buffer.docs.length || buffer.docs[this.#entry] !== doc) return;
    const entry = this.#entry++;
    const { termIds, positions, starts, ends, payloads, terms, keepsOffsets } = buffer;
    const first = buffer.tokenBounds[entry];
    const count = buffer.tokenBounds[entry + 1] - first;
    this.#links = withRoom(this.#links, count + 1);
    const heads = this.#heads;
    const links = this.#links;
    for (let link = count; link > 0; link--) {
      const id = termIds[first + link - 1];
      links[link] = heads[id];
      heads[id] = link;
    }

    const hasPayloads = payloads.size > 0;
    out.startField(buffer.number, buffer.vectorFlags as number);
    for (let at = first; at < termEnds[entry]; at++) {
      const id = entryTerms[at];
      out.addTerm(terms.arena.bytes, terms.bounds[id], terms.bounds[id + 1]);
      for (let link = heads[id]; link !== 0; link = links[link]) {
        const token = first + link - 1;
        const payload = hasPayloads ? payloads.get(token) : undefined;
        out.addOccurrence(positions[token], keepsOffsets ? starts[token] : 0, keepsOffsets ? ends[token] : 0, payload);
      }
      heads[id] = 0;
    }
  }
}
