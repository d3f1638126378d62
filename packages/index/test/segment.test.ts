import { ByteReader, ByteWriter, compareTerms, writeUtf8 } from "@limn/codec";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds, SEED } from "../../../test/support/random.ts";
import { DocumentBuffer } from "../src/buffer/document-buffer.ts";
import { flush } from "../src/buffer/flush.ts";
import { DocumentKeys } from "../src/documents/document-keys.ts";
import { prepareDocument } from "../src/documents/prepare.ts";
import { mergeSegments } from "../src/merge/merge-segments.ts";
import { lengthOfNorm, NO_MORE_DOCS, normOfLength } from "../src/postings/layout.ts";
import { Postings } from "../src/postings/postings.ts";
import { readDefinition, Schema } from "../src/schema/schema.ts";
import { Deletions, withDeleted } from "../src/segment/live-segment.ts";
import { Segment } from "../src/segment/segment.ts";
import { runAtOnce } from "../src/steps.ts";
import { memoryDirectory } from "../src/store/directory.ts";
import { PageCache } from "../src/store/page-cache.ts";

const settings = { seed: SEED, numRuns: rounds(40) };
const definition = { body: { type: "text", analyzer: { tokenizer: "whitespace" } }, tag: "keyword", size: "number" };
const schema = new Schema(readDefinition(definition), undefined);
const [BODY, TAG, SIZE] = [0, 1, 2];
/** The smallest cache there is, so that pages are evicted all the time. */
const store = { directory: memoryDirectory(new Map()), cache: new PageCache(0) };
const target = { name: "00000000_0", directory: undefined };

function segmentOf(documents, firstKey = 0) {
  const buffer = new DocumentBuffer(schema);
  for (const [index, fields] of documents.entries()) {
    const { id, values } = prepareDocument(schema, { id: `d${firstKey + index}`, ...fields });
    buffer.add(id, values);
  }
  return new Segment(store, runAtOnce(flush(buffer, target)), DocumentKeys.consecutive(firstKey, documents.length));
}

/** Each term with its documents and positions. */
function postingsOf(segment) {
  const field = segment.field(BODY);
  const found = [];
  for (const cursor = field?.terms(); cursor?.next(); ) {
    const postings = new Postings().open(field.files, cursor.info());
    for (let doc = postings.advance(0); doc !== NO_MORE_DOCS; doc = postings.advance(doc + 1)) {
      const { positions, count } = postings.positions();
      for (const position of positions.subarray(0, count)) found.push(`${cursor.text()} ${doc} ${position}`);
    }
  }
  return found;
}

const expectedPostings = (documents) =>
  documents
    .flatMap(({ body }, doc) => (body ? body.split(" ") : []).map((term, position) => ({ term, doc, position })))
    .sort((left, right) => compareTerms(left.term, right.term))
    .map(({ term, doc, position }) => `${term} ${doc} ${position}`);

