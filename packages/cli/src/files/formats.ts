import { extname } from "node:path";
import { isFiller } from "./json-syntax.ts";
import type { Format } from "./types.ts";

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  ".jsonl": "jsonl",
  ".ndjson": "jsonl",
  ".json": "json",
  ".csv": "csv",
  ".tsv": "tsv",
  ".tab": "tsv",
  ".md": "markdown",
  ".markdown": "markdown",
  ".mdx": "markdown",
  ".html": "html",
  ".htm": "html",
  ".xhtml": "html",
};

function extensionOf(name: string): string {
  return extname(name.toLowerCase().replace(/\.gz$/, ""));
}

export function formatByName(name: string): Format | undefined {
  return BY_EXTENSION[extensionOf(name)];
}

/** Whether a file of this format is one document, and not a list of records. */
export function isDocumentFormat(format: Format): boolean {
  return format === "text" || format === "markdown" || format === "html";
}

function contentLines(head: string): string[] {
  return head
    .split("\n", 100)
    .filter((line) => !isFiller(line))
    .map((line) => line.trim());
}

/** For standard input, and for a named file whose extension says nothing. */
export async function formatByContent(name: string, head: string): Promise<Format> {
  if (/^(\[\s*)?\{\s*"|^\[\s*\]$/.test(contentLines(head).join("").slice(0, 200))) return "json";
  if (/^\s*<(!doctype html|html)/i.test(head)) return "html";
  // Spreadsheets save tables as .txt and programs as .dat; source code that happens to line up is no table.
  if (!["", ".txt", ".dat"].includes(extensionOf(name))) return "text";
  const delimiter = (await import("./table-layout.ts")).evidentDelimiter(head);
  return delimiter === undefined ? "text" : delimiter === "\t" ? "tsv" : "csv";
}

/** People mix up `.json` and `.jsonl`, so the first lines have the last word. */
export function jsonShape(format: Format, head: string): "lines" | "array" | "objects" {
  const [first = "", second] = contentLines(head);
  if (first.startsWith("[")) return format === "jsonl" && /^\[[^{]*\]$/.test(first) && second ? "lines" : "array";
  if (format === "jsonl") return first === "{" ? "objects" : "lines";
  const isRecord = (line: string | undefined): boolean => line?.startsWith("{") === true;
  return isRecord(first) && isRecord(second) && !/[[,]$/.test(first) ? "lines" : "objects";
}

/**
 * Whether a `.json` file that turns up in a folder is meant as records. Folders are full of settings in JSON, which
 * are better searched as text than allowed to add their keys to the schema.
 */
export function holdsRecords(head: string, knownKeys: readonly string[] = []): boolean {
  const shape = jsonShape("json", head);
  if (shape === "array") return /^\[\s*[{\]]/.test(contentLines(head).join(""));
  const keys = ["id", "_id", "title", "body", "text", "content", ...knownKeys];
  const lowered = head.toLowerCase().replace(/"\s+:/g, '":');
  return shape === "lines" || keys.some((key) => lowered.includes(`"${key.toLowerCase()}":`));
}
