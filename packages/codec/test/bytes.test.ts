import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  ByteReader,
  compareBytes,
  compareTerms,
  compress,
  decompress,
  FramedWriter,
  memorySource,
  readFooter,
  readHeader,
  readUtf8,
  verifyChecksum,
  writeUtf8,
} from "../src/index.ts";
import { bytesOf, forAll, readerOf, unsigned } from "./property-support.ts";
import { codeOf, SEGMENT_ID } from "./vector-support.ts";

describe("numbers", () => {
  const kinds = {
    byte: unsigned(8),
    vint: unsigned(32),
    vlong: unsigned(53),
    int32: fc.integer(),
    int64: fc.maxSafeInteger(),
    float32: fc.float(),
    float64: fc.double(),
  };

  test.each(Object.keys(kinds) as (keyof typeof kinds)[])("%s reads back", (kind) => {
    forAll(100, fc.array(kinds[kind]), (values) => {
      const input = readerOf((out) => {
        for (const value of values) out[kind](value);
      });
      expect(values.map(() => input[kind]())).toEqual(values);
      expect(codeOf(() => input[kind]())).toBe("CORRUPT_INDEX");
    });
  });

  test("a vint has seven bits a byte, low group first", () => {
    expect([...bytesOf((out) => out.vint(300))]).toEqual([0xac, 0x02]);
    expect([...bytesOf((out) => out.vlong(2 ** 35))]).toEqual([0x80, 0x80, 0x80, 0x80, 0x80, 0x01]);
  });

  test("a number that is too large is corruption", () => {
    expect(codeOf(() => readerOf((out) => out.vlong(2 ** 32)).vint())).toBe("CORRUPT_INDEX");
    for (const kind of ["vint", "vlong", "int64"] as const) {
      expect(codeOf(() => ByteReader.of("test", new Uint8Array(20).fill(0x8f))[kind]())).toBe("CORRUPT_INDEX");
    }
  });
});

describe("UTF-8", () => {
  const unit = fc.constantFrom("a", "b", "\0", "é", "\ufeff", "\uffff", "語", "😀", "𝒳");
  const text = fc.oneof(fc.string({ maxLength: 40 }), fc.string({ unit }), fc.string({ unit: "binary" }));

  test("is written as Node writes it, and reads back", () => {
    forAll(300, text, (value) => {
      const bytes = bytesOf((out) => writeUtf8(out, value));
      expect([...bytes]).toEqual([...Buffer.from(value)]);
      expect(readUtf8(bytes, 0, bytes.length)).toBe(value);
    });
  });

  test("a lone surrogate becomes the replacement character", () => {
    expect([...bytesOf((out) => writeUtf8(out, "a\ud800"))]).toEqual([...Buffer.from("a\ufffd")]);
  });

  test("strings and bytes sort in the order of the bytes", () => {
    forAll(500, fc.tuple(text, text), ([left, right]) => {
      const [a, b] = [Buffer.from(left), Buffer.from(right)];
      expect(Math.sign(compareTerms(left, right))).toBe(Buffer.compare(a, b));
      expect(Math.sign(compareBytes(a, 0, a.length, b, 0, b.length))).toBe(Buffer.compare(a, b));
    });
  });
});

describe("LZ4", () => {
  test("reads back, however well it compresses", () => {
    forAll(100, fc.tuple(fc.uint8Array(), fc.integer({ min: 1, max: 20_000 })), ([piece, times]) => {
      const plain = Buffer.concat(new Array(times).fill(piece));
      expect(decompress("test", compress(plain)).equals(plain)).toBe(true);
    });
  });

  test("an impossible size, a wrong size and a cut block are corruption", () => {
    const block = compress(Buffer.from("to be or not to be, to be or not to be"));
    const sized = (size: number) => Buffer.concat([new Uint8Array(Uint32Array.of(size).buffer), block.subarray(4)]);
    for (const damaged of [sized(2 ** 32 - 1), sized(37), sized(39), block.subarray(0, -1), block.subarray(0, 3)]) {
      expect(codeOf(() => decompress("test", damaged))).toBe("CORRUPT_INDEX");
    }
  });
});

describe("framing", () => {
  const format = { codec: "Example", version: 3 };
  const frame = (records: Uint8Array[]) =>
    bytesOf((file) => {
      const writer = new FramedWriter({ write: (bytes) => file.append(bytes) }, format, SEGMENT_ID);
      for (const record of records) {
        writer.out.append(record);
        writer.drain();
      }
      writer.finish();
    });

  test("surrounds the content, across flushes", () => {
    const record = fc.tuple(fc.nat(200_000), fc.nat(255)).map(([length, byte]) => Buffer.alloc(length, byte));
    forAll(30, fc.array(record, { maxLength: 6 }), (records) => {
      const bytes = frame(records);
      const source = memorySource("test", bytes);
      const header = readHeader(source, format, SEGMENT_ID);
      verifyChecksum(source);
      expect(Buffer.concat(records).equals(bytes.subarray(header.length, -16))).toBe(true);
    });
  });

  test("finds every flipped bit and every truncation", () => {
    const bytes = frame([Buffer.from("content")]);
    for (let bit = 0; bit < bytes.length * 8; bit++) {
      const damaged = bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7)));
      expect(codeOf(() => verifyChecksum(memorySource("test", damaged)))).toBe("CORRUPT_INDEX");
      expect(codeOf(() => readFooter(memorySource("test", bytes.subarray(0, bit >> 3))))).toBe("CORRUPT_INDEX");
    }
  });

  test("refuses another kind of file, another segment and another version", () => {
    const source = memorySource("test", frame([]));
    expect(codeOf(() => readHeader(source, { ...format, codec: "Other" }))).toBe("CORRUPT_INDEX");
    expect(codeOf(() => readHeader(source, format, new Uint8Array(16)))).toBe("CORRUPT_INDEX");
    expect(codeOf(() => readHeader(source, { ...format, version: 2 }))).toBe("UNSUPPORTED_VERSION");
  });
});
