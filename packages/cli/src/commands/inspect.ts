import { readFileSync } from "node:fs";
import { openTermVectorFiles, vectorsToJson } from "@limn/codec";
import type { Explanation, Index, TermVector } from "@limn/limn";
import { InvalidArgumentError } from "commander";
import { type Cli, unknownId, usageError } from "../cli.ts";
import { given, list, repeated } from "../options/parsers.ts";
import {
  type BoostFlags,
  boostOption,
  type QueryFlags,
  queryOf,
  queryOptions,
  withQueryFlags,
} from "../options/query.ts";
import { type SnippetFlags, snippetOptions, withSnippetFlags } from "../options/snippets.ts";
import type { Style, Terminal } from "../terminal/terminal.ts";
import { inline, table, toJson } from "../terminal/text.ts";
import { areSafe, snippetLine } from "../views/hits.ts";
import { fieldType } from "../views/schema.ts";

interface HighlightFlags extends QueryFlags, SnippetFlags {
  text?: [field: string, path: string][];
  matches?: boolean;
}

function fieldAndFile(text: string): [string, string] {
  const [, field, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!field) throw new InvalidArgumentError("Give FIELD=FILE.");
  return [field, path];
}

export function addHighlight({ command, terminal, reading }: Cli): void {
  const highlight = command("highlight <dir> <id> <query...>", "print one document's snippets for a query", [
    "notes.limn notes/foxes.md fox --snippets all --order text",
    "notes.limn notes/foxes.md fox --fragment-size 0 --format html",
  ]);
  withSnippetFlags(withQueryFlags(highlight))
    .option("--text <field=file>", "the text of a field that is not stored; may be repeated", repeated(fieldAndFile))
    .option("--matches", "list every match with its offsets, instead of snippets")
    .action((folder: string, id: string, words: string[], flags: HighlightFlags) =>
      reading(folder, (index) => {
        const query = queryOf(words.join(" "));
        const text =
          flags.text && Object.fromEntries(flags.text.map(([name, path]) => [name, readFileSync(path, "utf8")]));
        const { dim } = terminal.style;
        if (flags.matches) {
          const matches = index.matches(id, query, given({ ...queryOptions(flags), text }));
          return terminal.result(matches, () =>
            table(
              matches.map(({ field, item, start, end, text }) => {
                return [dim(inline(item > 0 ? `${field}[${item}]` : field)), `${start}-${end}`, inline(text)];
              }),
            ),
          );
        }
        const { fields: searchFields, ...parsing } = queryOptions(flags);
        const options = given({ ...parsing, ...snippetOptions(flags, terminal), searchFields, text });
        // Without `searchFields`, the fields to highlight would also be the only ones searched.
        if (options.fields) options.searchFields ??= textFields(index);
        const highlights = index.highlight(id, query, options);
        terminal.result(highlights, () => {
          const values: Record<string, unknown> = { ...index.get(id), ...text };
          const rows = Object.entries(highlights).flatMap(([name, snippets]) =>
            snippets.map((snippet, at) => [
              at === 0 ? dim(inline(name)) : "",
              snippetLine(snippet, values[snippet.alternateField ?? name], areSafe(options)),
            ]),
          );
          if (rows.length === 0) terminal.note("the document has no match.");
          return table(rows);
        });
      }),
    );
}

function textFields({ schema }: Index): string[] {
  return Object.keys(schema).filter((name) => fieldType(schema, name) === "text");
}

function explanationLines({ value, description, details }: Explanation, style: Style, indent = ""): string[] {
  const line = `${indent}${style.bold(String(Number(value.toPrecision(6))))}  ${inline(description)}`;
  return [line, ...details.flatMap((detail) => explanationLines(detail, style, `${indent}  `))];
}

export function addExplain({ command, terminal, reading }: Cli): void {
  const explain = command("explain <dir> <id> <query...>", "show how a document's score comes about", [
    "notes.limn notes/foxes.md brown fox",
  ]);
  withQueryFlags(explain)
    .addOption(boostOption())
    .action((folder: string, id: string, words: string[], flags: QueryFlags & BoostFlags) =>
      reading(folder, (index) => {
        const explanation = index.explain(id, queryOf(words.join(" ")), {
          ...queryOptions(flags),
          boostBy: flags.boostBy,
        });
        terminal.result(explanation, () => explanationLines(explanation, terminal.style));
      }),
    );
}

function vectorLines({ field, terms }: TermVector, style: Style): string[] {
  const rows = terms.map(({ term, freq, positions, starts, ends, payloads }) => {
    const occurrences = Array.from({ length: positions || starts ? freq : 0 }, (_, at) => {
      const payload = payloads?.[at].length ? `#${Buffer.from(payloads[at]).toString("hex")}` : "";
      return `${positions?.[at] ?? ""}${starts && ends ? `[${starts[at]}-${ends[at]}]` : ""}${payload}`;
    });
    return [`  ${inline(term)}`, String(freq), occurrences.join(" ")];
  });
  return [
    style.bold(inline(field)),
    ...table([["  term", "freq", "position[start-end]"].map(style.dim), ...rows], "lr"),
  ];
}

async function printSegment(prefix: string, terminal: Terminal): Promise<void> {
  const files = openTermVectorFiles(prefix.replace(/\.tv[dxm]$/, ""));
  function* lines(): Iterable<string> {
    for (let doc = 0; doc < files.documentCount; doc++) yield toJson(vectorsToJson(files.document(doc)));
  }
  try {
    files.verify();
    await terminal.stream(lines());
  } finally {
    files.close();
  }
}

export function addVectors({ command, terminal, reading }: Cli): void {
  command("vectors [dir] [id]", "print a document's term vectors, or those of a Lucene segment", [
    "notes.limn notes/foxes.md --fields title",
    "--files lucene-index/_0",
  ])
    .option("--fields <names>", "only these fields", list)
    .option("--files <segment>", "read SEGMENT.tvd, .tvx and .tvm, and print a line of JSON for each document")
    .action((folder: string | undefined, id: string | undefined, flags: { fields?: string[]; files?: string }) => {
      if (flags.files !== undefined && folder === undefined) return printSegment(flags.files, terminal);
      if (flags.files !== undefined || folder === undefined || id === undefined) {
        throw usageError("Give either an index and an id, or --files and the path of a segment.");
      }
      return reading(folder, (index) => {
        if (!index.has(id)) throw unknownId(id);
        const { schema } = index;
        const hasVectors = (name: string): boolean => (schema[name] as { termVectors?: unknown }).termVectors !== false;
        const names = flags.fields ?? textFields(index).filter(hasVectors);
        const vectors = names.map((name) => index.termVector(id, name)).filter((vector) => vector !== null);
        terminal.result(vectors, () => vectors.flatMap((vector) => vectorLines(vector, terminal.style)));
      });
    });
}
