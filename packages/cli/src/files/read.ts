import { decode } from "./decode.ts";
import { readDocument } from "./document.ts";
import { formatByContent, formatByName, holdsRecords, isDocumentFormat, jsonShape } from "./formats.ts";
import { readJsonLines } from "./json-lines.ts";
import { type Bytes, peek, unpacked } from "./streams.ts";
import type { Batches, Format, Note, ReadOptions } from "./types.ts";

const SNIFFED_CHARACTERS = 32 * 1024;

export interface FileName {
  /** As the user would write it. */
  name: string;
  /** Whether the user named it, as against a folder around it. Only then may its content decide its format. */
  isNamed: boolean;
}

export interface Reading {
  format: Format;
  /** These two are present for a table. */
  delimiter?: string;
  columns?: readonly string[];
  batches: Batches;
  close(): Promise<void>;
}

/** The format, if it is known without reading. */
export function knownFormat({ name, isNamed }: FileName, options: ReadOptions): Format | undefined {
  const impliesTable = isNamed && (options.delimiter ?? options.columns ?? options.headerLine) !== undefined;
  return options.format ?? formatByName(name) ?? (impliesTable ? "csv" : isNamed ? undefined : "text");
}

/** Starts to read the records of a file. Throws `BinaryFile`, `BrokenFile` or an error of the file system. */
export async function openReading(file: FileName, bytes: Bytes, options: ReadOptions, note: Note): Promise<Reading> {
  const text = decode(unpacked(bytes), options.encoding, note);
  const { head: pieces, all, close } = await peek(text, SNIFFED_CHARACTERS);
  try {
    const head = pieces.join("");
    let format = knownFormat(file, options) ?? (await formatByContent(file.name, head));
    if (format === "json" && !options.format && !file.isNamed && !holdsRecords(head, options.knownKeys))
      format = "text";
    if (isDocumentFormat(format)) return { format, batches: readDocument(all, format, file.name), close };
    if (format === "csv" || format === "tsv") {
      const [{ findLayout }, { readTable }] = await Promise.all([import("./table-layout.ts"), import("./table.ts")]);
      const layout = findLayout(head, format === "tsv" ? "\t" : ",", options);
      const { delimiter, columns } = layout;
      return { format, delimiter, columns, batches: readTable(all, layout, options, note), close };
    }
    const shape = jsonShape(format, head);
    if (shape === "lines") return { format: "jsonl", batches: readJsonLines(all), close };
    return { format: "json", batches: (await import("./json.ts")).readJson(all, shape === "array", note), close };
  } catch (error) {
    await close();
    throw error;
  }
}
