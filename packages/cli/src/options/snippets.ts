import type { FieldSnippetOptions, SnippetBoundary, SnippetOptions } from "@limn/highlight";
import { type Command, Option } from "commander";
import { usageError } from "../cli.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { given, jsonObject, list, numberOrAll, repeated, wholeNumber } from "./parsers.ts";

/** Marks for a terminal without colour: short, and rare in documents. */
const PLAIN_TAG = { pre: "«", post: "»" };

type SameName =
  | "snippets"
  | "fragmentSize"
  | "fragmentList"
  | "order"
  | "phraseLimit"
  | "preserveMulti"
  | "alternateField"
  | "format"
  | "colors";

export interface SnippetFlags extends Pick<FieldSnippetOptions, SameName> {
  highlightFields?: string[];
  boundary?: "natural" | "simple" | "word" | "line" | "sentence" | "character";
  boundaryChars?: string;
  boundaryScan?: number;
  locale?: string;
  fieldMatch: boolean;
  phrases: boolean;
  maxItems?: number;
  maxMatchingItems?: number;
  alternateLength?: number;
  pre?: string[];
  post?: string[];
  perField?: SnippetOptions["perField"];
}

export function withSnippetFlags(command: Command): Command {
  const choice = (flags: string, text: string, choices: string[]): Option => new Option(flags, text).choices(choices);
  return command
    .optionsGroup("Snippets:")
    .option("--highlight-fields <names>", "fields or globs to take snippets from (default: all)", list)
    .option("--snippets <n>", 'the most snippets for each field, or "all" (default: 1)', numberOrAll)
    .option("--fragment-size <n>", "the length to aim for; 0 is the whole value (default: 100)", wholeNumber)
    .addOption(choice("--fragment-list <kind>", "how passages are ranked", ["weighted", "simple", "single"]))
    .addOption(choice("--order <order>", "the order of a field's snippets", ["score", "text"]))
    .addOption(
      choice("--boundary <kind>", "where to cut", ["natural", "simple", "word", "line", "sentence", "character"]),
    )
    .option("--boundary-chars <chars>", "the characters that a simple boundary follows")
    .option("--boundary-scan <n>", "how far to look for one of them", wholeNumber)
    .option("--locale <tag>", "the language of word, line and sentence boundaries")
    .option("--no-field-match", "mark the query's words whichever field they were sought in")
    .option("--no-phrases", "mark the words of a phrase wherever they stand")
    .option("--phrase-limit <n>", "consider only a field's first matches", wholeNumber)
    .option("--max-items <n>", "look at only the first items of an array", wholeNumber)
    .option("--max-matching-items <n>", "stop after this many items that match", wholeNumber)
    .option("--preserve-multi", "print every item of an array that has a match")
    .option("--alternate-field <name>", "the field whose opening stands in where there is no match")
    .option("--alternate-length <n>", "the most to print of it", wholeNumber)
    .addOption(choice("--format <format>", "how matches are marked", ["ansi", "text", "html", "parts"]))
    .option("--pre <tag>", "what goes before a match; repeat for a tag per clause", repeated(String))
    .option("--post <tag>", "what goes after a match", repeated(String))
    .option("--colors", "give each clause its own colour in HTML")
    .option("--per-field <json>", 'overrides by field, as in {"title":{"fragmentSize":0}}', jsonObject);
}

function boundaryOf({
  boundary,
  boundaryChars: chars,
  boundaryScan: maxScan,
  locale,
}: SnippetFlags): SnippetBoundary | undefined {
  const type = boundary ?? (chars !== undefined || maxScan !== undefined ? "simple" : "natural");
  if (type === "simple") return given({ type, chars, maxScan });
  if (chars !== undefined || maxScan !== undefined) {
    throw usageError("--boundary-chars and --boundary-scan go with --boundary simple only.");
  }
  return locale === undefined ? boundary : { type, locale };
}

function tagsOf({ pre = [], post = [] }: SnippetFlags): SnippetOptions["tags"] {
  if (pre.length === 0 && post.length === 0) return undefined;
  if (pre.length === 0 || (post.length !== 1 && post.length !== pre.length)) {
    throw usageError("Give --pre with --post: one --post for all, or one for each --pre.");
  }
  return pre.map((opening, at) => ({ pre: opening, post: post[at % post.length] }));
}

/** JSON has the API's defaults. Otherwise marks are colours where there are any, and «guillemets» where not. */
export function snippetOptions(flags: SnippetFlags, terminal: Terminal): SnippetOptions {
  const { snippets, fragmentSize, fragmentList, order, phraseLimit, preserveMulti, alternateField, colors } = flags;
  const isForEyes = !terminal.flags.json && flags.format === undefined;
  return given({
    ...{ snippets, fragmentSize, fragmentList, order, phraseLimit, preserveMulti, alternateField, colors },
    fields: flags.highlightFields,
    boundary: boundaryOf(flags),
    requireFieldMatch: flags.fieldMatch,
    usePhraseHighlighter: flags.phrases,
    maxMultiValuedToExamine: flags.maxItems,
    maxMultiValuedToMatch: flags.maxMatchingItems,
    maxAlternateFieldLength: flags.alternateLength,
    // `ansi` makes the document's text harmless, whatever the tags are.
    format: isForEyes ? "ansi" : flags.format,
    tags: tagsOf(flags) ?? (isForEyes && !terminal.hasColor ? PLAIN_TAG : undefined),
    perField: flags.perField,
  });
}
