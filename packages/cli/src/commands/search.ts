import type { FindOptions, FindResult, Index, SearchOptions, SimilarOptions, SuggestOptions } from "@limn/limn";
import { LimnError } from "@limn/limn";
import type { Command } from "commander";
import type { Cli } from "../cli.ts";
import { given, list, positiveNumber } from "../options/parsers.ts";
import {
  type FilterFlags,
  filterOptions,
  type QueryFlags,
  queryOf,
  queryOptions,
  timeZoneOption,
  withConditionFlags,
  withFilterFlags,
  withQueryFlags,
} from "../options/query.ts";
import { type ResultFlags, resultOptions, withResultFlags } from "../options/results.ts";
import { type SnippetFlags, snippetOptions, withSnippetFlags } from "../options/snippets.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { counted, grouped, inline, table } from "../terminal/text.ts";
import { resultLines } from "../views/hits.ts";
import { fieldType } from "../views/schema.ts";

interface HitFlags extends FilterFlags, ResultFlags, SnippetFlags {
  highlight: boolean;
  highlightQuery?: string;
}

function withHitFlags(command: Command): Command {
  return withSnippetFlags(withResultFlags(withFilterFlags(command)))
    .option("--highlight-query <query>", "mark this query's matches instead")
    .option("--no-highlight", "print no snippets");
}

function hitOptions(flags: HitFlags, { schema }: Index, terminal: Terminal): SearchOptions {
  const query = flags.highlightQuery === undefined ? undefined : queryOf(flags.highlightQuery);
  return {
    ...filterOptions(flags),
    ...resultOptions(flags, schema),
    highlight: flags.highlight && given({ ...snippetOptions(flags, terminal), query }),
  };
}

function printHits(result: FindResult, options: SearchOptions, { schema }: Index, terminal: Terminal): void {
  terminal.result(result, () => resultLines(result, { style: terminal.style, schema, options }));
  if (result.timedOut) terminal.warn("The time ran out, so there may be better hits. Give a longer --timeout.");
}

/** What is not valid syntax is searched for as text, which may be why it finds nothing. */
function hintAtSyntax(index: Index, words: string, terminal: Terminal): void {
  try {
    index.parse(queryOf(words), { strict: true });
  } catch (error) {
    if (!(error instanceof LimnError)) throw error;
    terminal.note(`part of the query was not read as syntax. ${error.message}`);
  }
}

/** Plain words that find nothing may be a keyword's value, or mistyped. */
function hintAtHits(index: Index, words: string, terminal: Terminal): void {
  if (!/^[\p{L}\p{N} ]+$/u.test(words)) {
    hintAtSyntax(index, words, terminal);
    return;
  }
  const { schema } = index;
  for (const name of Object.keys(schema)) {
    if (fieldType(schema, name) !== "keyword" || !/^\w+$/.test(name)) continue;
    const query = `${name}:${words.includes(" ") ? `"${words}"` : words}`;
    const count = index.count(query);
    if (count > 0) terminal.note(`bare words are looked for in text fields; ${query} has ${counted(count, "hit")}.`);
  }
  const [best] = index.suggest(words, { limit: 1 });
  if (best && best.text !== words) terminal.note(`did you mean "${best.text}"?`);
}

type FindFlags = Pick<FindOptions, "fields" | "expand" | "timeZone">;

export function addFind({ command, terminal, reading }: Cli): void {
  const find = command("find <dir> [query...]", "print the best hits for plain words, even mistyped or unfinished", [
    "notes.limn qiuck brown fo",
    "shop.limn lamp --where 'price<50' --facet brand --boost-by stars",
    "papers.limn --expand why do wings stall",
  ])
    .optionsGroup("Query:")
    .option("--fields <names>", "where to look, as in title^2,body (default: all text and keywords)", list)
    .option("--expand", "add the telling words of the best hits, which helps with questions")
    .addOption(timeZoneOption());
  withHitFlags(find).action((folder: string, words: string[], flags: HitFlags & FindFlags) =>
    reading(folder, (index) => {
      const { fields, expand, timeZone } = flags;
      const options = given({ ...hitOptions(flags, index, terminal), fields, expand, timeZone });
      printHits(index.find(words.join(" "), options), options, index, terminal);
    }),
  );
}

