import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { Random, SEED } from "../../../test/support/random.ts";
import { openTermVectorFiles, writeTermVectorFiles } from "../src/public.ts";
import { codeOf, open, randomDocuments, readAll, SEGMENT_ID, toInput, write } from "./vector-support.ts";

const documents = randomDocuments(new Random(SEED), 60);

function written(): string {
  const prefix = join(scratchFolder(), "_0");
  writeTermVectorFiles(prefix, documents.map(toInput), SEGMENT_ID);
  return prefix;
}

// First in its file, since a library stays loaded.
test("LZ4 is loaded only when there are terms to compress", () => {
  const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes("lz4-napi"));
  open(write([[]])).document(0);
  expect(isLoaded()).toBe(false);
  write(documents);
  expect(isLoaded()).toBe(true);
});

test("files on disk read back until they are closed", () => {
  const reader = openTermVectorFiles(written());
  reader.verify();
  expect(reader.segmentId).toEqual(SEGMENT_ID);
  expect(readAll(reader)).toEqual(documents);
  reader.close();
  reader.close();
  expect(codeOf(() => reader.document(0))).toBe("INDEX_CLOSED");
});

test("a missing file and a truncated file are named", () => {
  const prefix = written();
  expect(codeOf(() => openTermVectorFiles(`${prefix}.tvd`))).toBe("INDEX_NOT_FOUND");
  truncateSync(`${prefix}.tvd`, 100);
  expect(() => openTermVectorFiles(prefix)).toThrow(`${prefix}.tvd is damaged`);
});

test("an existing file is kept, and nothing is left beside it", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "_0.tvm"), "mine");
  expect(codeOf(() => writeTermVectorFiles(join(folder, "_0"), []))).toBe("INDEX_EXISTS");
  expect(readdirSync(folder)).toEqual(["_0.tvm"]);
  expect(readFileSync(join(folder, "_0.tvm"), "utf8")).toBe("mine");
});

test("a refused document or a missing folder leaves no files", () => {
  const folder = scratchFolder();
  expect(codeOf(() => writeTermVectorFiles(join(folder, "_0"), [[{ field: -1, terms: [] }]]))).toBe("INVALID_ARGUMENT");
  expect(codeOf(() => writeTermVectorFiles(join(folder, "absent", "_0"), []))).toBe("IO_ERROR");
  expect(readdirSync(folder)).toEqual([]);
});
