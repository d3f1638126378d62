import type { FacetOptions, FacetRange, SchemaDefinition, SearchOptions } from "@limn/limn";
import { type Command, InvalidArgumentError } from "commander";
import { usageError } from "../cli.ts";
import { fieldType } from "../views/schema.ts";
import { sortOf } from "./conditions.ts";
import { given, list, positiveNumber, repeated, wholeNumber } from "./parsers.ts";
import { type BoostFlags, boostOption } from "./query.ts";

export interface ResultFlags
  extends BoostFlags,
    Pick<SearchOptions, "groupBy" | "limit" | "offset" | "after" | "select" | "exactTotal"> {
  sort?: string[];
  sortLocale?: string;
  facet?: [name: string, options: FacetOptions][][];
  facetLimit?: number;
}

/** `tags,year` counts values. `year=..2000,2000..2010,2010..` counts ranges, and `added=month` periods. */
function facets(text: string): [string, FacetOptions][] {
  const [, name, ranges] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (ranges === "day" || ranges === "month" || ranges === "year") return [[name, { interval: ranges }]];
  return name ? [[name, { ranges: list(ranges).map(range) }]] : list(text).map((field) => [field, {}]);
}

function range(label: string): FacetRange {
  const ends = label.split("..");
  if (ends.length !== 2)
    throw new InvalidArgumentError("Write each range as FROM..TO, FROM.. or ..TO, or give day, month or year.");
  return given({ label, from: ends[0] || undefined, to: ends[1] || undefined });
}

function numericBound(bound: FacetRange["from"]): number | undefined {
  if (bound === undefined) return undefined;
  if (Number.isNaN(Number(bound))) throw usageError(`"${bound}" in --facet is no number. Write ranges as in 10..19.5.`);
  return Number(bound);
}

export function withResultFlags(command: Command): Command {
  return command
    .optionsGroup("Results:")
    .option("-n, --limit <n>", "hits to print (default: 10)", wholeNumber)
    .option("--offset <n>", "hits to pass over", wholeNumber)
    .option("--after <cursor>", 'go on from the "next" of the page before')
    .option("--sort <keys>", "fields to sort by, as in -year,price (default: _score)", list)
    .option("--sort-locale <tag>", "sort keywords and ids as this language does, as in fr")
    .option("--group-by <field>", "print only the best hit for each value")
    .addOption(boostOption())
    .option(
      "--facet <field>",
      "count values, ranges as in year=..2000,2000.. or dates as in added=month; may be repeated",
      repeated(facets),
    )
    .option("--facet-limit <n>", "values to print for each facet (default: 10)", positiveNumber)
    .option("--select <names>", "stored fields to print", list)
    .option("--exact-total", "count past 1,000");
}

export function resultOptions(flags: ResultFlags, schema: SchemaDefinition): SearchOptions {
  const { limit, offset, after, select, exactTotal, groupBy, boostBy, facet, facetLimit } = flags;
  const sort = sortOf(flags.sort, flags.sortLocale, schema);
  const numeric = ({ label, from, to }: FacetRange): FacetRange =>
    given({ label, from: numericBound(from), to: numericBound(to) });
  const entries = facet?.flat().map(([name, { ranges, interval }]) => {
    if (!ranges) return [name, given({ interval, limit: facetLimit })];
    // On a date field, the same digits are years.
    return [name, { ranges: fieldType(schema, name) === "number" ? ranges.map(numeric) : ranges }];
  });
  return given({
    limit,
    offset,
    after,
    sort,
    select,
    exactTotal,
    groupBy,
    boostBy,
    facets: entries && Object.fromEntries(entries),
  });
}
