import { crc32 } from "node:zlib";
import { LimnError } from "@limn/base";
import { expect, test } from "vitest";
import { Random, rounds, SEED } from "../../../test/support/random.ts";
import type { FieldVector } from "../src/index.ts";
import { chunksOf, codeOf, type Files, merge, open, randomDocuments, randomField, write } from "./vector-support.ts";

const NAMES = ["data", "index", "meta"] as const;
const REFUSALS = ["CORRUPT_INDEX", "UNSUPPORTED_VERSION"];

/** Changes a few bytes, mostly near `starts`, then makes the checksum fit, so that the decoders meet the damage. */
function damage(random: Random, original: Uint8Array, starts: number[]): Uint8Array {
  const bytes = Buffer.from(original);
  const end = bytes.length - 16;
  for (let edits = random.int(1, 3); edits > 0; edits--) {
    const at = Math.min(end - 1, random.pick(starts) + random.int(0, random.pick([8, 60, 300, 5000])));
    const stop = Math.min(end, at + random.int(1, 9));
    random.pick([
      () => bytes.fill(bytes[at] ^ (1 << random.int(0, 7)), at, at + 1),
      () => bytes.fill(random.int(0, 255), at, at + 1),
      () => bytes.fill(random.pick([0, 1, 0x7f, 0x80, 0xff]), at, stop),
      () => bytes.copyWithin(at, stop, end),
      () => bytes.set([0xff, 0xff, 0xff, 0xff, 0x07], at),
    ])();
  }
  bytes.writeUInt32BE(crc32(bytes.subarray(0, -8)), bytes.length - 4);
  return bytes;
}

/** Uses the files in every way, and returns how many of the uses were refused. Any other error is thrown. */
function exercise(files: Files, documents: number): number {
  let refused = 0;
  const attempt = (action: () => unknown) => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof LimnError && REFUSALS.includes(error.code))) throw error;
      refused++;
    }
  };
  attempt(() => {
    const reader = open(files);
    for (let doc = 0; doc < Math.min(documents, reader.documentCount); doc++) {
      attempt(() => {
        const document = reader.document(doc);
        for (const number of document.fieldNumbers) {
          const field = document.field(number) as FieldVector;
          attempt(() => ["", "a", "ce", "語"].map((term) => [field.occurrences(term), field.terms(term)]));
          field.entries();
        }
      });
    }
    attempt(() => reader.verify());
    attempt(() => merge([files]));
    merge([files, (doc) => doc % 3 > 0]);
  });
  return refused;
}

const SEGMENTS: Record<string, [runs: number, make: (random: Random) => Files]> = {
  "one document": [800, (random) => write([[randomField(random, 3, 7, 8, 3), randomField(random, 9, 2, 3, 3)]])],
  "one chunk": [500, (random) => write(randomDocuments(random, 8, 12))],
  "several chunks": [100, (random) => write(randomDocuments(random, 40, 80))],
  "a chunk of several windows": [8, (random) => write([[], [randomField(random, 0, 3, 3000, 60)]])],
};

test.each(Object.keys(SEGMENTS))("damage to %s gives a result or a coded refusal", (name) => {
  const [runs, make] = SEGMENTS[name];
  const files = make(new Random(SEED));
  const { documentCount } = open(files);
  const chunkStarts = chunksOf(files).map((chunk) => chunk.offset);
  expect(exercise(files, documentCount)).toBe(0);
  let refused = 0;
  for (let seed = SEED; seed < SEED + rounds(runs); seed++) {
    const random = new Random(seed);
    const file = random.chance(0.7) ? "data" : random.pick(NAMES);
    const starts = file === "data" ? chunkStarts : [53, 80, 110];
    try {
      refused += exercise({ ...files, [file]: damage(random, files[file], starts) }, documentCount);
    } catch (cause) {
      throw new Error(`Damage with seed ${seed} was not reported as corruption`, { cause });
    }
  }
  expect(refused).toBeGreaterThan(0);
});

test.each(NAMES)("every flipped bit and every truncation of the %s file is found", (name) => {
  const files = write([[randomField(new Random(SEED), 0, 7, 3, 2)], []]);
  const bytes = Uint8Array.from(files[name]);
  for (let bit = 0; bit < bytes.length * 8; bit++) {
    const flipped = bytes.with(bit >> 3, bytes[bit >> 3] ^ (1 << (bit & 7)));
    expect(REFUSALS).toContain(codeOf(() => open({ ...files, [name]: flipped }).verify()));
  }
  for (let length = 0; length < bytes.length; length++) {
    expect(codeOf(() => open({ ...files, [name]: bytes.subarray(0, length) }))).toBe("CORRUPT_INDEX");
  }
});

test("files of another kind or another segment are refused on opening, by name", () => {
  const files = write([[]]);
  const otherId = new Uint8Array(16);
  const other = write([[]], otherId);
  expect(() => open({ ...files, data: other.data })).toThrow("_0.tvd is damaged: it belongs to another segment");
  expect(() => open({ ...files, index: files.meta })).toThrow("_0.tvx is damaged");
  expect(() => open(files, otherId)).toThrow("_0.tvm is damaged: it belongs to another segment");
});
