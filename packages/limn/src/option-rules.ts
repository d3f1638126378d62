import { resolve } from "node:path";
import {
  AMOUNT,
  BOOLEAN,
  CHECKED_LATER,
  COUNT,
  FUNCTION,
  invalidArgument,
  isObject,
  NAMES,
  OBJECT,
  oneOf,
  type Rule,
  type Rules,
  SIGNAL,
  STRING,
} from "@limn/base";
import { type ImportOptions, type IndexSettings, TimeZone } from "@limn/index";
import { SYNTAX_RULES } from "@limn/query";
import type { MaintenanceOptions, OpenOptions } from "./types/limn-index.ts";
import type {
  FacetOptions,
  FacetRange,
  FindOptions,
  MatchesOptions,
  QueryOptions,
  SearchOptions,
  SimilarOptions,
  SuggestOptions,
} from "./types/search.ts";

const MOST_THREADS = 64;

const isText = (value: unknown): boolean => typeof value === "string" || NAMES[1](value);
export const SUPPLIED_TEXT: Rule = [
  "an object of strings, or of arrays of strings, by field",
  (value) => isObject(value) && Object.values(value as object).every(isText),
];

export const MAINTENANCE_RULES: Rules<MaintenanceOptions> = {
  analyzers: OBJECT,
  memoryBudget: AMOUNT,
  cacheBudget: AMOUNT,
  lockTimeout: AMOUNT,
  directory: OBJECT,
};

export const OPEN_RULES: Rules<OpenOptions & IndexSettings> = {
  schema: CHECKED_LATER,
  readonly: BOOLEAN,
  ...MAINTENANCE_RULES,
  language: CHECKED_LATER,
  synonyms: [
    'an array of groups, such as [["tv", "television"]]',
    (value) => Array.isArray(value) && value.every(NAMES[1]),
  ],
  merges: BOOLEAN,
};

export const IMPORT_RULES: Rules<ImportOptions> = {
  threads: [`a whole number from 0 to ${MOST_THREADS}`, (value) => COUNT[1](value) && Number(value) <= MOST_THREADS],
  signal: SIGNAL,
  onProgress: FUNCTION,
  onError: FUNCTION,
};

const TIME_ZONE: Rule = [
  'the name of a time zone, such as "Europe/Paris"',
  (value) => typeof value === "string" && TimeZone.named(value) !== undefined,
];

export const QUERY_RULES: Rules<QueryOptions> = { ...SYNTAX_RULES, timeZone: TIME_ZONE };

const RESULT_RULES: Rules<Omit<SearchOptions, keyof QueryOptions>> = {
  filter: CHECKED_LATER,
  where: ['an object such as { colour: ["red", "blue"], price: { lt: 50 } }', isObject],
  groupBy: ["a field name", STRING[1]],
  boostBy: CHECKED_LATER,
  timeout: AMOUNT,
  limit: COUNT,
  offset: COUNT,
  after: ['the "next" of the page before', STRING[1]],
  sort: CHECKED_LATER,
  facets: [
    "an array of field names, or an object such as { tags: { limit: 5 } }",
    (value) => NAMES[1](value) || isObject(value),
  ],
  select: NAMES,
  highlight: ["true, false or an object", (value) => typeof value === "boolean" || isObject(value)],
  exactTotal: BOOLEAN,
};

export const SEARCH_RULES: Rules<SearchOptions> = { ...QUERY_RULES, ...RESULT_RULES };
export const FIND_RULES: Rules<FindOptions> = { ...SEARCH_RULES, expand: BOOLEAN };
export const SIMILAR_RULES: Rules<SimilarOptions> = {
  fields: NAMES,
  maxTerms: COUNT,
  timeZone: TIME_ZONE,
  ...RESULT_RULES,
};
export const MATCHES_RULES: Rules<MatchesOptions> = { ...QUERY_RULES, text: SUPPLIED_TEXT };
export const SUGGEST_RULES: Rules<SuggestOptions> = {
  fields: NAMES,
  limit: COUNT,
  filter: RESULT_RULES.filter,
  where: RESULT_RULES.where,
  timeZone: TIME_ZONE,
};
export const FACET_RULES: Rules<FacetOptions> = {
  field: STRING,
  limit: COUNT,
  ranges: ["an array", Array.isArray],
  interval: oneOf("day", "month", "year"),
};
export const RANGE_RULES: Rules<FacetRange> = { label: STRING, from: CHECKED_LATER, to: CHECKED_LATER };

/** Absolute, so that an open index does not mind a change of the working directory. */
export function folderPath(folder: unknown): string {
  if (typeof folder === "string" && folder !== "" && !folder.includes("\0")) return resolve(folder);
  throw invalidArgument("The folder of an index", "a path", folder);
}
