import { SourceWindow, WINDOW_LENGTH } from "../packed/source-window.ts";
import { readChunkHeader } from "./chunk-fields.ts";
import type { ChunkExtent, ChunkIndex } from "./chunk-index.ts";
import type { ChunkWriter } from "./chunk-writer.ts";
import { FieldDecoder, Scratch } from "./field-decoder.ts";
import { CHUNK_DOCUMENTS } from "./format.ts";
import type { PendingChunk } from "./pending-chunk.ts";
import type { TermVectorsReader } from "./reader.ts";

type Steps = Generator<void, void, void>;

const SLICE_MILLISECONDS = 1;
/** Occurrences of one document that are re-encoded between looks at the clock. */
const OCCURRENCES_PER_STEP = 4096;

/** Appends the live documents of `reader`, and pauses about every millisecond. */
export function* mergeInto(writer: ChunkWriter, reader: TermVectorsReader, isLive: (doc: number) => boolean): Steps {
  let sliceStart = performance.now();
  for (const _ of mergeChunks(writer, reader, isLive)) {
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    yield;
    sliceStart = performance.now();
  }
}

/**
 * Copying a chunk closes the pending one early, and dirty chunks compress badly. Once they are over 1% of a segment's
 * chunks and hold enough documents to fill one, the segment is packed afresh.
 */
function isTooDirty({ chunkCount, dirtyChunks, dirtyDocuments }: ChunkIndex): boolean {
  return dirtyDocuments > CHUNK_DOCUMENTS && dirtyChunks * 100 > chunkCount;
}

function* mergeChunks(writer: ChunkWriter, reader: TermVectorsReader, isLive: (doc: number) => boolean): Steps {
  const window = new SourceWindow(reader.files.data);
  // Not the reader's decoder, which searches may move during a pause.
  const decoder = new FieldDecoder(reader.files.data);
  const repack = isTooDirty(reader.chunks);
  for (const extent of reader.chunks.extents()) {
    const isDirty = readChunkHeader(window, extent);
    // An unusual count may be damage. Loading the chunk checks it against the bytes before it sizes a list.
    if (extent.documentCount > CHUNK_DOCUMENTS) decoder.load(extent);
    const live: number[] = [];
    for (let document = 0; document < extent.documentCount; document++) {
      if (isLive(extent.firstDocument + document)) live.push(document);
    }
    // Even when repacking, a copy is best if it closes nothing early or saves re-encoding a large document.
    const copyPays = !repack || writer.pendingDocuments === 0 || extent.length > WINDOW_LENGTH;
    if (!isDirty && live.length === extent.documentCount && copyPays) yield* copyChunk(writer, window, extent);
    else yield* reencode(writer, decoder, extent, live);
  }
}

/** The window must be just past the chunk's header. */
function* copyChunk(writer: ChunkWriter, window: SourceWindow, extent: ChunkExtent): Steps {
  writer.startCopy(extent.documentCount);
  while (window.remaining > 0) {
    const input = window.need(1);
    writer.copy(input.take(input.remaining));
    yield;
  }
}

function* reencode(writer: ChunkWriter, decoder: FieldDecoder, extent: ChunkExtent, documents: number[]): Steps {
  const scratch = new Scratch();
  for (const document of documents) {
    const { fields } = decoder.load(extent);
    for (let field = fields.firstField(document); field < fields.firstField(document + 1); field++) {
      writer.pending.startField(fields.number(field), fields.flags(field));
      decoder.open({ extent, document, field });
      while (copyTerms(writer.pending, decoder, scratch)) yield;
    }
    writer.finishDocument();
  }
  yield;
}

/** Copies one step's worth of the open field's terms, and says whether more may remain. */
function copyTerms(pending: PendingChunk, decoder: FieldDecoder, scratch: Scratch): boolean {
  const { terms } = decoder;
  for (let copied = 0; copied < OCCURRENCES_PER_STEP; copied += terms.freq) {
    if (!terms.next()) return false;
    pending.addTerm(terms.term.bytes, 0, terms.term.length);
    pending.addOccurrences(decoder.occurrences(scratch));
  }
  return true;
}
