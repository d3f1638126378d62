import { LIMITS } from "@limn/base";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random, SEED } from "../../../test/support/random.ts";
import {
  compareTerms,
  type FieldInput,
  type FieldJson,
  type FieldVector,
  memorySource,
  type TermJson,
  TermVectorsReader,
  type TermVectorsWriter,
  VECTOR_OFFSETS,
  VECTOR_PAYLOADS,
  VECTOR_POSITIONS,
  vectorsToJson,
} from "../src/index.ts";
import { WINDOW_LENGTH } from "../src/packed/source-window.ts";
import { forAll, unsigned } from "./property-support.ts";
import {
  chunksOf,
  codeOf,
  type Files,
  mapFiles,
  open,
  randomDocuments,
  randomField,
  readAll,
  toInput,
  write,
  writeWith,
} from "./vector-support.ts";

const word = fc.string({ unit: fc.constantFrom("a", "b", "c", "\0", "é", "è", "\uffff", "😀"), maxLength: 5 });

function fieldWith(flags: number): fc.Arbitrary<TermJson[]> {
  const number = fc.oneof(fc.nat(50), unsigned(31));
  const payload = fc.uint8Array({ maxLength: 5 }).map((bytes) => Buffer.from(bytes).toString("hex"));
  const occurrences = fc.array(fc.tuple(number, number, number, payload), { minLength: 1, maxLength: 6 });
  const term = fc.tuple(word, occurrences).map(([text, list]) => ({
    term: text,
    freq: list.length,
    ...(flags & VECTOR_POSITIONS && { positions: list.map((item) => item[0]) }),
    ...(flags & VECTOR_OFFSETS && { starts: list.map((item) => item[1]), ends: list.map((item) => item[2]) }),
    ...(flags & VECTOR_PAYLOADS && { payloads: list.map((item) => item[3]) }),
  }));
  return fc
    .uniqueArray(term, { selector: (item) => item.term })
    .map((terms) => terms.sort((left, right) => compareTerms(left.term, right.term)));
}

function documentsWith(terms: fc.Arbitrary<TermJson[]>): fc.Arbitrary<FieldJson[][]> {
  const field = fc.record({ field: fc.oneof(fc.nat(3), fc.nat(2048)), terms }, { noNullPrototype: true });
  return fc.array(fc.uniqueArray(field, { selector: (item) => item.field, maxLength: 4 }));
}

function fieldOf(reader: TermVectorsReader, doc: number, field: number): FieldVector {
  return reader.document(doc).field(field) as FieldVector;
}

function counted(files: Files) {
  const bytesRead = { total: 0 };
  const sources = mapFiles(files, (bytes, name) => ({
    ...memorySource(name, bytes),
    read(offset: number, length: number, target: Uint8Array, targetOffset: number) {
      bytesRead.total += length;
      target.set(bytes.subarray(offset, offset + length), targetOffset);
    },
  }));
  return { reader: new TermVectorsReader(sources), bytesRead };
}

