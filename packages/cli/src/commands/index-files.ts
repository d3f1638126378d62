import type { IndexOptions, IndexSummary, RecordOptions } from "@limn/files";
import type { FieldDefinition } from "@limn/limn";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type Cli, usageError } from "../cli.ts";
import { given, jsonObject, list, positiveNumber, repeated, wholeNumber } from "../options/parsers.ts";
import { progressDisplay } from "../terminal/progress.ts";
import { counted, duration, grouped, inline, shorten } from "../terminal/text.ts";
import { schemaLines } from "../views/schema.ts";

type FieldType = Extract<FieldDefinition, string>;
interface IndexFlags extends Omit<IndexOptions, "records">, RecordOptions {
  watch?: boolean;
  fileTimeout?: number;
  fileSize?: number;
}

function typedField(text: string): [string, FieldType] {
  const [, name, type] = /^(.+):(text|keyword|number|date|boolean)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Give NAME:TYPE, where TYPE is text, keyword, number, date or boolean.");
  return [name, type as FieldType];
}

function listField(text: string): [string, string] {
  const [, name, separator] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  return name ? [name, separator] : [text, ","];
}

function delimiter(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  if (!/^[^"\r\n]+$/.test(text)) throw new InvalidArgumentError('Give a character such as ";", or "tab".');
  return text;
}

function withIndexFlags(command: Command): Command {
  return command
    .optionsGroup("Fields:")
    .option("--schema <json>", "the schema, or a JSON file of it (default: inferred)", jsonObject)
    .option("--field <name:type>", "the type of one field; may be repeated", repeated(typedField))
    .option("--language <code>", 'the language of the text, such as en, de or "any" (default: detected)')
    .option("--analyzer <name>", "an analyzer for new text fields in place of a language, such as general")
    .option("--id <name>", "the column that holds the ids (default: id or _id)")
    .option("--split <name[=sep]>", "read a field as a list with commas, or sep; may be repeated", repeated(listField))
    .optionsGroup("Reading:")
    .addOption(
      new Option("--format <format>", "the format of all text files (default: by name)").choices([
        "jsonl",
        "json",
        "csv",
        "tsv",
        "text",
        "markdown",
        "html",
      ]),
    )
    .option("--encoding <name>", "the encoding of files without a byte-order mark, such as windows-1251")
    .addOption(new Option("--date-order <order>", "whether 01/02/2024 starts with the day").choices(["dmy", "mdy"]))
    .addOption(new Option("--decimal <mark>", "the decimal mark of numbers").choices(["point", "comma"]))
    .option("--whole-files", "make one document of a table or JSON file, and not one of each record")
    .option("--file-timeout <s>", "how long reading one PDF or the like may take (default: 60)", positiveNumber)
    .option("--file-size <MB>", "how large a file that is one document may be, unpacked (default: 256)", positiveNumber)
    .option("--skip-errors", "report bad records and go on")
    .optionsGroup("Tables:")
    .option("--delimiter <char>", "what parts the cells (default: detected)", delimiter)
    .option("--header-line <n>", "the line that names the columns (default: detected)", positiveNumber)
    .option("--columns <names>", "the names of the columns, where no line has them", list)
    .option("--no-quotes", "read quotes as ordinary text")
    .option("--ragged", "let rows leave out their last cells")
    .optionsGroup("Folders:")
    .option("--include <glob>", "only these files; may be repeated", repeated(String))
    .option("--exclude <glob>", "not these files or folders; may be repeated", repeated(String))
    .option("--gitignore", "not what .gitignore files name")
    .option("--hidden", "also names that start with a dot, node_modules and temporary files")
    .option("--watch", "keep the index in step with the folders until Ctrl-C")
    .option("--force", "read unchanged files again")
    .optionsGroup("Running:")
    .option("--threads <n>", "worker threads (default: one for each core, at most 4)", wholeNumber)
    .option("--memory <MB>", "memory for documents not yet written (default: 128)", positiveNumber)
    .option("--verbose", "name every skipped file, and print every note");
}

function indexOptions(flags: IndexFlags): IndexOptions {
  const { format, encoding, delimiter, headerLine, columns, ragged, id, dateOrder, decimal, split, wholeFiles } = flags;
  const reading = {
    format,
    encoding,
    delimiter,
    headerLine,
    columns,
    ragged,
    quotes: flags.quotes ? undefined : false,
  };
  const records = given({ ...reading, id, dateOrder, decimal, split, wholeFiles });
  if (flags.schema && flags.analyzer) throw usageError("--analyzer is for inferred fields. Name it in the schema.");
  const { fileTimeout, fileSize } = flags;
  const limits = { timeout: fileTimeout && fileTimeout * 1000, unpackedBytes: fileSize && fileSize * 2 ** 20 };
  return { ...flags, records, limits, memory: flags.memory && flags.memory * 2 ** 20 };
}

export function addIndex(cli: Cli): void {
  const { terminal } = cli;
  const command = cli.command("index <dir> [paths...]", "add files, folders or standard input to an index", [
    "papers.limn ~/Documents --watch",
    "notes.limn ~/notes --include '*.md' --language en",
    "shop.limn products.csv --id sku --field zip:keyword --date-order dmy",
    "logs.limn --schema schema.json < events.jsonl.gz",
  ]);
  withIndexFlags(command).action(async (folder: string, paths: string[], flags: IndexFlags) => {
    if (paths.length === 0 && terminal.io.stdin.isTTY) {
      throw usageError(`Name what to index after the index's folder: limn index ${folder} FILE_OR_FOLDER`);
    }
    const started = performance.now();
    const printFirst = (summary: IndexSummary): void => {
      terminal.status("");
      if (summary.unindexed.length > 0) {
        terminal.note(`stored, but in no field and so not searchable: ${shorten(summary.unindexed.join(", "), 200)}.`);
      }
      terminal.result(summary, () =>
        terminal.flags.quiet ? [] : summaryLines(summary, folder, performance.now() - started),
      );
    };
    let isWatching = false;
    const onWatch = (summary: IndexSummary): void => {
      if (isWatching) terminal.result(summary, () => (terminal.flags.quiet ? [] : [changeLine(summary)]));
      else {
        printFirst(summary);
        terminal.tell([`Watching ${inline(paths.join(", "))} (Ctrl-C stops it)`]);
      }
      isWatching = true;
    };
    const { indexFiles } = await import("@limn/files");
    const summary = await indexFiles(folder, paths.length > 0 ? paths : ["-"], {
      ...indexOptions(flags),
      analyzers: cli.analyzers,
      stdin: terminal.io.stdin,
      signal: terminal.io.catchInterrupt(),
      onMessage: (kind, message) => terminal[kind](message),
      onProgress: progressDisplay(terminal),
      onWatch: flags.watch ? onWatch : undefined,
      onLanguage(language) {
        const found = language === "any" ? "any, since no one language stands out" : language;
        terminal.tell([`Language: ${found} (--language CODE sets another)`]);
      },
      onFields(fields, isNewIndex) {
        const heading = isNewIndex ? "Inferred schema (--field NAME:TYPE or --schema sets another):" : "New fields:";
        terminal.tell([heading, ...schemaLines(fields)]);
      },
    }).finally(() => terminal.status(""));
    if (!flags.watch) printFirst(summary);
  });
}

function changeLine({ indexed, removed, documents }: IndexSummary): string {
  const time = new Date().toTimeString().slice(0, 8);
  return `${time}  ${grouped(indexed)} indexed, ${grouped(removed)} removed, ${counted(documents, "document")} in all`;
}

function summaryLines(summary: IndexSummary, folder: string, milliseconds: number): string[] {
  const { indexed, replaced, removed, documents, skippedRecords, files, withoutText } = summary;
  const ifAny = (count: number, text: string): string[] => (count > 0 ? [text] : []);
  const details = [
    ...ifAny(replaced, `${grouped(replaced)} replaced a document with the same id`),
    ...ifAny(removed, `${counted(removed, "document")} removed`),
    ...ifAny(files.unchanged, `${counted(files.unchanged, "file")} unchanged`),
    ...ifAny(skippedRecords, `${counted(skippedRecords, "bad record")} skipped`),
    ...ifAny(withoutText, `${counted(withoutText, "file")} with no text, found only by name`),
    ...(["binary", "unreadable", "empty"] as const).flatMap((reason) =>
      ifAny(files[reason], `${counted(files[reason], `${reason} file`)} skipped`),
    ),
  ];
  return [
    indexed === 0
      ? "Nothing new to index."
      : `Indexed ${counted(indexed, "document")} from ${counted(files.read, "file")} in ${duration(milliseconds)}.`,
    ...details.map((detail) => `  ${detail}`),
    `${inline(folder)} holds ${counted(documents, "document")}.`,
  ];
}
