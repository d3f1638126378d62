import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random, SEED } from "../../../test/support/random.ts";
import { ByteReader, ByteWriter, memorySource } from "../src/index.ts";
import { BlocksReader, writeBlocks } from "../src/packed/blocks.ts";
import { IntList } from "../src/packed/int-list.ts";
import {
  directLength,
  directWidth,
  isDirectWidth,
  MonotonicReader,
  readDirect,
  writeDirect,
  writeMonotonic,
} from "../src/packed/monotonic.ts";
import { pack, unpack } from "../src/packed/packed.ts";
import { SourceWindow, WINDOW_LENGTH } from "../src/packed/source-window.ts";
import { bytesOf, forAll, readerOf, unsigned } from "./property-support.ts";
import { codeOf } from "./vector-support.ts";

const WIDTHS = [1, 2, 4, 8, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64];

const binary = (value: number, bits: number) => value.toString(2).padStart(bits, "0");
const listOf = (values: fc.Arbitrary<number>, maxLength: number) => fc.array(values, { maxLength, size: "max" });

describe("packed", () => {
  test.each(Array.from({ length: 32 }, (_, index) => index + 1))("%i bits, high bit first", (bits) => {
    forAll(10, fc.tuple(listOf(unsigned(bits), 70), fc.nat()), ([values, cut]) => {
      const bytes = bytesOf((out) => pack(out, Int32Array.from(values), 0, values.length, bits, 0));
      const expected = values.map((value) => binary(value, bits)).join("");
      expect([...bytes].map((byte) => binary(byte, 8)).join("")).toBe(expected.padEnd((expected.length + 7) & ~7, "0"));

      const first = cut % (values.length + 1);
      const rest = new Int32Array(values.length - first);
      unpack(ByteReader.of("test", bytes).view, 0, first * bits, bits, 0, rest, 0, rest.length);
      expect(rest).toEqual(Int32Array.from(values.slice(first)));
    });
  });
});

describe("direct", () => {
  test.each(WIDTHS)("%i bits, low bit first", (width) => {
    forAll(20, listOf(unsigned(Math.min(width, 53)), 40), (values) => {
      const input = readerOf((out) => writeDirect(out, values, values.length, width));
      const bits = [...input.take(input.remaining)].map((byte) => binary(byte, 8)).reverse();
      const expected = values.map((value) => binary(value, width)).reverse();
      expect(BigInt(`0b0${bits.join("")}`)).toBe(BigInt(`0b0${expected.join("")}`));
      expect(input.end).toBe(directLength(values.length, width));
      expect(values.map((_, index) => readDirect(input.view, 0, width, index))).toEqual(values);
    });
  });

  test("the width is the least that fits", () => {
    for (let bits = 1; bits <= 53; bits++) {
      const width = WIDTHS.find((candidate) => candidate >= bits);
      expect([directWidth(2 ** (bits - 1)), directWidth(2 ** bits - 1)]).toEqual([width, width]);
    }
    expect(directWidth(0)).toBe(1);
    expect(Array.from({ length: 256 }, (_, width) => width).filter(isDirectWidth)).toEqual(WIDTHS);
  });

  test("the last value is padded to a word", () => {
    expect(WIDTHS.map((width) => directLength(8, width) - width)).toEqual([0, 0, 0, 0, 1, 0, 2, 1, 1, 0, 3, 2, 1, 0]);
  });
});

describe("blocks", () => {
  function encode(values: number[]): Uint8Array {
    const list = new IntList();
    for (const value of values) list.push(value);
    return bytesOf((out) => writeBlocks(out, list));
  }

  function locate(bytes: Uint8Array, count: number) {
    const window = new SourceWindow(memorySource("test", bytes));
    window.open(0, bytes.length);
    const blocks = new BlocksReader(window);
    blocks.locate(count);
    return { blocks, window };
  }

  function checkRoundTrip(values: number[], first: number, count: number): void {
    const { blocks, window } = locate(encode(values), values.length);
    expect(window.remaining).toBe(0);
    const part = new Int32Array(count);
    blocks.read(first, count, part);
    expect(part.join()).toBe(values.slice(first, first + count).join());
    const sums = [0];
    for (const value of values) sums.push((sums[sums.length - 1] + value + 1) | 0);
    expect(blocks.readSums(new IntList(), 1).subarray(0, sums.length).join()).toBe(sums.join());
    expect(window.remaining).toBe(0);
  }

  test("any range reads back, as values and as sums", () => {
    const values = fc
      .tuple(fc.nat(32), fc.oneof(fc.constant(0), fc.integer()))
      .chain(([bits, base]) => listOf(unsigned(bits), 200).map((list) => list.map((value) => (value + base) | 0)));
    forAll(400, fc.tuple(values, fc.nat(), fc.nat()), ([list, from, length]) => {
      const first = from % (list.length + 1);
      checkRoundTrip(list, first, length % (list.length - first + 1));
    });
  });

  test("the extremes of 32 bits read back", () => {
    for (const values of [[-(2 ** 31)], [2 ** 31 - 1], [-(2 ** 31), 2 ** 31 - 1], [1, 2 ** 31 - 1]]) {
      checkRoundTrip(values, 0, values.length);
    }
  });

  test("a run several windows long reads back", () => {
    const random = new Random(SEED);
    const values = random.list(200_000, 200_063, (index) => random.int(-5, 2 ** ((index >> 6) % 31)));
    expect(encode(values).length).toBeGreaterThan(2 * WINDOW_LENGTH);
    checkRoundTrip(values, 1000, 150_000);
  });

  test("a positive base is lowered as far as the bits allow", () => {
    expect([...encode([1, 3])]).toEqual([(2 << 1) | 1, 0b01_11_0000]);
    expect([...encode([10, 12])]).toEqual([2 << 1, 9 * 2 - 1, 0b01_11_0000]);
    expect([...encode([-1, -1])]).toEqual([0, 0]);
  });

  test("a count beyond the bytes, and a range beyond the count, are corruption", () => {
    const bytes = encode([1, 2, 3]);
    for (const count of [-1, 5, 65, 2 ** 40]) expect(codeOf(() => locate(bytes, count))).toBe("CORRUPT_INDEX");
    expect(codeOf(() => locate(bytes, 3).blocks.read(2, 2, new Int32Array(2)))).toBe("CORRUPT_INDEX");
  });
});

describe("monotonic", () => {
  test("values read back and are found, in blocks of any size", () => {
    const steps = fc.nat(44).chain((bits) => listOf(unsigned(bits), 100));
    forAll(200, fc.tuple(steps, fc.integer({ min: 2, max: 10 })), ([list, shift]) => {
      const values = [7];
      for (const step of list) values.push(values[values.length - 1] + step + 1);
      const data = new ByteWriter();
      data.vint(300);
      const meta = readerOf((out) => writeMonotonic(out, data, values, shift));
      const reader = new MonotonicReader(meta, memorySource("test", data.written()), 2, values.length, shift);
      expect(meta.remaining).toBe(0);
      expect(values.map((_, index) => reader.get(index))).toEqual(values);
      expect(values.map((value) => reader.floorIndex(value))).toEqual(values.map((_, index) => index));
      expect(values.slice(1).map((value) => reader.floorIndex(value - 1))).toEqual(list.map((_, index) => index));
    });
  });
});
