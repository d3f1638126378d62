import { checkOptions, invalidArgument, isObject, LimnError } from "@limn/base";
import type { Field, Schema, TimeZone } from "@limn/index";
import { type CountedRange, DateFacet, type Facet, KeywordFacet, RangeFacet, ValueFacet } from "@limn/query";
import { FACET_RULES, RANGE_RULES } from "../option-rules.ts";
import type { FacetOptions, FacetRange, SearchOptions } from "../types/search.ts";
import { fieldOfType, instantOf, timeZoneOf, VALUE_TYPES } from "./fields.ts";

const DEFAULT_BUCKETS = 10;

export function facetsOf(schema: Schema, search: SearchOptions): Map<string, Facet> {
  const { facets = [] } = search;
  const entries: [string, FacetOptions][] = Array.isArray(facets)
    ? facets.map((name) => [name, {}])
    : Object.entries(facets).filter(([, options]) => options !== undefined);
  return new Map(entries.map(([name, options]) => [name, facetOf(schema, name, options, timeZoneOf(search))]));
}

function facetOf(schema: Schema, name: string, options: FacetOptions, timeZone: TimeZone | undefined): Facet {
  const title = `facets[${JSON.stringify(name)}]`;
  if (!isObject(options)) throw invalidArgument(title, "an object such as {} or { limit: 5 }", options);
  checkOptions(title, options, FACET_RULES);
  const { field: fieldName = name, limit, ranges, interval } = options;
  if (interval) {
    if (ranges) throw new LimnError("INVALID_ARGUMENT", `${title} has both ranges and interval. Keep one.`);
    const field = fieldOfType(schema, fieldName, ["date"], `be counted by ${interval}`);
    return new DateFacet(field, interval, limit ?? Number.POSITIVE_INFINITY, timeZone);
  }
  if (!ranges) {
    const field = fieldOfType(schema, fieldName, VALUE_TYPES, "be a facet");
    return new (field.hasTerms ? KeywordFacet : ValueFacet)(field, limit ?? DEFAULT_BUCKETS);
  }
  const field = fieldOfType(schema, fieldName, ["number", "date"], "be counted in ranges");
  return new RangeFacet(
    field,
    Array.from(ranges, (range, index) => rangeOf(field, range, `${title}.ranges[${index}]`, timeZone)),
  );
}

function rangeOf({ type }: Field, range: FacetRange, title: string, timeZone: TimeZone | undefined): CountedRange {
  if (!isObject(range)) throw invalidArgument(title, "an object such as { from: 10, to: 20 }", range);
  checkOptions(title, range, RANGE_RULES);
  const boundOf = (bound: FacetRange["from"], open: number): number => {
    if (bound === undefined) return open;
    const value = type === "date" ? instantOf(bound, timeZone) : bound;
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    throw invalidArgument(`A bound of ${title}`, `a ${type}`, bound);
  };
  const from = boundOf(range.from, Number.NEGATIVE_INFINITY);
  const to = boundOf(range.to, Number.POSITIVE_INFINITY);
  const shown = [range.from, range.to].map((bound) => (bound instanceof Date ? bound.toISOString() : (bound ?? "")));
  return { label: range.label ?? shown.join(".."), from, to };
}