const letters = fc.constantFrom("a", "b", "é", "\u0001", "\uffee", "😀", "abcdefghijklmnopq");
const word = fc.array(letters, { minLength: 1, maxLength: 5 }).map((parts) => parts.join(""));
const number = fc.oneof(
  fc.nat(200),
  fc.nat(70_000),
  fc.maxSafeInteger(),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const document = fc.record(
  {
    body: fc.array(fc.oneof(word, fc.constant("a")), { maxLength: 8 }).map((words) => words.join(" ")),
    tag: fc.array(word, { maxLength: 2 }),
    size: fc.array(number, { maxLength: 2 }),
  },
  { requiredKeys: [] },
);
const documents = fc.array(document, { minLength: 1, maxLength: 400, size: "max" });

function expectHolds(segment, docs, ids) {
  expect(postingsOf(segment)).toEqual(expectedPostings(docs));
  for (const [doc, { tag = [], size = [] }] of docs.entries()) {
    const keywords = (segment.column(TAG)?.values(doc) ?? []).map((ordinal) => segment.field(TAG).termAt(ordinal));
    expect(keywords).toEqual([...new Set(tag)].sort(compareTerms));
    expect(segment.column(SIZE)?.values(doc) ?? []).toEqual([...new Set(size)].sort((left, right) => left - right));
    expect(segment.ids.idOf(doc)).toBe(ids[doc]);
    expect(segment.ids.findLast(ids[doc])).toBe(doc);
  }
}

test("a flushed segment holds its documents' terms, values and ids", () => {
  const property = fc.property(documents, (docs) =>
    expectHolds(
      segmentOf(docs),
      docs,
      docs.map((_, doc) => `d${doc}`),
    ),
  );
  fc.assert(property, settings);
});

test("a merged segment holds the live documents of its inputs, under the same keys", () => {
  const property = fc.property(
    fc.array(documents, { minLength: 1, maxLength: 4 }),
    fc.integer({ min: 2, max: 9 }),
    (parts, stride) => {
      const isDeleted = (key) => key % stride === 1;
      let firstKey = 0;
      const entries = parts.map((docs) => {
        const entry = { segment: segmentOf(docs, firstKey), deletions: undefined };
        const deleted = [...docs.keys()].filter((doc) => isDeleted(firstKey + doc));
        firstKey += docs.length;
        return withDeleted(entry, deleted);
      });
      const { written, keys } = runAtOnce(mergeSegments(entries, target));
      const live = [...parts.flat().keys()].filter((key) => !isDeleted(key));
      const stored = DocumentKeys.decode(ByteReader.of("keys", keys.encode()));
      expect(live.map((_, doc) => stored.keyOf(doc))).toEqual(live);
      expect(live.map((key) => stored.countBelow(key))).toEqual([...live.keys()]);
      const all = parts.flat();
      expectHolds(
        new Segment(store, written, keys),
        live.map((key) => all[key]),
        live.map((key) => `d${key}`),
      );
    },
  );
  fc.assert(property, { seed: SEED, numRuns: rounds(15) });
});

describe("a term cursor", () => {
  const dictionaries = fc.uniqueArray(word, { minLength: 1, maxLength: 300, size: "max" });
  const cursorOver = (terms) =>
    segmentOf([{ tag: terms }])
      .field(TAG)
      .terms();

  test("seeks to the first term at or after any text", () => {
    const property = fc.property(dictionaries, fc.array(word, { minLength: 20 }), (terms, sought) => {
      const cursor = cursorOver(terms);
      const sorted = terms.toSorted(compareTerms);
      for (const text of [...sought, ...terms]) {
        expect(cursor.seek(text) ? cursor.text() : undefined).toBe(
          sorted.find((term) => compareTerms(term, text) >= 0),
        );
        expect(cursor.seekExact(text)).toBe(terms.includes(text));
      }
    });
    fc.assert(property, settings);
  });

  test("advances as it seeks", () => {
    const property = fc.property(dictionaries, fc.array(word, { minLength: 20 }), (terms, sought) => {
      const cursor = cursorOver(terms);
      const sorted = terms.toSorted(compareTerms);
      cursor.next();
      for (const text of sought.toSorted(compareTerms)) {
        if (compareTerms(text, cursor.text()) <= 0) continue;
        const bytes = new ByteWriter();
        writeUtf8(bytes, text);
        const expected = sorted.findIndex((term) => compareTerms(term, text) >= 0);
        expect(cursor.advance(bytes)).toBe(expected >= 0);
        if (expected < 0) return;
        expect([cursor.ordinal, cursor.text()]).toEqual([expected, sorted[expected]]);
      }
    });
    fc.assert(property, settings);
  });
});

test("a norm is the greatest code whose length is not above the true one", () => {
  const property = fc.property(fc.oneof(fc.nat(100), fc.nat(2 ** 30)), (length) => {
    const norm = normOfLength(length);
    expect(lengthOfNorm(norm)).toBeLessThanOrEqual(length);
    expect(lengthOfNorm(norm + 1)).toBeGreaterThan(length);
  });
  fc.assert(property, { seed: SEED, numRuns: rounds(500) });
});

test("deletions read back", () => {
  const property = fc.property(fc.uniqueArray(fc.nat(999)), (docs) => {
    const deletions = new Deletions(1000);
    for (const doc of docs) deletions.add(doc);
    const read = Deletions.decode(ByteReader.of("deletions", deletions.encode()), 1000);
    expect([...Array(1000).keys()].filter((doc) => read.has(doc))).toEqual(
      docs.toSorted((left, right) => left - right),
    );
    expect(read.count).toBe(docs.length);
  });
  fc.assert(property, settings);
});
