import type { BuiltInAnalyzer, FilterSpec, Language, PipelineSpec } from "./types.ts";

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
