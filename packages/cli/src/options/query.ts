import type { QueryOptions, SearchOptions } from "@limn/limn";
import type { QueryInput } from "@limn/query";
import { type Command, Option } from "commander";
import { given, list, positiveNumber, repeated } from "./parsers.ts";

export interface QueryFlags extends QueryOptions {
  edits?: string;
}

export interface FilterFlags {
  filter?: QueryInput[];
  timeout?: number;
}

/** A JSON object is a query object. Anything else, however many braces it has, is the query language. */
export function queryOf(text: string): QueryInput {
  if (!/^\s*\{\s*"/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export function withQueryFlags(command: Command): Command {
  return command
    .optionsGroup("Query:")
    .option("--fields <names>", "where bare words are looked for, as in title^2,body (default: all text)", list)
    .addOption(new Option("--operator <word>", "what joins bare words (default: or)").choices(["or", "and"]))
    .option("--strict", "refuse bad syntax instead of reading it as text")
    .option("--prefix", "read the last word as a prefix too")
    .option("--fuzzy", "allow for typing errors, by the length of each word")
    .addOption(new Option("--edits <n>", "allow this many typing errors in each word").choices(["0", "1", "2"]));
}

export function queryOptions({ fields, operator, strict, prefix, fuzzy, edits }: QueryFlags): QueryOptions {
  return given({ fields, operator, strict, prefix, fuzzy: edits === undefined ? fuzzy : Number(edits) });
}

export function withFilterFlags(command: Command): Command {
  return command
    .option("--filter <query>", "what hits must also match, without scoring; may be repeated", repeated(queryOf))
    .option("--timeout <ms>", "stop after this long", positiveNumber);
}

export function filterOptions({ filter, timeout }: FilterFlags): SearchOptions {
  return given({ filter, timeout });
}
