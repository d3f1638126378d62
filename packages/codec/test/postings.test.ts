import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds, SEED } from "../../../test/support/random.ts";
import {
  ByteWriter,
  memorySource,
  PositionsReader,
  PositionsWriter,
  PostingsBlock,
  writePostingsBlock,
} from "../src/index.ts";
import { plainKernels, simdKernels } from "../src/kernels/kernels.ts";

const settings = { seed: SEED, numRuns: rounds(300) };

/** Mostly small values with a few outliers, which is what makes patches. */
const skewed = (widest) =>
  fc
    .tuple(fc.integer({ min: 0, max: widest }), fc.integer({ min: 0, max: widest }))
    .map(([usual, rare]) => fc.oneof({ weight: 30, arbitrary: fc.nat(2 ** usual - 1) }, fc.nat(2 ** rare - 1)));
const listOf = (widest, minLength, maxLength) =>
  skewed(widest).chain((value) => fc.array(value, { minLength, maxLength, size: "max" }));
const sums = (values, base, step) =>
  values.map((_, index) => base + values.slice(0, index + 1).reduce((sum, value) => sum + value + step, 0));

function blockOf(gaps, freqs, previousDoc = -1) {
  const out = new ByteWriter();
  writePostingsBlock(out, Int32Array.from(gaps), Int32Array.from(freqs), gaps.length, previousDoc);
  return memorySource("block", out.written());
}

describe("a block of postings", () => {
  const blocks = fc
    .integer({ min: 1, max: 128 })
    .chain((count) => fc.tuple(listOf(22, count, count), listOf(30, count, count)));

  test("keeps its frequencies when the read of another fails halfway", () => {
    const [block, source] = [new PostingsBlock(), blockOf([5, 1], [9, 3])];
    block.load(source, 0, source.length, 2, -1);
    const read = (_offset, length, target) => {
      target.fill(0, 0, length / 2);
      throw new Error("the second page is unreadable");
    };
    expect(() => new PostingsBlock().load({ name: "other", length: 64, read }, 0, 64, 40, -1)).toThrow("unreadable");
    expect([...block.freqs().subarray(0, 2)]).toEqual([10, 4]);
  });

  test("reads back, even if another is decoded before its frequencies are", () => {
    const [block, other] = [new PostingsBlock(), new PostingsBlock()];
    const distraction = blockOf([5], [9]);
    const property = fc.property(
      blocks,
      fc.integer({ min: -1, max: 1e6 }),
      fc.boolean(),
      ([gaps, freqs], base, interrupt) => {
        const source = blockOf(gaps, freqs, base);
        block.load(source, 0, source.length, gaps.length, base);
        if (interrupt) other.load(distraction, 0, distraction.length, 1, -1);
        expect([...block.docs.subarray(0, gaps.length)]).toEqual(sums(gaps, base, 1));
        expect([...block.freqs().subarray(0, gaps.length)]).toEqual(freqs.map((freq) => freq + 1));
      },
    );
    fc.assert(property, settings);
  });

  test("finds and marks the same documents as bits and as a list", () => {
    const dense = fc.integer({ min: 20, max: 128 }).chain((n) => fc.tuple(listOf(7, n, n), listOf(12, n, n)));
    const steps = fc.array(fc.integer({ min: -3, max: 70 }), { minLength: 30 });
    const forms = new Set();
    const property = fc.property(dense, fc.integer({ min: -1, max: 200 }), steps, ([gaps, freqs], base, strides) => {
      const [block, source, docs] = [new PostingsBlock(), blockOf(gaps, freqs, base), sums(gaps, base, 1)];
      const header = new Uint8Array(1);
      source.read(0, 1, header, 0);
      forms.add(header[0] === 31);
      block.load(source, 0, source.length, gaps.length, base);
      expect(block.lastDoc).toBe(docs.at(-1));
      let [target, index] = [base - 10, 0];
      for (const stride of strides) {
        target = Math.min(target + stride, block.lastDoc);
        while (docs[index] < target) index++;
        expect([block.advance(target), block.index, block.freqAt(index)]).toEqual([
          docs[index],
          index,
          freqs[index] + 1,
        ]);
      }
      const wanted = Int32Array.from({ length: block.lastDoc - base }, (_, at) => base + 1 + at);
      const [places, indexes] = [new Int32Array(129), new Int32Array(129)];
      expect(block.locate(wanted, 0, wanted.length, places, indexes)).toBe(docs.length);
      expect(docs.map((_, at) => [wanted[places[at]], indexes[at]])).toEqual(docs.map((doc, at) => [doc, at]));
      const [marked, expected] = [new Int32Array(600), new Int32Array(600)];
      block.markIn(marked);
      for (const doc of docs) expected[doc >>> 5] |= 1 << doc;
      expect(marked.join()).toBe(expected.join());
    });
    fc.assert(property, settings);
    expect(forms.size).toBe(2);
  });

  test("is not widened by one outlier", () => {
    const zeros = new Array(128).fill(0);
    expect(blockOf(new Array(128).fill(15), zeros.with(70, 200)).length).toBe(1 + 64 + 3);
  });

  test("of the wrong length is corruption", () => {
    const source = blockOf([1, 200, 3], [0, 0, 7]);
    expect(() => new PostingsBlock().load(source, 0, source.length - 1, 3, -1)).toThrow(/wrong length/);
  });
});

