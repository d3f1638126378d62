import type { Analyzer } from "@limn/analysis";
import { checkOptionNames } from "@limn/base";
import type { Query, QueryInput } from "../tree/query.ts";
import { checkOptions, invalidOption, type QueryField, splitBoost } from "./context.ts";
import { hasPunctuation } from "./letters.ts";
import { resolveQuery } from "./resolve.ts";

export interface ParseQueryOptions {
  /** Where bare words are looked for, each with an optional boost as in `title^2`. */
  fields: readonly string[];
  /** The analyzer of every field. */
  analyzer: Analyzer;
  /** The other fields that the query may name. Default: any name of letters, digits, `_` and `.` that starts with no digit. */
  otherFields?: readonly string[];
  /** What joins words that have no operator. Default `or`. */
  operator?: "or" | "and";
  /** Refuse bad syntax instead of reading it as text. Default false. */
  strict?: boolean;
  /** Read the last word as a prefix too, for search as you type. */
  prefix?: boolean;
  /** Let words match within this many edits; `true` chooses by the length of each word. */
  fuzzy?: boolean | number;
}

/** Turns query syntax, or a query object, into an analysed tree without an index. Every field is a text field. */
export function parseQuery(query: QueryInput, options: ParseQueryOptions): Query {
  if (typeof options?.analyzer?.analyzeQuery !== "function") {
    throw invalidOption("analyzer", "what createAnalyzer returns", options?.analyzer);
  }
  checkOptionNames("parseQuery", options, [
    "fields",
    "analyzer",
    "otherFields",
    "operator",
    "strict",
    "prefix",
    "fuzzy",
  ]);
  checkOptions(options);
  const { analyzer, otherFields } = options;
  if (otherFields !== undefined && !Array.isArray(otherFields)) {
    throw invalidOption("otherFields", "an array of field names", otherFields);
  }
  const fieldNames = [...options.fields.map((entry) => splitBoost(entry)[0]), ...(otherFields ?? [])];
  const field = (name: string): QueryField | undefined =>
    fieldNames.includes(name) || (!otherFields && isPlainName(name)) ? { type: "text", analyzer } : undefined;
  return resolveQuery(query, { ...options, fieldNames, field });
}

function isPlainName(name: string): boolean {
  return /^[^\d.]/.test(name) && !hasPunctuation(name.replaceAll(".", ""));
}
