import { createHash } from "node:crypto";
import { basename, resolve } from "node:path";
import type { Index } from "@limn/limn";
import type { RangeQuery } from "@limn/query";
import { Option } from "commander";
import type { Cli } from "../cli.ts";
import { toJson } from "../terminal/text.ts";
import { fieldType } from "../views/schema.ts";

interface ExportFlags {
  format: "jsonl" | "bulk" | "opensearch" | "elasticsearch";
  schema: boolean;
  indexName?: string;
}

function* jsonLines(index: Index, withSchema: boolean): Iterable<string> {
  // Every document has an id, so none can be taken for this line.
  if (withSchema) yield toJson({ $limn: { schema: index.schema } });
  for (const document of index.documents()) yield toJson(document);
}

/** Those engines read fewer spellings of a date than Limn does, and take a number for a date only if told to. */
function strictDate(index: Index, field: string, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => strictDate(index, field, item));
  // A range reads its bound as the field reads its values.
  const time =
    typeof value === "string" ? (index.parse({ type: "range", field, gte: value }) as RangeQuery).gte : value;
  return typeof time === "number" ? new Date(time) : value;
}

const LONGEST_BULK_ID = 512;
/** Keys that the endpoint keeps for itself, and refuses inside a source. */
const RESERVED_KEY =
  /^_(id|uid|index|type|source|routing|version|seq_no|primary_term|field_names|ignored|nested_path|feature|tier|tsid|data_stream_timestamp)$/;

/** An action line and a source line for each document, as the `_bulk` endpoint takes them. */
function* bulkLines(index: Index, name: string, warn: (message: string) => void): Iterable<string> {
  const dates = Object.keys(index.schema).filter((field) => fieldType(index.schema, field) === "date");
  const warnings = new Set<string>();
  for (const { id, ...source } of index.documents()) {
    for (const field of dates)
      if (Object.hasOwn(source, field)) source[field] = strictDate(index, field, source[field]);
    for (const key of Object.keys(source).filter((key) => RESERVED_KEY.test(key))) {
      let renamed = `original${key}`;
      while (Object.hasOwn(source, renamed)) renamed += "_";
      source[renamed] = source[key];
      delete source[key];
      warnings.add(`The endpoint refuses ${key} inside a document, so it was exported as ${renamed}.`);
    }
    const isLong = Buffer.byteLength(id) > LONGEST_BULK_ID;
    if (isLong) {
      source.id = id;
      warnings.add(
        `The endpoint refuses ids over ${LONGEST_BULK_ID} bytes. Each became its SHA-256, and is kept as id.`,
      );
    }
    yield toJson({ index: { _index: name, _id: isLong ? createHash("sha256").update(id).digest("hex") : id } });
    yield toJson(source);
  }
  for (const warning of warnings) warn(warning);
}

/** Their index names are lower case, without spaces or most punctuation. */
function defaultName(folder: string): string {
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/\.limn$/, "");
  return name.replace(/[^\p{L}\p{N}._-]+/gu, "-").replace(/^[._-]+/, "") || "limn";
}

export function addExport({ command, terminal, reading }: Cli): void {
  const formats = ["jsonl", "bulk", "opensearch", "elasticsearch"];
  command("export <dir>", "print every document, as JSON Lines or for OpenSearch", [
    "notes.limn | gzip > notes.jsonl.gz",
    "notes.limn --format bulk --index-name notes > notes.ndjson",
  ])
    .addOption(new Option("--format <format>", "the last three are one format").choices(formats).default("jsonl"))
    .option("--no-schema", "leave out the first line of JSON Lines, which holds the schema")
    .option("--index-name <name>", "the _index of bulk actions (default: the folder's name)")
    .action((folder: string, flags: ExportFlags) =>
      reading(folder, (index) => {
        const unstored = Object.entries(index.schema).filter(([, field]) => typeof field === "object" && !field.stored);
        if (unstored.length > 0) {
          terminal.warn(
            `These fields are not stored, so the export lacks them: ${unstored.map(([name]) => name).join(", ")}.`,
          );
        }
        const name = flags.indexName ?? defaultName(folder);
        if (flags.format === "jsonl") return terminal.stream(jsonLines(index, flags.schema));
        return terminal.stream(bulkLines(index, name, (message) => terminal.warn(message)));
      }),
    );
}
