import fc from "fast-check";
import { rounds, SEED } from "../../../test/support/random.ts";
import { ByteReader, ByteWriter } from "../src/index.ts";

export function forAll<T>(runs: number, values: fc.Arbitrary<T>, check: (value: T) => void): void {
  fc.assert(
    fc.property(values, (value) => void check(value)),
    { seed: SEED, numRuns: rounds(runs) },
  );
}

/** Unsigned integers of up to `bits` bits. */
export function unsigned(bits: number): fc.Arbitrary<number> {
  return fc.bigInt(0n, 2n ** BigInt(bits) - 1n).map(Number);
}

export function bytesOf(write: (out: ByteWriter) => void): Uint8Array {
  const out = new ByteWriter(0);
  write(out);
  return out.written();
}

export function readerOf(write: (out: ByteWriter) => void): ByteReader {
  return ByteReader.of("test", bytesOf(write));
}