describe("whole files", () => {
  const readsBack = (documents: FieldJson[][]) => {
    const reader = open(write(documents));
    reader.verify();
    expect(JSON.stringify(readAll(reader))).toBe(JSON.stringify(documents));
  };

  test.each([0, 1, 2, 3, 4, 5, 6, 7])("read back with flags %i", (flags) => {
    forAll(15, documentsWith(fieldWith(flags)), readsBack);
  });

  test("read back with flags that change from field to field", () => {
    forAll(40, documentsWith(fc.nat(7).chain(fieldWith)), readsBack);
  });

  test("read back with no documents, many chunks, many fields, and the longest term", () => {
    const random = new Random(SEED);
    readsBack([]);
    readsBack(randomDocuments(random, 400));
    readsBack([random.list(2049, 2049, (field) => randomField(random, field, field % 8, 2, 2)), []]);
    readsBack([[{ field: 2 ** 31 - 1, terms: [{ term: "x".repeat(LIMITS.termBytes), freq: 1 }] }]]);
  });

  test("read back with frequencies whose sum passes 32 bits", () => {
    readsBack(new Array(5).fill([{ field: 0, terms: [{ term: "weight", freq: 2 ** 31 - 1 }] }]));
  });

  test("streaming gives the bytes of addDocument", () => {
    const text = Buffer.from("..fox..foxes");
    const streamed = writeWith((writer) => {
      writer.startField(4, VECTOR_POSITIONS | VECTOR_PAYLOADS);
      writer.addTerm(text, 2, 5);
      writer.addOccurrence(1, 99, 99);
      writer.addOccurrence(6, 99, 99, Uint8Array.of(7));
      writer.addTerm(text, 7, 12);
      writer.addOccurrence(0, 99, 99);
      writer.finishDocument();
      writer.finishDocument();
      expect(writer.documentCount).toBe(2);
    });
    const terms = [
      { term: "foxes", freq: 1, positions: [0], payloads: [""] },
      { term: "fox", freq: 2, positions: [1, 6], payloads: ["", "07"] },
    ];
    expect(streamed).toEqual(write([[{ field: 4, terms }], []]));
  });

  test("a chunk closes at 128 documents or 4096 bytes, and is dirty if it closes sooner", () => {
    const shape = (documents: FieldJson[][]) => chunksOf(write(documents)).map((c) => `${c.documentCount} ${c.dirty}`);
    const sized = (bytes: number) => [{ field: 0, terms: [{ term: "x".repeat(bytes), freq: 1 }] }];
    expect(shape(new Array(130).fill([]))).toEqual(["128 false", "2 true"]);
    expect(shape([sized(4095), sized(1), sized(4095)])).toEqual(["2 false", "1 true"]);
  });
});

describe("looking up terms", () => {
  test("agrees with a search of all entries", () => {
    const cases = fc.tuple(documentsWith(fc.nat(7).chain(fieldWith)), fc.array(word));
    forAll(30, cases, ([documents, others]) => {
      const reader = open(write(documents));
      for (const [doc, fields] of documents.entries()) {
        for (const { field, terms } of fields) {
          const vector = fieldOf(reader, doc, field);
          const entries = vector.entries();
          const all = terms.map(({ term }) => term);
          for (const term of [...others, ...all]) {
            const found = vector.occurrences(term);
            expect(found && { term, ...found }).toEqual(entries.find((entry) => entry.term === term));
            expect(vector.terms(term)).toEqual(all.filter((candidate) => candidate.startsWith(term)));
          }
        }
      }
    });
  });

  test("tells what a field records, and which fields a document lacks", () => {
    const random = new Random(SEED);
    const document = open(write([random.list(8, 8, (flags) => randomField(random, flags, flags, 1, 1))])).document(0);
    for (const flags of document.fieldNumbers) {
      const { hasPositions, hasOffsets, hasPayloads } = document.field(flags) as FieldVector;
      expect(Number(hasPositions) + 2 * Number(hasOffsets) + 4 * Number(hasPayloads)).toBe(flags);
    }
    expect(document.fieldNumbers).toHaveLength(8);
    expect(document.field(8)).toBeUndefined();
  });

  test("documents, fields and results stay valid while others are read", () => {
    const random = new Random(SEED);
    const documents = random.list(60, 60, () => [randomField(random, 0, 7, 60, 25), randomField(random, 1, 3, 5, 25)]);
    const reader = open(write(documents));
    const held = documents.map((_, doc) => reader.document(doc));
    const results = random.list(500, 500, () => {
      const [doc, field] = [random.int(0, 59), random.int(0, 1)];
      const term = random.pick(documents[doc][field].terms);
      return { term, found: held[doc].field(field)?.occurrences(term.term) };
    });
    for (const { term, found } of results) expect(Array.from(found?.ends ?? [])).toEqual(term.ends);
    expect(JSON.stringify(held.map(vectorsToJson))).toBe(JSON.stringify(documents));
  });

  test("opening reads metadata, and a term of a loaded large document reads only its blocks", () => {
    const random = new Random(SEED);
    const large = [randomField(random, 0, 7, 3000, 100)];
    const documents = [...randomDocuments(random, 3), large, ...randomDocuments(random, 3)];
    const files = write(documents);
    expect(files.data.length).toBeGreaterThan(3 * WINDOW_LENGTH);
    const { reader, bytesRead } = counted(files);
    expect(bytesRead.total).toBeLessThan(2000);
    expect(JSON.stringify(readAll(reader))).toBe(JSON.stringify(documents));

    bytesRead.total = 0;
    const { term, starts } = large[0].terms[1000];
    expect(Array.from(fieldOf(reader, 3, 0).occurrences(term)?.starts ?? [])).toEqual(starts);
    expect(bytesRead.total).toBeLessThan(5000);
  });

  test("a read that fails leaves the reader usable", () => {
    const documents = randomDocuments(new Random(SEED), 100);
    const sources = mapFiles(write(documents), (bytes, name) => memorySource(name, bytes));
    const { read } = sources.data;
    const reader = new TermVectorsReader(sources);
    const first = reader.document(0);
    sources.data.read = (_offset, _length, target) => {
      target.fill(0xff);
      throw new Error("unplugged");
    };
    expect(() => reader.document(99)).toThrow("unplugged");
    sources.data.read = read;
    expect(vectorsToJson(first)).toEqual(documents[0]);
    expect(readAll(reader)).toEqual(documents);
  });
});

