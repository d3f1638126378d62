import { readFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import type { Options } from "./options.ts";
import { ROOT } from "./paths.ts";
import { runLucene } from "./processes.ts";

export function describeMachine({ engines }: Options): Record<string, string> {
  const miniSearch = JSON.parse(readFileSync(join(ROOT, "node_modules/minisearch/package.json"), "utf8"));
  return {
    CPU: `${cpus()[0]?.model ?? process.arch}, ${availableParallelism()} cores`,
    Memory: `${Math.round(totalmem() / 2 ** 30)} GB`,
    "Node.js": process.versions.node,
    ...(engines.includes("lucene") && runLucene<Record<string, string>>(["versions"])),
    SQLite: String(new Database(":memory:").prepare("SELECT sqlite_version()").pluck().get()),
    MiniSearch: miniSearch.version,
  };
}
