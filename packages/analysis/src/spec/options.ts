import type { Language } from "./types.ts";

/** How one option of a step is read. */
export interface Option {
  /** The value when none is given. Without one, the option is required. */
  readonly fallback?: unknown;
  /** Completes "must be …". */
  readonly expected: string;
  /** The value in canonical form, or undefined if it is not allowed. */
  read(value: unknown): unknown;
}

export type Options = Readonly<Record<string, Option>>;

// biome-ignore format: a list
export const LANGUAGES: readonly Language[] = [
  "english", "german", "french", "spanish", "italian", "portuguese", "dutch", "russian",
];

/** Each character of a text starts up to this many grams. */
const MAX_GRAM = 255;

function flag(fallback: boolean): Option {
  return { fallback, expected: "true or false", read: (value) => (typeof value === "boolean" ? value : undefined) };
}

function gramSize(fallback: number): Option {
  return {
    fallback,
    expected: `a whole number from 1 to ${MAX_GRAM}`,
    read: (value) => (Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MAX_GRAM ? value : undefined),
  };
}

/** The first name is the default. */
function oneOf(names: readonly string[]): Option {
  return {
    fallback: names[0],
    expected: `one of ${names.join(", ")}`,
    read: (value) => names.find((name) => name === value),
  };
}

function readWords(value: unknown): string[] | undefined {
  if (!Array.isArray(value)) return undefined;
  const words = [...new Set(value)];
  return words.every((word) => typeof word === "string" && word !== "") ? words.sort() : undefined;
}

function wordsOrOneOf(names: readonly string[]): Option {
  const named = oneOf(names);
  return {
    fallback: named.fallback,
    expected: `an array of words, or ${named.expected}`,
    read: (value) => named.read(value) ?? readWords(value),
  };
}

const synonymGroups: Option = {
  expected: 'an array of groups, each an array of words or phrases, as in [["nz", "new zealand"]]',
  read(value): unknown {
    const groups = Array.isArray(value) ? Array.from(value, readWords) : undefined;
    if (!groups || groups.includes(undefined)) return undefined;
    return [...new Set(groups.map((group) => JSON.stringify(group)))].sort().map((group) => JSON.parse(group));
  },
};

const delimiter: Option = {
  fallback: "|",
  expected: "one character",
  read: (value) => (typeof value === "string" && value.length <= 2 && [...value].length === 1 ? value : undefined),
};

export const CHAR_FILTER_OPTIONS: Readonly<Record<string, Options>> = { html: {} };

export const TOKENIZER_OPTIONS: Readonly<Record<string, Options>> = {
  standard: {},
  whitespace: {},
  keyword: {},
  ngram: { min: gramSize(3), max: gramSize(3) },
  edgeNgram: { min: gramSize(1), max: gramSize(20) },
};

export const FILTER_OPTIONS: Readonly<Record<string, Options>> = {
  lowercase: {},
  folding: {},
  possessive: {},
  elision: { articles: wordsOrOneOf(["french", "italian"]) },
  stop: { words: wordsOrOneOf(LANGUAGES) },
  stemmer: { language: oneOf(LANGUAGES), folded: flag(false) },
  wordDelimiter: {
    splitOnCaseChange: flag(true),
    splitOnNumerics: flag(true),
    catenateWords: flag(false),
    catenateNumbers: flag(false),
    catenateAll: flag(false),
    preserveOriginal: flag(false),
  },
  synonyms: { groups: synonymGroups },
  delimitedPayload: { delimiter, encoding: oneOf(["utf8", "float", "integer"]) },
};