describe("misuse", () => {
  const good = [{ field: 0, terms: [{ term: "a", freq: 1, positions: [0] }] }];
  const withTerms = (...terms: unknown[]) => [...good, { field: 1, terms }];

  test.each([
    ["no array", null],
    ["a missing field", [null]],
    ["a negative field", [{ field: -1, terms: [] }]],
    ["a repeated field", [...good, ...good]],
    ["a term that is no string", withTerms({ term: 5, freq: 1 })],
    ["a repeated term", withTerms({ term: "a", freq: 1 }, { term: "a", freq: 2 })],
    ["no frequency", withTerms({ term: "a", freq: 0 })],
    ["too few positions", withTerms({ term: "a", freq: 2, positions: [1] })],
    ["a fractional position", withTerms({ term: "a", freq: 1, positions: [0.5] })],
    ["an offset past 31 bits", withTerms({ term: "a", freq: 1, starts: [0], ends: [2 ** 31] })],
    ["starts without ends", withTerms({ term: "a", freq: 1, starts: [0] })],
    ["a payload that is not bytes", withTerms({ term: "a", freq: 1, payloads: ["ff"] })],
    ["terms with different lists", withTerms({ term: "a", freq: 1 }, { term: "b", freq: 1, positions: [1] })],
  ])("addDocument refuses %s, and the writer goes on", (_, bad) => {
    const files = writeWith((writer) => {
      expect(codeOf(() => writer.addDocument(bad as FieldInput[]))).toBe("INVALID_ARGUMENT");
      writer.addDocument(toInput(good));
    });
    expect(files).toEqual(write([good]));
  });

  const letters = Buffer.from("ab");
  const steps: Record<string, (writer: TermVectorsWriter) => void> = {
    field: (writer) => writer.startField(0, 0),
    badFlags: (writer) => writer.startField(0, 8),
    a: (writer) => writer.addTerm(letters, 0, 1),
    b: (writer) => writer.addTerm(letters, 1, 2),
    occurrence: (writer) => writer.addOccurrence(0, 0, 0),
    document: (writer) => writer.finishDocument(),
    finish: (writer) => writer.finish(),
  };

  test.each([
    "badFlags",
    "a",
    "field b occurrence a",
    "field a occurrence a",
    "field a b",
    "field a document",
    "field occurrence document",
    "field finish",
    "finish document",
    "finish finish",
  ])("streaming refuses the last step of: %s", (script) => {
    const names = script.split(" ");
    let done = 0;
    const run = (writer: TermVectorsWriter) => {
      for (; done < names.length; done++) steps[names[done]](writer);
    };
    expect(codeOf(() => writeWith(run))).toBe("INVALID_ARGUMENT");
    expect(done).toBe(names.length - 1);
  });

  test("a term over the limit, a short segment id and a missing document are refused", () => {
    const term = "x".repeat(LIMITS.termBytes + 1);
    expect(codeOf(() => write([[{ field: 0, terms: [{ term, freq: 1 }] }]]))).toBe("LIMIT_EXCEEDED");
    expect(codeOf(() => write([], new Uint8Array(4)))).toBe("INVALID_ARGUMENT");
    const reader = open(write([good]));
    for (const doc of [-1, 0.5, 1, Number.NaN]) expect(codeOf(() => reader.document(doc))).toBe("INVALID_ARGUMENT");
  });
});
