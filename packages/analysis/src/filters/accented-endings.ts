import type { Language } from "../spec/types.ts";
import { fold } from "../unicode/fold.ts";
import type { TermMap } from "./filter.ts";

/**
 * Endings that a language's stemmer knows only with their accents. Those without accents guard against a shorter
 * entry: `encia` keeps `ía` away from "presencia".
 */
const ENDINGS: Partial<Record<Language, string>> = {
  french: "ée ées ière ières ièrement èrent ément éments lement lité lités cité cités vité vités sité sités",
  spanish:
    "ación ución logía logías aría arías arían ería erías erían iría irías irían íamos ábamos " +
    "ará arán erá erán irá irán aré áis éis",
  italian: "ità erà irà erò irò",
  portuguese: "ão ãos ões ação ações ução uções ável ível ância ência ências ará erá irá arão erão irão ávamos íamos",
};

/** Puts back the accents of a folded word's ending, or is undefined if the language's stemmer does not need them. */
export function endingRestorer(language: Language): TermMap | undefined {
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
