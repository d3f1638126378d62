// Files of several gigabytes are too slow to write here, so the writers are given files that claim to be.
import { FramedWriter } from "@limn/codec";
import { expect, test } from "vitest";
import { refusalOf } from "../../../test/support/refusal.ts";
import { writeColumn } from "../src/columns/column.ts";
import { IdsWriter } from "../src/columns/ids.ts";
import { DictionaryWriter } from "../src/dictionary/dictionary-writer.ts";
import { emptyTermInfo } from "../src/dictionary/layout.ts";
import { PostingsWriter } from "../src/postings/postings-writer.ts";
import { writeSegment } from "../src/segment/segment-writer.ts";
import { runAtOnce } from "../src/steps.ts";

function file() {
  const writer = new FramedWriter({ write() {} }, { codec: "Test", version: 1 }, new Uint8Array(16));
  let skipped = 0;
  Object.defineProperty(writer, "offset", { get: () => skipped + writer.out.length });
  return Object.assign(writer, { skip: (bytes: number) => (skipped += bytes) });
}

const ONE = Int32Array.of(1);
const WRITERS = {
  terms(bytes: number) {
    const terms = file();
    const writer = new DictionaryWriter(terms);
    writer.add(Uint8Array.of(97), 0, 1, emptyTermInfo());
    terms.skip(bytes);
    writer.finishField();
  },
  ids(bytes: number) {
    const columns = file();
    const writer = new IdsWriter(columns);
    columns.skip(bytes);
    writer.finishTexts();
  },
  ...Object.fromEntries(
    ["postings", "positions"].map((part, index) => [
      part,
      (bytes: number) => {
        const files = [file(), file()] as const;
        const writer = new PostingsWriter(...files);
        writer.add(0, ONE, 0, 1);
        files[index].skip(bytes);
        writer.add(1, ONE, 0, 1);
        writer.finishTerm();
      },
    ]),
  ),
};

test.each(Object.entries(WRITERS))("%s are refused where an offset would wrap", (part, write) => {
  expect(refusalOf(() => write(2 ** 31 - 100))).toBeUndefined();
  expect(refusalOf(() => write(2 ** 31))).toMatch(new RegExp(`^LIMIT_EXCEEDED.*${part}`));
});

test("so are more values in a column, or documents in a segment, than can be numbered", () => {
  const values = Object.assign([1], { every: () => true });
  values.length = 2 ** 30;
  values[2 ** 30 - 1] = 2;
  expect(refusalOf(() => runAtOnce(writeColumn(file(), 2, () => () => values)))).toMatch(/^LIMIT_EXCEEDED.*values/);
  const segment = writeSegment({ name: "a_0", directory: undefined }, 2 ** 30, undefined as never);
  expect(refusalOf(() => runAtOnce(segment))).toMatch(/^LIMIT_EXCEEDED.*documents/);
});
