import { foldWord, languageAnalyzer, type Morphology, spellingOf } from "@limn/analysis";
import type { SynonymGroups } from "@limn/index";
import { pathsOf } from "./pieces.ts";

/** Groups of words or phrases that mean the same, looked up by their stems, so that `TVs` has the synonyms of `tv`. */
export class Thesaurus {
  /** The most words in a phrase. */
  longest = 0;
  readonly #morphology: Morphology;
  readonly #byKey = new Map<string, Set<string>>();

  constructor(groups: SynonymGroups, morphology: Morphology) {
    this.#morphology = morphology;
    for (const group of groups) {
      for (const phrase of group) {
        const key = this.#keyOf(phrase);
        const others = group.filter((other) => foldWord(other) !== foldWord(phrase));
        this.#byKey.set(key, new Set([...(this.#byKey.get(key) ?? []), ...others]));
        this.longest = Math.max(this.longest, pathsOf(languageAnalyzer("any"), phrase)[0]?.terms.length ?? 0);
      }
    }
  }

  synonymsOf(phrase: string): string[] {
    return [...(this.#byKey.get(this.#keyOf(phrase)) ?? [])];
  }

  #keyOf(phrase: string): string {
    const stretches = languageAnalyzer("any").analyzeQuery(phrase);
    return stretches.map(({ start, end }) => this.#morphology.stemOf(spellingOf(phrase.slice(start, end)))).join(" ");
  }
}

const known = new WeakMap<SynonymGroups, Map<Morphology, Thesaurus>>();

export function thesaurusOf(groups: SynonymGroups, morphology: Morphology): Thesaurus {
  const byLanguage = known.get(groups) ?? new Map<Morphology, Thesaurus>();
  const thesaurus = byLanguage.get(morphology) ?? new Thesaurus(groups, morphology);
  known.set(groups, byLanguage.set(morphology, thesaurus));
  return thesaurus;
}
