import {
  BOOLEAN,
  between,
  CHECKED_LATER,
  COUNT,
  checkOptions,
  describeValue,
  isObject,
  LimnError,
  NAMES,
  named,
  oneOf,
  type Rule,
} from "@limn/base";
import {
  type AnalyzerSpec,
  BUILT_IN,
  type FilterStep,
  type Language,
  type PipelineSpec,
  type TokenizerStep,
} from "./types.ts";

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

const CHAR_FILTER_OPTIONS: Readonly<Record<string, StepOptions>> = { html: {} };

const TOKENIZER_OPTIONS: Readonly<Record<string, StepOptions>> = {
  standard: {},
  whitespace: {},
  keyword: {},
  ngram: { min: gramSize(3), max: gramSize(3) },
  edgeNgram: { min: gramSize(1), max: gramSize(20) },
};

const FILTER_OPTIONS: Readonly<Record<string, StepOptions>> = {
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

/** A pipeline that has been checked, with every option filled in. */
export interface CheckedSpec {
  readonly charFilters: readonly { readonly type: "html" }[];
  readonly tokenizer: Required<TokenizerStep>;
  readonly filters: readonly Required<FilterStep>[];
}

/** Far more than any analyzer needs. */
const MAX_STEPS = 64;

export function invalidSpec(message: string): LimnError {
  return new LimnError("INVALID_SCHEMA", message);
}

function readStep<Step>(spec: unknown, kind: string, table: Readonly<Record<string, StepOptions>>): Step {
  const given = isObject(spec) ? spec : { type: spec };
  const { type } = given;
  if (typeof type !== "string" || !Object.hasOwn(table, type)) {
    const problem =
      type === undefined ? `A ${kind} is missing, or has no type` : `${describeValue(type)} is not a ${kind}`;
    throw invalidSpec(`${problem}. Give a name or { type, ...options }, from: ${Object.keys(table).join(", ")}.`);
  }
  const options = Object.entries(table[type]);
  const rules = { type: CHECKED_LATER, ...Object.fromEntries(options.map(([name, { rule }]) => [name, rule])) };
  const required = options.filter(([, { fallback }]) => fallback === undefined).map(([name]) => name);
  checkOptions(`the ${kind} "${type}"`, given, rules, { required, code: "INVALID_SCHEMA" });
  const step: Record<string, unknown> = { type };
  for (const [name, { fallback, canonical }] of options) {
    const value = (given as Record<string, unknown>)[name] ?? fallback;
    step[name] = canonical ? canonical(value) : value;
  }
  return step as Step;
}

function readSteps<Step>(specs: unknown, kind: string, table: Readonly<Record<string, StepOptions>>): Step[] {
  if (specs === undefined) return [];
  if (!Array.isArray(specs)) throw invalidSpec(`An analyzer's ${kind}s must be an array, not ${describeValue(specs)}.`);
  if (specs.length > MAX_STEPS)
    throw invalidSpec(`An analyzer takes at most ${MAX_STEPS} ${kind}s, not ${specs.length}.`);
  return Array.from(specs, (spec) => readStep<Step>(spec, kind, table));
}

function readTokenizer(spec: unknown): CheckedSpec["tokenizer"] {
  const step = readStep<CheckedSpec["tokenizer"]>(spec, "tokenizer", TOKENIZER_OPTIONS);
  if (!("min" in step) || step.min <= step.max) return step;
  // A default gives way to the size that was given.
  const { min, max } = spec as { min?: number; max?: number };
  if (min === undefined) return { ...step, min: step.max };
  if (max === undefined) return { ...step, max: step.min };
  throw invalidSpec(`The tokenizer "${step.type}" has min ${min} above max ${max}. Make min at most max.`);
}

function readFilters(specs: unknown): CheckedSpec["filters"] {
  const filters = readSteps<CheckedSpec["filters"][number]>(specs, "filter", FILTER_OPTIONS);
  const types = filters.map(({ type }) => type);
  // Stems could split into other parts than their words do, and the two forms of a field must agree on positions.
  if (types.includes("stemmer") && types.indexOf("stemmer") < types.lastIndexOf("wordDelimiter")) {
    throw invalidSpec('The filter "wordDelimiter" cannot follow "stemmer". Put it before the stemmer.');
  }
  return dropNeedlessLowercase(filters);
}

/** Folding lowers case too, so "lowercase" beside it, or beside itself, adds nothing. */
function dropNeedlessLowercase(filters: CheckedSpec["filters"]): CheckedSpec["filters"] {
  const kept: CheckedSpec["filters"][number][] = [];
  for (const step of filters) {
    if (kept.at(-1)?.type === "lowercase" && (step.type === "lowercase" || step.type === "folding")) kept.pop();
    if (step.type !== "lowercase" || kept.at(-1)?.type !== "folding") kept.push(step);
  }
  return kept;
}

export function checkSpec(spec: unknown): CheckedSpec {
  if (!isObject(spec)) {
    const hint = typeof spec === "function" ? ' Register a function by name, in the "analyzers" option.' : "";
    throw invalidSpec(
      `An analyzer is a name or { charFilters, tokenizer, filters }, not ${describeValue(spec)}.${hint}`,
    );
  }
  checkOptions("an analyzer", spec, named("charFilters", "tokenizer", "filters"), { code: "INVALID_SCHEMA" });
  return {
    charFilters: readSteps(spec.charFilters, "char filter", CHAR_FILTER_OPTIONS),
    tokenizer: readTokenizer(spec.tokenizer),
    filters: readFilters(spec.filters),
  };
}

/** A step less the options that have their default value; only its name if that leaves none. */
function shorten(step: { readonly type: string }, table: Readonly<Record<string, StepOptions>>): unknown {
  const options = table[step.type];
  const entries = Object.entries(step).filter(([name, value]) => name === "type" || value !== options[name].fallback);
  return entries.length === 1 ? step.type : Object.fromEntries(entries);
}

/**
 * The shortest way to write an analyzer, so that two ways of writing the same one give the same JSON. Steps are
 * checked; a name is returned as it is, since it may be registered later.
 */
export function canonicalAnalyzerSpec(spec: AnalyzerSpec): AnalyzerSpec {
  if (typeof spec === "string") return spec;
  const { charFilters, tokenizer, filters } = checkSpec(spec);
  const canonical = {
    ...(charFilters.length > 0 && { charFilters: charFilters.map((step) => shorten(step, CHAR_FILTER_OPTIONS)) }),
    tokenizer: shorten(tokenizer, TOKENIZER_OPTIONS),
    ...(filters.length > 0 && { filters: filters.map((step) => shorten(step, FILTER_OPTIONS)) }),
  } as PipelineSpec;
  const json = JSON.stringify(canonical);
  return Object.entries(BUILT_IN).find(([, builtIn]) => JSON.stringify(builtIn) === json)?.[0] ?? canonical;
}
