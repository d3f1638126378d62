import { existsSync, readdirSync, readFileSync, readlinkSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Index, type OpenOptions, openIndex } from "@limn/limn";
import Database from "better-sqlite3";
import { expect } from "vitest";

const FILES_PER_SEGMENT = 7;

export const coded = (code: string, message = /./) =>
  expect.objectContaining({ name: "LimnError", code, message: expect.stringMatching(message) });

export function withIndex<Result>(folder: string, options: OpenOptions, use: (index: Index) => Result): Result {
  const index = openIndex(folder, options);
  try {
    return use(index);
  } finally {
    index.close();
  }
}

export function withCatalog<Result>(folder: string, use: (catalog: Database.Database) => Result): Result {
  const catalog = new Database(join(folder, "catalog.db"));
  try {
    return use(catalog);
  } finally {
    catalog.close();
  }
}

/** The files in `folder` that this process has open. Only Linux tells. */
export function openHandles(folder: string): string[] {
  if (!existsSync("/proc/self/fd")) return [];
  const real = realpathSync(folder);
  return readdirSync("/proc/self/fd").flatMap((handle) => {
    try {
      return [readlinkSync(`/proc/self/fd/${handle}`)].filter((path) => path.startsWith(real));
    } catch {
      // The listing's own handle is gone by now.
      return [];
    }
  });
}

export const segmentFiles = (folder: string) =>
  readdirSync(folder).filter((name) => /^[0-9a-f]{8}_\d+\./.test(name) && !FOREIGN_FILES.includes(name));

/** Some look much like Limn's own: one is a segment file of another index. */
const FOREIGN_FILES = ["notes.txt", "catalog.db.bak", "_0.tvd", "0badf00d_1.terms"];

export function addForeignFiles(folder: string): void {
  for (const name of FOREIGN_FILES) writeFileSync(join(folder, name), name);
}

export function expectForeignFiles(folder: string): void {
  expect(FOREIGN_FILES.map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(FOREIGN_FILES);
}

/** Of a closed index: no file, stored document or handle is left that it does not need. */
export function expectTidy(folder: string): void {
  const { segments, documents, deletedDocuments } = withIndex(folder, { readonly: true }, (index) => index.stats());
  const known = [...segmentFiles(folder), ...FOREIGN_FILES];
  expect(readdirSync(folder).filter((name) => !known.includes(name))).toEqual(["catalog.db", "write.lock"]);
  expect(segmentFiles(folder).length, "segment files").toBe(segments * FILES_PER_SEGMENT);
  withCatalog(folder, (catalog) => {
    const value = (sql: string) => catalog.prepare(sql).pluck().get();
    expect(value("SELECT total(count) FROM blocks"), "stored").toBeLessThanOrEqual(documents + deletedDocuments);
    expect(value("SELECT count(*) FROM segments"), "rows of segments").toBe(segments);
    const inNoBlock = "NOT EXISTS (SELECT 1 FROM blocks WHERE key >> 14 BETWEEN first AND last)";
    expect(value(`SELECT count(*) FROM pieces WHERE ${inNoBlock}`), "pieces of no document").toBe(0);
  });
  expect(openHandles(folder), "handles left open").toEqual([]);
}
