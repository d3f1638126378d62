import type { PostingsWriter } from "../postings/postings-writer.ts";
import type { SegmentWriter } from "../segment/segment-writer.ts";
import type { Steps } from "../steps.ts";
import type { FieldBuffer } from "./field-buffer.ts";
import { sortTerms } from "./sort-terms.ts";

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
interface Inverted {
  /** By term id: where its group ends. */
  readonly ends: Int32Array;
  readonly entries: Int32Array;
  readonly positions: Int32Array;
}

export function* flushPostings(buffer: FieldBuffer, docCount: number, writer: SegmentWriter): Steps<FlushedField> {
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
function invert(buffer: FieldBuffer, order: Int32Array): Inverted {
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
function addTerm(postings: PostingsWriter, inverted: Inverted, id: number, start: number, field: FlushedField): void {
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
