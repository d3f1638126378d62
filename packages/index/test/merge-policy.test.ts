// The policy at sizes that no test could write, on segments that are only numbers.
import { expect, test } from "vitest";
import { chooseMerges } from "../src/merge/merge-scheduler.ts";

const MB = 1024 ** 2;
const sized = (megabytes: number[]) => megabytes.map((size) => ({ bytes: size * MB, liveShare: 1, isTaken: false }));
const sum = (sizes: number[]) => sizes.reduce((total, size) => total + size, 0);

test.each([4, 33, 60, 300, 700])("50 GB in flushes of %i MB ends in few segments, rewritten few times", (flush) => {
  const sizes: number[] = [];
  let rewritten = 0;
  for (let total = 0; total < 50_000; total += flush) {
    sizes.push(flush);
    for (let [merge] = chooseMerges(sized(sizes)); merge; [merge] = chooseMerges(sized(sizes))) {
      const merged = sum(sizes.slice(...merge));
      sizes.splice(merge[0], merge[1] - merge[0], merged);
      rewritten += merged;
    }
  }
  expect(Math.max(...sizes)).toBeLessThanOrEqual(2048);
  expect(sizes.filter((size) => size <= 1024).length).toBeLessThan(3 * 8);
  expect(rewritten / sum(sizes)).toBeLessThanOrEqual(Math.ceil(Math.log(2048 / flush) / Math.log(8)));
});

test("a large segment is not rewritten to take in small neighbours, which join each other", () => {
  expect(chooseMerges(sized([1900, 1, 1, 1, 2048]))).toEqual([[1, 4]]);
  expect(chooseMerges(sized([1900, 3, 2048]))).toEqual([]);
});
