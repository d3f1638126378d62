import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { openIndex } from "@limn/limn";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../../../test/support/folders.ts";
import { fileSchema, syncFolder } from "../src/index.ts";

export const FIXTURES = join(import.meta.dirname, "fixtures");
export const fixture = (name: string) => readFileSync(join(FIXTURES, "documents", name));

/** A folder with these files in it, and an index beside it. */
export function library(files = {}, options = {}) {
  const root = scratchFolder();
  const folder = join(root, "papers");
  const path = (name: string) => join(folder, name);
  const write = (name: string, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) write(name, content);
  const index = openIndex(join(root, "papers.limn"), { schema: fileSchema, language: "en", ...options });
  onTestFinished(() => index.close());
  return {
    root,
    folder,
    index,
    path,
    write,
    sync: (syncOptions = {}) => syncFolder(index, folder, syncOptions),
    get: (name: string) => index.get(path(name)),
    /** The paths of the hits, or of all documents. */
    paths: (query = "*:*") =>
      index
        .search(query, { limit: 1000, operator: "and" })
        .hits.map(({ doc }) => doc.path)
        .sort(),
  };
}
