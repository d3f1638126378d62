/** `first-hit ENGINE FOLDER WORD`. The clock starts before the engine's modules are loaded. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type Sqlite from "better-sqlite3";
import * as fts5 from "./fts5-sql.ts";
import * as limn from "./limn-schema.ts";
import * as minisearch from "./minisearch-options.ts";
import type { FirstHitReply } from "./protocol.ts";

const start = performance.now();
const [engine, folder, word] = process.argv.slice(2);

function report(id: string | undefined): void {
  const reply: FirstHitReply = { millis: performance.now() - start, id };
  process.stdout.write(JSON.stringify(reply));
}

const ENGINES: Record<string, () => Promise<void>> = {
  async limn(): Promise<void> {
    const { openIndex } = await import("limn-search");
    const index = openIndex(folder, { readonly: true });
    report(index.search(word, limn.TOP_TEN).hits[0]?.id);
    index.close();
  },

  async fts5(): Promise<void> {
    // `require` loads a CommonJS package sooner than `import` does.
    const Database: typeof Sqlite = createRequire(import.meta.url)("better-sqlite3");
    const db = new Database(join(folder, fts5.DATABASE_FILE), { readonly: true });
    const match = fts5.matchExpression({ kind: "term", words: [word] });
    report(db.prepare<object, { id: string }>(fts5.TOP_TEN).all({ match })[0]?.id);
    db.close();
  },

  async minisearch(): Promise<void> {
    const { default: MiniSearch } = await import("minisearch");
    const index = MiniSearch.loadJSON(readFileSync(join(folder, minisearch.INDEX_FILE), "utf8"), minisearch.OPTIONS);
    report(index.search(word)[0]?.id);
  },
};

void ENGINES[engine]();
