import { createRequire } from "node:module";
import { lazyDependency } from "@limn/base";
import type { Language } from "../spec/types.ts";
import { fold } from "../unicode/fold.ts";
import { endingRestorer } from "./accented-endings.ts";
import type { TermMap } from "./filter.ts";

/** No word is longer, and the stemmers' time grows faster than their input. */
const MAX_STEMMED_LENGTH = 255;

function loadStemmer(language: Language, folded: boolean): TermMap {
  // `stemmer` is Porter's algorithm as Lucene has it. The others are Snowball's.
  const library = language === "english" ? "stemmer" : `@orama/stemmers/${language}`;
  const { stemmer }: { stemmer: TermMap } = createRequire(import.meta.url)(library);
  const restore = folded ? endingRestorer(language) : undefined;
  return restore ? (term): string => fold(stemmer(restore(term))) : stemmer;
}

/** `folded` says that the terms have lost their accents. */
export function stemFilter(language: Language, folded: boolean): TermMap {
  const stem = lazyDependency(`the ${language} stemmer`, () => loadStemmer(language, folded));
  return (term) => (term.length > MAX_STEMMED_LENGTH ? term : stem()(term) || term);
}
