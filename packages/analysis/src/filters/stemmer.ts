import { createRequire } from "node:module";
import { lazyDependency } from "@limn/base";
import type { Language } from "../spec/types.ts";
import type { TermMap } from "../term-cache.ts";
import { fold } from "../unicode/fold.ts";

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

/**
 * Endings that a language's stemmer knows only with their accents. One is left out if many words have it unaccented:
 * the Spanish future `erá` would part "primera" from "primero". The longest match wins, so `férent` guards `èrent`.
 */
const ENDINGS: Partial<Record<Language, string>> = {
  french:
    "ée ées fié fiés yé yés ière ières ièrement èrent férent lité lités cité cités vité vités rité rités sité sités",
  spanish: "ación ución logía logías ería erías erían iría irías irían arían íamos ábamos arán irán áis éis",
  portuguese: "ão ãos ões ação ações ução uções ável ível ância ência ências arão erão irão ávamos íamos",
};

/** Puts back the accents of a folded word's ending, or is undefined if the language's stemmer does not need them. */
function endingRestorer(language: Language): TermMap | undefined {
  const endings = ENDINGS[language]?.split(" ");
  if (!endings) return undefined;
  const byFolded = new Map(endings.map((ending) => [fold(ending), ending]));
  const longest = Math.max(...endings.map((ending) => ending.length));
  return (term) => {
    for (let cut = Math.max(1, term.length - longest); cut < term.length; cut++) {
      const ending = byFolded.get(term.slice(cut));
      if (ending) return term.slice(0, cut) + ending;
    }
    return term;
  };
}
