import type { Boost, QueryOptions, SearchOptions } from "@limn/limn";
import type { QueryInput } from "@limn/query";
import { type Command, Option } from "commander";
import { boostOf, whereOf } from "./conditions.ts";
import { given, list, positiveNumber, repeated } from "./parsers.ts";

export interface QueryFlags extends QueryOptions {
  edits?: string;
}

export interface FilterFlags {
  filter?: QueryInput[];
  where?: string[];
  timeout?: number;
}

export interface BoostFlags {
  boostBy?: Boost[];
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
    .addOption(new Option("--edits <n>", "allow this many typing errors in each word").choices(["0", "1", "2"]))
    .addOption(timeZoneOption());
}

export function timeZoneOption(): Option {
  return new Option("--time-zone <name>", "the zone of dates that name none, as in Europe/Paris (default: UTC)");
}

export function boostOption(): Option {
  const about = "favour high values, as in stars, or recent dates, as in updated:90d; ^0.5 sets the weight";
  return new Option("--boost-by <field>", `${about}; may be repeated`).argParser(repeated(boostOf));
}

export function queryOptions({ fields, operator, strict, prefix, fuzzy, edits, timeZone }: QueryFlags): QueryOptions {
  return given({ fields, operator, strict, prefix, timeZone, fuzzy: edits === undefined ? fuzzy : Number(edits) });
}

export function withConditionFlags(command: Command): Command {
  return command
    .option("--filter <query>", "what hits must also match, without scoring; may be repeated", repeated(queryOf))
    .option(
      "--where <condition>",
      "as in colour=red or 'price<50'; repeat a field for any of its values",
      repeated(String),
    );
}

export function withFilterFlags(command: Command): Command {
  return withConditionFlags(command).option("--timeout <ms>", "stop after this long", positiveNumber);
}

export function filterOptions({ filter, where, timeout }: FilterFlags): SearchOptions {
  return given({ filter, where: whereOf(where), timeout });
}
