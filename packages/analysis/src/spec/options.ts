import { BOOLEAN, between, COUNT, NAMES, oneOf, type Rule } from "@limn/base";
import type { Language } from "./types.ts";

/** One option of a step. */
export interface StepOption {
  readonly rule: Rule;
  /** The value when none is given. Without one, the option is required. */
  readonly fallback?: unknown;
  /** Puts a value that keeps the rule into its one stored form. */
  canonical?(value: unknown): unknown;
}

export type StepOptions = Readonly<Record<string, StepOption>>;

// biome-ignore format: a list
const LANGUAGES: readonly Language[] = [
  "english", "german", "french", "spanish", "italian", "portuguese", "dutch", "russian",
];

/** Each character of a text starts up to this many grams. */
const MAX_GRAM = 255;

const flag = (fallback: boolean): StepOption => ({ fallback, rule: BOOLEAN });

function gramSize(fallback: number): StepOption {
  const holds = (value: unknown): boolean => COUNT[1](value) && between(1, MAX_GRAM)[1](value);
  return { fallback, rule: [`a whole number from 1 to ${MAX_GRAM}`, holds] };
}

/** The first name is the default. */
function choice(names: readonly string[]): StepOption {
  return { fallback: names[0], rule: [`one of ${names.join(", ")}`, oneOf(...names)[1]] };
}

const isWords = (value: unknown): boolean => NAMES[1](value) && !(value as string[]).includes("");
const sortedDistinct = (words: readonly string[]): string[] => [...new Set(words)].sort();

function wordsOrOneOf(names: readonly string[]): StepOption {
  const { fallback, rule } = choice(names);
  return {
    fallback,
    rule: [`an array of words, or ${rule[0]}`, (value) => rule[1](value) || isWords(value)],
    canonical: (value) => (Array.isArray(value) ? sortedDistinct(value) : value),
  };
}

const SYNONYM_GROUPS: Rule = [
  'an array of groups, each an array of words or phrases, as in [["nz", "new zealand"]]',
  (value) => Array.isArray(value) && Array.from(value).every(isWords),
];

const synonymGroups: StepOption = {
  rule: SYNONYM_GROUPS,
  canonical: (groups) =>
    sortedDistinct((groups as string[][]).map((group) => JSON.stringify(sortedDistinct(group)))).map((json) =>
      JSON.parse(json),
    ),
};

const delimiter: StepOption = {
  fallback: "|",
  rule: ["one character", (value) => typeof value === "string" && value.length <= 2 && [...value].length === 1],
};

export const CHAR_FILTER_OPTIONS: Readonly<Record<string, StepOptions>> = { html: {} };

export const TOKENIZER_OPTIONS: Readonly<Record<string, StepOptions>> = {
  standard: {},
  whitespace: {},
  keyword: {},
  ngram: { min: gramSize(3), max: gramSize(3) },
  edgeNgram: { min: gramSize(1), max: gramSize(20) },
};

export const FILTER_OPTIONS: Readonly<Record<string, StepOptions>> = {
  lowercase: {},
  folding: {},
  possessive: {},
  elision: { articles: wordsOrOneOf(["french", "italian"]) },
  stop: { words: wordsOrOneOf(LANGUAGES) },
  stemmer: { language: choice(LANGUAGES), folded: flag(false) },
  wordDelimiter: {
    splitOnCaseChange: flag(true),
    splitOnNumerics: flag(true),
    catenateWords: flag(false),
    catenateNumbers: flag(false),
    catenateAll: flag(false),
    preserveOriginal: flag(false),
  },
  synonyms: { groups: synonymGroups },
  delimitedPayload: { delimiter, encoding: choice(["utf8", "float", "integer"]) },
};
