import type { FacetOptions, FacetRange, SearchOptions } from "@limn/limn";
import { type Command, InvalidArgumentError } from "commander";
import { usageError } from "../cli.ts";
import { given, list, positiveNumber, repeated, wholeNumber } from "./parsers.ts";

export interface ResultFlags extends Pick<SearchOptions, "limit" | "offset" | "after" | "select" | "exactTotal"> {
  sort?: string[];
  facet?: [name: string, options: FacetOptions][][];
  facetLimit?: number;
}

/** `tags,year` counts values. `year=..2000,2000..2010,2010..` counts ranges. */
function facets(text: string): [string, FacetOptions][] {
  const [, name, ranges] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  return name ? [[name, { ranges: list(ranges).map(range) }]] : list(text).map((field) => [field, {}]);
}

function range(label: string): FacetRange {
  const ends = label.split("..");
  if (ends.length !== 2) throw new InvalidArgumentError("Write each range as FROM..TO, FROM.. or ..TO.");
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
    .option("--facet <field>", "count values, or ranges as in year=..2000,2000..; may be repeated", repeated(facets))
    .option("--facet-limit <n>", "values to print for each facet (default: 10)", positiveNumber)
    .option("--select <names>", "stored fields to print", list)
    .option("--exact-total", "count past 1,000");
}

/** `isNumber` tells the ends of a range of numbers from those of a range of years. */
export function resultOptions(flags: ResultFlags, isNumber: (field: string) => boolean): SearchOptions {
  const { limit, offset, after, sort, select, exactTotal, facet, facetLimit } = flags;
  const numeric = ({ label, from, to }: FacetRange): FacetRange =>
    given({ label, from: numericBound(from), to: numericBound(to) });
  const entries = facet?.flat().map(([name, { ranges }]) => {
    return [name, ranges ? { ranges: isNumber(name) ? ranges.map(numeric) : ranges } : given({ limit: facetLimit })];
  });
  return given({ limit, offset, after, sort, select, exactTotal, facets: entries && Object.fromEntries(entries) });
}