export function addSearch({ command, terminal, reading }: Cli): void {
  const search = command("search <dir> <query...>", "print the best hits for a query in Lucene's syntax", [
    `notes.limn '"brown fox" -dog'`,
    "shop.limn lamp --filter 'price:<50' --sort -added --facet brand",
    "mail.limn invoice --where from=ann --where 'sent>=2024' --group-by thread --boost-by sent:90d",
    "notes.limn fox --json --select title --snippets 3",
  ]);
  withHitFlags(withQueryFlags(search)).action((folder: string, words: string[], flags: QueryFlags & HitFlags) =>
    reading(folder, (index) => {
      const options = { ...queryOptions(flags), ...hitOptions(flags, index, terminal) };
      const result = index.search(queryOf(words.join(" ")), options);
      printHits(result, options, index, terminal);
      const isPlainMiss =
        result.total === 0 && !result.timedOut && !flags.filter && !flags.where && !terminal.flags.json;
      if (isPlainMiss) hintAtHits(index, words.join(" "), terminal);
    }),
  );
}

export function addCount({ command, terminal, reading }: Cli): void {
  const count = command("count <dir> [query...]", "count the documents that match, or all", [
    "notes.limn fox",
    "shop.limn --filter 'price:[10 TO 20]'",
  ]);
  withFilterFlags(withQueryFlags(count)).action((folder: string, words: string[], flags: QueryFlags & FilterFlags) =>
    reading(folder, (index) => {
      const query = words.length > 0 ? queryOf(words.join(" ")) : "*:*";
      const total = index.count(query, { ...queryOptions(flags), ...filterOptions(flags) });
      terminal.result(total, () => [String(total)]);
    }),
  );
}

type SimilarFlags = Pick<SimilarOptions, "fields" | "maxTerms" | "timeZone">;

export function addSimilar({ command, terminal, reading }: Cli): void {
  const similar = command("similar <dir> <id>", "find documents like a given one", ["notes.limn notes/foxes.md -n 5"])
    .optionsGroup("Query:")
    .option("--fields <names>", "the fields to compare (default: all text)", list)
    .option("--max-terms <n>", "how many of the document's terms to search for (default: 25)", positiveNumber)
    .addOption(timeZoneOption());
  withHitFlags(similar).action((folder: string, id: string, flags: HitFlags & SimilarFlags) =>
    reading(folder, (index) => {
      const options = given({
        ...hitOptions(flags, index, terminal),
        fields: flags.fields,
        maxTerms: flags.maxTerms,
        timeZone: flags.timeZone,
      });
      printHits(index.similar(id, options), options, index, terminal);
    }),
  );
}

type SuggestFlags = FilterFlags & Pick<SuggestOptions, "fields" | "limit" | "timeZone">;

export function addSuggest({ command, terminal, reading }: Cli): void {
  const suggest = command("suggest <dir> <text...>", "complete the last word, or correct mistyped ones", [
    "notes.limn quick bro",
    "shop.limn desk la --where 'price<50'",
  ])
    .option("--fields <names>", "the fields to take words from (default: all text)", list)
    .option("-n, --limit <n>", "suggestions to print (default: 5)", positiveNumber)
    .addOption(timeZoneOption());
  withConditionFlags(suggest).action((folder: string, words: string[], flags: SuggestFlags) =>
    reading(folder, (index) => {
      const { fields, limit, timeZone } = flags;
      const suggestions = index.suggest(words.join(" "), given({ ...filterOptions(flags), fields, limit, timeZone }));
      const { dim } = terminal.style;
      terminal.result(suggestions, () =>
        table(
          suggestions.map(({ text, kind, count }) => [inline(text), dim(kind), dim(grouped(count))]),
          "llr",
        ),
      );
    }),
  );
}
