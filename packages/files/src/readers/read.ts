import { extname } from "node:path";
import { decode } from "./decode.ts";
import { readDocument } from "./document.ts";
import { readJsonLines } from "./json-lines.ts";
import { isFiller } from "./json-syntax.ts";
import { type Bytes, peek, unpacked } from "./streams.ts";
import type { EntryBatches, Format, Note, ReadOptions, Text } from "./types.ts";

const SNIFFED_CHARACTERS = 32 * 1024;

export interface FileName {
  /** As the user would write it. */
  name: string;
  /** Its path below the folder that it was found in, with `/` between the parts. */
  readonly relative?: string;
  /** Whether the user named it, as against a folder around it. Only then may its content decide its format. */
  isNamed: boolean;
}

export interface Reading {
  format: Format;
  /** These two are present for a table. */
  delimiter?: string;
  columns?: readonly string[];
  batches: EntryBatches;
  close(): Promise<void>;
}

/** The format, if it is known without reading. */
export function knownFormat({ name, isNamed }: FileName, options: ReadOptions): Format | undefined {
  const impliesTable = isNamed && (options.delimiter ?? options.columns ?? options.headerLine) !== undefined;
  const format = options.format ?? formatByName(name) ?? (impliesTable ? "csv" : isNamed ? undefined : "text");
  return options.wholeFiles && !(format && isDocumentFormat(format)) ? "text" : format;
}

/** Starts to read the records of a file. Throws `BinaryFile`, `BrokenFile` or an error of the file system. */
export async function openReading(
  file: FileName,
  bytes: Bytes,
  options: ReadOptions,
  note: Note,
  readWhole: (text: Text, format: Format, name: string) => EntryBatches = readDocument,
): Promise<Reading> {
  const text = decode(unpacked(bytes), options.encoding, note);
  const { head: pieces, all, close } = await peek(text, SNIFFED_CHARACTERS);
  try {
    const head = pieces.join("");
    let format = knownFormat(file, options) ?? (await formatByContent(file.name, head));
    if (format === "json" && !options.format && !file.isNamed && !holdsRecords(head, options.knownKeys))
      format = "text";
    if (isDocumentFormat(format)) return { format, batches: readWhole(all, format, file.name), close };
    if (format === "csv" || format === "tsv") {
      const [{ findLayout }, { readTable }] = await Promise.all([import("./table-layout.ts"), import("./table.ts")]);
      const layout = findLayout(head, format === "tsv" ? "\t" : ",", options);
      const { delimiter, columns } = layout;
      return { format, delimiter, columns, batches: readTable(all, layout, options, note), close };
    }
    const shape = jsonShape(format, head);
    if (shape === "lines") return { format: "jsonl", batches: readJsonLines(all), close };
    return {
      format: "json",
      batches: (await import("./json.ts")).readJson(all, shape === "array", note),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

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

export function extensionOf(name: string): string {
  return extname(name.toLowerCase().replace(/\.gz$/, ""));
}

function formatByName(name: string): Format | undefined {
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
async function formatByContent(name: string, head: string): Promise<Format> {
  if (/^(\[\s*)?\{\s*"|^\[\s*\]$/.test(contentLines(head).join("").slice(0, 200))) return "json";
  if (/^\s*<(!doctype html|html)/i.test(head)) return "html";
  // Spreadsheets save tables as .txt and programs as .dat; source code that happens to line up is no table.
  if (!["", ".txt", ".dat"].includes(extensionOf(name))) return "text";
  const delimiter = (await import("./table-layout.ts")).evidentDelimiter(head);
  return delimiter === undefined ? "text" : delimiter === "\t" ? "tsv" : "csv";
}

/** People mix up `.json` and `.jsonl`, so the first lines have the last word. */
function jsonShape(format: Format, head: string): "lines" | "array" | "objects" {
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
function holdsRecords(head: string, knownKeys: readonly string[] = []): boolean {
  const shape = jsonShape("json", head);
  if (shape === "array") return /^\[\s*[{\]]/.test(contentLines(head).join(""));
  const keys = ["id", "_id", "title", "body", "text", "content", ...knownKeys];
  const lowered = head.toLowerCase().replace(/"\s+:/g, '":');
  return shape === "lines" || keys.some((key) => lowered.includes(`"${key.toLowerCase()}":`));
}
