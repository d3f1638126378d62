import type { Token } from "../token.ts";

export type Language = "english" | "german" | "french" | "spanish" | "italian" | "portuguese" | "dutch" | "russian";

export type BuiltInAnalyzer = "standard" | "general" | "keyword" | "whitespace" | Language;

/** A step that changes the text before it is cut into tokens. */
export type CharFilterSpec = "html" | { readonly type: "html" };

export type TokenizerStep =
  | { readonly type: "standard" | "whitespace" | "keyword" }
  | { readonly type: "ngram" | "edgeNgram"; readonly min?: number; readonly max?: number };

/** The step that cuts text into tokens: its name, or `{ type, ...options }`. */
export type TokenizerSpec = TokenizerStep["type"] | TokenizerStep;

export interface WordDelimiterOptions {
  /** `PowerShot` gives `Power` and `Shot`. Default true. */
  readonly splitOnCaseChange?: boolean;
  /** `SD500` gives `SD` and `500`. Default true. */
  readonly splitOnNumerics?: boolean;
  /** `wi-fi` also gives `wifi`. */
  readonly catenateWords?: boolean;
  /** `1,500` also gives `1500`. */
  readonly catenateNumbers?: boolean;
  /** `QX-17` also gives `QX17`. */
  readonly catenateAll?: boolean;
  /** `wi-fi` also gives `wi-fi`. */
  readonly preserveOriginal?: boolean;
}

export type PayloadEncoding = "utf8" | "float" | "integer";

export type FilterStep =
  | { readonly type: "lowercase" | "folding" | "possessive" }
  | { readonly type: "stop"; readonly words?: Language | readonly string[] }
  | { readonly type: "stemmer"; readonly language?: Language; readonly folded?: boolean }
  | { readonly type: "elision"; readonly articles?: "french" | "italian" | readonly string[] }
  | ({ readonly type: "wordDelimiter" } & WordDelimiterOptions)
  | { readonly type: "synonyms"; readonly groups: readonly (readonly string[])[] }
  | { readonly type: "delimitedPayload"; readonly delimiter?: string; readonly encoding?: PayloadEncoding };

/** A step that changes, adds or removes tokens: its name, or `{ type, ...options }`. */
export type FilterSpec = Exclude<FilterStep["type"], "synonyms"> | FilterStep;

/** Each step is a name or `{ type, ...options }`. */
export interface PipelineSpec {
  readonly charFilters?: readonly CharFilterSpec[];
  readonly tokenizer: TokenizerSpec;
  readonly filters?: readonly FilterSpec[];
}

/** The name of a built-in or registered analyzer, or the steps of one. */
export type AnalyzerSpec = BuiltInAnalyzer | (string & {}) | PipelineSpec;

/** Gives the tokens of a text in order of position. It must always give the same tokens for the same text. */
export type AnalyzerFunction = (text: string) => Iterable<Token>;

/** Your own analyzers, by name. */
export type CustomAnalyzers = Readonly<Record<string, AnalyzerSpec | AnalyzerFunction>>;

/** Folding comes before stemming, so that a word typed without its accents always finds the word with them. */
function languageSpec(language: Language, ...trimmers: FilterSpec[]): PipelineSpec {
  return {
    tokenizer: "standard",
    filters: ["folding", ...trimmers, { type: "stop", words: language }, { type: "stemmer", language, folded: true }],
  };
}

/** Each is written in canonical form. */
export const BUILT_IN: Readonly<Record<BuiltInAnalyzer, PipelineSpec>> = {
  standard: { tokenizer: "standard", filters: ["lowercase"] },
  general: { tokenizer: "standard", filters: ["folding"] },
  keyword: { tokenizer: "keyword" },
  whitespace: { tokenizer: "whitespace" },
  english: { tokenizer: "standard", filters: ["folding", "possessive", "stop", "stemmer"] },
  german: languageSpec("german"),
  french: languageSpec("french", "elision"),
  spanish: languageSpec("spanish"),
  italian: languageSpec("italian", { type: "elision", articles: "italian" }),
  portuguese: languageSpec("portuguese"),
  dutch: languageSpec("dutch", "possessive"),
  russian: languageSpec("russian"),
};

export function isBuiltIn(name: string): name is BuiltInAnalyzer {
  return Object.hasOwn(BUILT_IN, name);
}
