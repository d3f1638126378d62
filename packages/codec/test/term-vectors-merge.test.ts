import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Random, SEED } from "../../../test/support/random.ts";
import type { FieldJson } from "../src/index.ts";
import { forAll } from "./property-support.ts";
import {
  chunksOf,
  codeOf,
  type Files,
  merge,
  open,
  randomDocuments,
  randomField,
  readAll,
  write,
  writeWith,
} from "./vector-support.ts";

afterEach(() => vi.restoreAllMocks());

/** Documents so small that 128 fill a chunk. */
function tiny(count: number): FieldJson[][] {
  return Array.from({ length: count }, (_, doc) => [{ field: 0, terms: [{ term: `t${doc}`, freq: 1 }] }]);
}

const shape = (files: Files) => chunksOf(files).map((chunk) => `${chunk.documentCount}${chunk.dirty ? " dirty" : ""}`);

/** A clock on which each look takes a millisecond. */
function useSlowClock(): void {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now++);
}

test("merges of merges keep the live documents in order", () => {
  const part = fc.record({ count: fc.nat(150), deleted: fc.constantFrom(0, 0, 0.01, 0.5, 1), seed: fc.nat() });
  forAll(15, fc.array(part, { maxLength: 5 }), (parts) => {
    let files = write([]);
    let expected: FieldJson[][] = [];
    for (const { count, deleted, seed } of parts) {
      const random = new Random(seed);
      const added = randomDocuments(random, count);
      const live = [...expected, ...added].map(() => !random.chance(deleted));
      const base = expected.length;
      files = merge([files, (doc) => live[doc]], [write(added), (doc) => live[base + doc]]);
      expected = [...expected, ...added].filter((_, doc) => live[doc]);
      const reader = open(files);
      reader.verify();
      expect(JSON.stringify(readAll(reader))).toBe(JSON.stringify(expected));
    }
  });
});

test("a clean chunk is copied without being decoded", () => {
  const files = write(tiny(128));
  const [{ offset, length }] = chunksOf(files);
  files.data.fill(0xff, offset + 3, offset + length);
  expect(chunksOf(merge([write(tiny(5))], [files]))[1].body).toEqual(chunksOf(files)[0].body);
});

test("a copy closes the pending chunk as dirty, and the counts say so", () => {
  const files = merge([write(tiny(130))], [write(tiny(384)), (doc) => doc !== 200]);
  expect(shape(files)).toEqual(["128", "2 dirty", "128", "127 dirty", "128"]);
  expect(open(files).chunks).toMatchObject({ chunkCount: 5, dirtyChunks: 2, dirtyDocuments: 129 });
});

test("a segment is packed afresh once it is too dirty, and not before", () => {
  const dirtyBy = (documents: number) => merge([write(tiny(100))], [write(tiny(128 + documents - 100))]);
  expect(shape(merge([dirtyBy(128)]))).toEqual(["100 dirty", "128", "28 dirty"]);
  expect(shape(merge([dirtyBy(129)]))).toEqual(["128", "128", "1 dirty"]);
});

test("one-document segments join into the chunks of a single write", () => {
  const documents = randomDocuments(new Random(SEED), 100);
  expect(merge(...documents.map((document): [Files] => [write([document])]))).toEqual(write(documents));
});

test("a large document is copied or re-encoded in several steps, while the reader serves others", () => {
  useSlowClock();
  const random = new Random(SEED);
  const documents = [[], [randomField(random, 0, 7, 3000, 100)], [randomField(random, 0, 3, 5, 5)]];
  const reader = open(write(documents));
  for (const first of [0, 1]) {
    let pauses = 0;
    const files = writeWith((writer) => {
      for (const _ of writer.addFrom(reader, (doc) => doc >= first)) {
        pauses++;
        reader.document(1).field(0)?.occurrences("a");
      }
    });
    expect(pauses).toBeGreaterThan(first === 0 ? 3 : 20);
    expect(JSON.stringify(readAll(open(files)))).toBe(JSON.stringify(documents.slice(first)));
  }
});

test("a merge that was left halfway cannot be finished", () => {
  useSlowClock();
  const reader = open(write(tiny(300)));
  expect(codeOf(() => writeWith((writer) => writer.addFrom(reader).next()))).toBe("INVALID_ARGUMENT");
});
