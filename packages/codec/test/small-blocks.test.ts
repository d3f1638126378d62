import { LimnError } from "@limn/base";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compress, decompress, decompressShared } from "../src/index.ts";
import { forAll } from "./property-support.ts";

/** Runs of every period, so that matches overlap their own output, and long enough to need extra length bytes. */
const run = fc
  .tuple(fc.uint8Array({ minLength: 1, maxLength: 600, size: "max" }), fc.nat(40), fc.nat(600))
  .map(([bytes, period, length]) => (period === 0 ? bytes : Buffer.alloc(length, bytes.subarray(0, period))));
const plains = fc.array(run, { maxLength: 12 }).map((runs) => Buffer.concat([...runs, ...runs.slice(0, 2)]));

function outcome(decode: typeof decompress, block: Uint8Array): string {
  try {
    return decode("test", block).toString("hex");
  } catch (error) {
    if (error instanceof LimnError) return error.code;
    throw error;
  }
}

test("the LZ4 kernel reads what lz4-napi writes", () => {
  forAll(300, plains, (plain) => expect(decompressShared("test", compress(plain)).equals(plain)).toBe(true));
});

test.each([59_999, 60_000, 60_001, 300_000])("a block of %i bytes reads back, packed tightly or not at all", (size) => {
  const noise = Buffer.from(fc.sample(fc.nat(255), { numRuns: size, seed: 1, unbiased: true }));
  for (const plain of [noise, Buffer.alloc(size, "abc")]) {
    expect(decompressShared("test", compress(plain)).equals(plain)).toBe(true);
  }
});

test("the kernel and lz4-napi agree on a damaged block", () => {
  forAll(600, fc.tuple(plains, fc.nat(), fc.nat(255), fc.boolean()), ([plain, place, value, isCut]) => {
    const whole = Buffer.from(compress(plain));
    const block = isCut ? whole.subarray(0, place % whole.length) : whole;
    if (!isCut) block[place % block.length] = value;
    expect(outcome(decompressShared, block)).toBe(outcome(decompress, block));
  });
});