test("a run of positions gives any of its documents, in order", () => {
  const documents = fc.array(fc.tuple(listOf(21, 1, 400), fc.boolean()), { minLength: 1, maxLength: 40, size: "max" });
  const property = fc.property(documents, (docs) => {
    const out = new ByteWriter();
    const writer = new PositionsWriter(out);
    const lists = docs.map(([gaps]) => Int32Array.from(sums(gaps, 0, 0)));
    for (const list of lists) writer.add(list, 0, list.length);
    writer.finishRun();
    const end = out.length;
    out.append(new Uint8Array(40).fill(0xff));

    const reader = new PositionsReader();
    reader.open(memorySource("positions", out.written()), 0, end);
    let ordinal = 0;
    for (const [index, list] of lists.entries()) {
      if (docs[index][1]) {
        const read = new Int32Array(list.length);
        reader.read(ordinal, list.length, read);
        expect(read.join()).toBe(list.join());
      }
      ordinal += list.length;
    }
  });
  fc.assert(property, { seed: SEED, numRuns: rounds(60) });
});

describe("each SIMD kernel agrees with its plain twin", () => {
  const VALUES = 2048;
  const simd = simdKernels();
  const plainMemory = new ArrayBuffer(4096);
  const twins = [simd, { ...plainKernels(plainMemory), memory: plainMemory }];
  const counts = fc.integer({ min: 1, max: 128 });
  const expectAgreement = (count, run) => {
    const [fast, plain] = twins.map((kernels) => {
      run(kernels);
      return [...new Int32Array(kernels.memory, VALUES, count)];
    });
    expect(fast).toEqual(plain);
  };

  test.each([...Array(25).keys(), 32])("unpack at width %i", (width) => {
    const property = fc.property(
      fc.uint8Array({ minLength: 540, maxLength: 540 }),
      fc.nat(16),
      counts,
      (bytes, start, count) =>
        expectAgreement(count, (kernels) => {
          new Uint8Array(kernels.memory).set(bytes);
          kernels.unpack(start, width, count, start % 2, VALUES);
        }),
    );
    fc.assert(property, { seed: SEED, numRuns: rounds(20) });
  });

  test("prefixSum", () => {
    const property = fc.property(
      fc.int32Array({ minLength: 128, maxLength: 128 }),
      counts,
      fc.integer(),
      (gaps, count, base) =>
        expectAgreement(count, (kernels) => {
          new Int32Array(kernels.memory, VALUES).set(gaps);
          kernels.prefixSum(VALUES, count, base);
        }),
    );
    fc.assert(property, settings);
  });
});
