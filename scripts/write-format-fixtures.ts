// Writes the indexes that hold later releases to the current format. It refuses to replace any.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import { type Index, type OpenOptions, openIndex } from "../packages/limn/src/index.ts";
import { fill, LANGUAGE, PAGES, PAGES_SCHEMA, SCHEMA } from "../packages/limn/test/format-sample.ts";

const FIXTURES = join(import.meta.dirname, "../packages/limn/test/fixtures");

/** The copy is taken before `close`, which would move the small segments out of the catalog. */
async function writeFixture(prefix: string, options: OpenOptions, write: (index: Index) => unknown): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "limn-"));
  const index = openIndex(scratch, options);
  try {
    await write(index);
    const target = join(FIXTURES, `${prefix}format-${index.stats().formatVersion}`);
    mkdirSync(target);
    const filter = (path: string): boolean => !/(\.lock|-shm)$/.test(path);
    cpSync(scratch, target, { recursive: true, filter });
    const catalog = new Database(join(target, "catalog.db"));
    catalog.pragma("journal_mode = DELETE");
    catalog.close();
    process.stdout.write(`Wrote ${target}\n`);
  } finally {
    index.close();
    rmSync(scratch, { recursive: true });
  }
}

await writeFixture("", { schema: SCHEMA }, fill);
await writeFixture("pages-", { schema: PAGES_SCHEMA, language: "fr" }, async (index) => {
  for (const page of PAGES) index.put(page);
  await index.reindex({ language: LANGUAGE, threads: 0 });
});
