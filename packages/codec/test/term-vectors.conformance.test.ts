import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { conformancePath, readCases } from "../../../test/support/conformance.ts";
import { LZ4_PREFIX_LENGTH } from "../src/bytes/lz4.ts";
import {
  compress,
  decompress,
  type FieldJson,
  FOOTER_LENGTH,
  memorySource,
  openTermVectorFiles,
} from "../src/index.ts";
import { Chunk } from "../src/term-vectors/chunk.ts";
import { ChunkIndexWriter } from "../src/term-vectors/chunk-index.ts";
import { chunksOf, collect, type Files, merge, open, readAll, write } from "./vector-support.ts";

const cases = readdirSync(conformancePath("term-vectors"));
const lines = (documents: FieldJson[][]) => documents.map((document) => JSON.stringify(document));

test("the folder has its cases", () => {
  expect(cases.length).toBeGreaterThanOrEqual(11);
});

describe.each(cases)("%s", (name) => {
  const prefix = conformancePath("term-vectors", name, "_0");
  const [data, index, meta] = ["tvd", "tvx", "tvm"].map((extension) => readFileSync(`${prefix}.${extension}`));
  const lucene: Files = { data, index, meta };
  const expected: FieldJson[][] = readCases("term-vectors", name, "expected.jsonl.gz");

  test("reads as expected", () => {
    const reader = openTermVectorFiles(prefix);
    reader.verify();
    expect(lines(readAll(reader))).toEqual(lines(expected));
    reader.close();
  });

  test("each term is found alone", () => {
    const reader = open(lucene);
    const found = expected.map((fields, doc) =>
      fields.map(({ field, terms }) => {
        const vector = reader.document(doc).field(field);
        return terms
          .map(({ term }) => vector?.occurrences(term))
          .map((it) => `${it?.freq} ${it?.positions} ${it?.ends}`);
      }),
    );
    const wanted = expected.map((fields) =>
      fields.map(({ terms }) => terms.map((it) => `${it.freq} ${it.positions} ${it.ends}`)),
    );
    expect(JSON.stringify(found)).toBe(JSON.stringify(wanted));
  });

  test("re-encodes to Lucene's bytes in parts 1 to 12 of each chunk", () => {
    // A merge leaves dirty chunks in the middle of a file. Ending a segment at each gives the same boundaries.
    const theirs = chunksOf(lucene);
    const ends = theirs.filter((chunk) => chunk.dirty).map((chunk) => chunk.firstDocument + chunk.documentCount);
    const runs = [0, ...ends].map((start, run) => write(expected.slice(start, ends[run])));
    const ours = runs.flatMap((files) => chunksOf(files).map((chunk) => ({ files, chunk })));
    expect(ours.map(({ chunk }) => [chunk.documentCount, chunk.dirty])).toEqual(
      theirs.map((chunk) => [chunk.documentCount, chunk.dirty]),
    );

    for (const [number, { files, chunk }] of ours.entries()) {
      const { fields, text } = new Chunk(memorySource("ours", files.data)).load(chunk);
      const block = compress(text);
      const cut = chunk.body.length - (fields.count > 0 ? block.length - LZ4_PREFIX_LENGTH : 0);
      const { body } = theirs[number];
      expect(chunk.body.toString("hex", 0, cut)).toBe(body.toString("hex", 0, fields.count > 0 ? cut : undefined));
      if (fields.count === 0) continue;
      const theirBlock = Buffer.concat([block.subarray(0, LZ4_PREFIX_LENGTH), body.subarray(cut)]);
      expect(decompress("theirs", theirBlock).equals(text)).toBe(true);
    }
  });

  test("has Lucene's header, and for the same chunks Lucene's .tvx and .tvm", () => {
    const { segmentId } = open(lucene);
    const chunks = chunksOf(lucene);
    const ours = collect((sinks) => {
      const writer = new ChunkIndexWriter();
      for (const { offset, documentCount, dirty } of chunks) writer.add(offset, documentCount, dirty);
      writer.finish(sinks, segmentId, data.length - FOOTER_LENGTH);
    });
    expect(ours.index).toEqual(index);
    expect(ours.meta).toEqual(meta);
    expect(write([], segmentId).data.subarray(0, -FOOTER_LENGTH)).toEqual(data.subarray(0, chunks[0].offset));
  });

  test("merges, with and without deletions", () => {
    const isLive = (doc: number) => doc % 50 !== 1;
    const reader = open(merge([lucene], [lucene, isLive]));
    reader.verify();
    expect(lines(readAll(reader))).toEqual(lines([...expected, ...expected.filter((_, doc) => isLive(doc))]));
  });
});
