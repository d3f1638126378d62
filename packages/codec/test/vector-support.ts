import type { Random } from "../../../test/support/random.ts";
import {
  ByteReader,
  ByteWriter,
  compareTerms,
  type FieldInput,
  type FieldJson,
  memorySource,
  type Sink,
  type TermJson,
  type TermVectorFiles,
  TermVectorsReader,
  TermVectorsWriter,
  VECTOR_OFFSETS,
  VECTOR_PAYLOADS,
  VECTOR_POSITIONS,
  vectorsToJson,
} from "../src/index.ts";

export type Files = TermVectorFiles<Uint8Array>;

export const SEGMENT_ID = Uint8Array.from({ length: 16 }, (_, index) => index + 1);

export function mapFiles<From, To>(files: TermVectorFiles<From>, map: (file: From, name: string) => To) {
  return { data: map(files.data, "_0.tvd"), index: map(files.index, "_0.tvx"), meta: map(files.meta, "_0.tvm") };
}

/** The bytes that `fill` writes to three sinks. */
export function collect(fill: (sinks: TermVectorFiles<Sink>) => void): Files {
  const buffers = { data: new ByteWriter(), index: new ByteWriter(), meta: new ByteWriter() };
  fill(mapFiles(buffers, (buffer) => ({ write: (bytes: Uint8Array) => buffer.append(bytes) })));
  return mapFiles(buffers, (buffer) => Buffer.from(buffer.written()));
}

export function writeWith(fill: (writer: TermVectorsWriter) => void, segmentId: Uint8Array = SEGMENT_ID): Files {
  return collect((sinks) => {
    const writer = new TermVectorsWriter(sinks, segmentId);
    fill(writer);
    writer.finish();
  });
}

export function toInput(document: FieldJson[]): FieldInput[] {
  return document.map(({ field, terms }) => ({
    field,
    terms: terms.map((term) => ({ ...term, payloads: term.payloads?.map((hex) => Buffer.from(hex, "hex")) })),
  }));
}

export function write(documents: FieldJson[][], segmentId?: Uint8Array): Files {
  return writeWith((writer) => {
    for (const document of documents) writer.addDocument(toInput(document));
  }, segmentId);
}

export function open(files: Files, segmentId?: Uint8Array): TermVectorsReader {
  return new TermVectorsReader(
    mapFiles(files, (bytes, name) => memorySource(name, bytes)),
    segmentId,
  );
}

export function readAll(reader: TermVectorsReader): FieldJson[][] {
  return Array.from({ length: reader.documentCount }, (_, doc) => vectorsToJson(reader.document(doc)));
}

/** The `code` of what `action` throws. */
export function codeOf(action: () => unknown): string | undefined {
  try {
    action();
  } catch (error) {
    return (error as { code?: string }).code ?? String(error);
  }
  return undefined;
}

export function merge(...parts: [Files, ((doc: number) => boolean)?][]): Files {
  return writeWith((writer) => {
    for (const [files, isLive] of parts) Array.from(writer.addFrom(open(files), isLive));
  });
}

/** The bytes of each chunk, split into its header (part 1) and the rest. */
export function chunksOf(files: Files) {
  return Array.from(open(files).chunks.extents(), (extent) => {
    const input = ByteReader.of("chunk", files.data.subarray(extent.offset, extent.offset + extent.length));
    input.vint();
    const dirty = (input.vint() & 1) === 1;
    return { ...extent, dirty, body: Buffer.from(input.take(input.remaining)) };
  });
}

export function randomField(random: Random, field: number, flags: number, terms: number, maxFreq: number): FieldJson {
  const words = random.list(terms, terms, () => random.list(1, 9, () => random.pick([..."abcdeé語😀"])).join(""));
  const makeTerm = (term: string): TermJson => {
    const freq = random.int(1, maxFreq);
    const rising = (step: number) => random.list(freq, freq, () => random.int(0, step * freq)).sort((a, b) => a - b);
    const json: TermJson = { term, freq };
    if (flags & VECTOR_POSITIONS) json.positions = rising(200);
    if (flags & VECTOR_OFFSETS) {
      json.starts = rising(1500);
      json.ends = json.starts.map((start) => start + random.int(0, 12));
    }
    if (flags & VECTOR_PAYLOADS) json.payloads = random.list(freq, freq, () => random.pick(["", "00", "c0ffee", "7f"]));
    return json;
  };
  return { field, terms: [...new Set(words)].sort(compareTerms).map(makeTerm) };
}

/** Documents of up to three fields, whose flags change from one to the next. */
export function randomDocuments(random: Random, count: number, maxTerms = 30): FieldJson[][] {
  return random.list(count, count, () =>
    random.list(0, 3, (index) => randomField(random, index * 700, random.int(0, 7), random.int(0, maxTerms), 4)),
  );
}
