// Indexes this repository's own docs and source, and searches them.
// Usage: npm start [-- QUERY]
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import type { Index } from "limn-search";

// By its name tsx would find the source, whose threads cannot run. The build is also what users get.
const BUILD = new URL("../dist/limn.js", import.meta.url);
const { LimnError, openIndex }: typeof import("limn-search") = await import(BUILD.href);

const ROOT = join(import.meta.dirname, "..");
const TEXT_FILES = /^(\w+\.md|docs\/.+\.md|packages\/\w+\/src\/.+(?<!\.generated)\.ts)$/;
const SAMPLE_QUERIES = ['"term vectors" +offsets', "checksum AND damag*", "levenstein~1"];
const SCHEMA = { path: { type: "text", boost: 2 }, body: { type: "text", analyzer: "english" } } as const;

const inColour = process.stdout.isTTY && !process.env.NO_COLOR;
const marking = inColour ? ({ format: "ansi" } as const) : ({ format: "text", tags: { pre: "«", post: "»" } } as const);

function* documents(): Generator<{ id: string; path: string; body: string }> {
  const nested = ["docs", "packages"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((path) => join(folder, path)),
  );
  for (const path of [...readdirSync(ROOT), ...nested].sort()) {
    const id = path.replaceAll(sep, "/");
    if (TEXT_FILES.test(id)) yield { id, path: id.replaceAll(".", " "), body: readFileSync(join(ROOT, path), "utf8") };
  }
}

function printSearch(index: Index<typeof SCHEMA>, query: string): void {
  const highlight = { fields: ["body"], snippets: 2, fragmentSize: 90, ...marking };
  const { hits, total } = index.search(query, { limit: 4, select: [], exactTotal: true, highlight });
  console.log(`\n> ${query}\n${total} ${total === 1 ? "file matches" : "files match"}`);
  for (const [rank, { id, score, highlights }] of hits.entries()) {
    console.log(`${rank + 1}. ${id}  (score ${score.toFixed(2)})`);
    for (const { marked } of highlights.body ?? []) console.log(`     ${marked.replace(/\s+/g, " ").trim()}`);
  }
}

async function demonstrate(folder: string, query: string): Promise<void> {
  const index = openIndex(folder, { schema: SCHEMA });
  try {
    await index.import(documents());
    const { documents: count, bytes } = index.stats();
    console.log(`Indexed ${count} files of this repository into ${Math.round(bytes.total / 1024)} KB.`);
    for (const text of query ? [query] : SAMPLE_QUERIES) printSearch(index, text);
    if (!query) console.log(`\nTry your own: npm start -- '"write lock" OR merg*'`);
  } finally {
    index.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), "limn-demo-"));
try {
  await demonstrate(folder, process.argv.slice(2).join(" ").trim());
} catch (error) {
  if (!(error instanceof LimnError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
