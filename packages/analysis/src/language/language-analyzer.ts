import type { Analyzer } from "../analyzer.ts";
import { Pipeline } from "../pipeline.ts";
import { LOWERCASE } from "../unicode/char-map.ts";
import { WORD_FOLDING } from "./characters.ts";
import { Morphology } from "./morphology.ts";
import { languageTokenizer } from "./tokenizer.ts";

/** The analyzer of a field with a language. Its tokens are the same in every language; only the stem table differs. */
class LanguageAnalyzer extends Pipeline {
  readonly morphology: Morphology;
  readonly stemTable: Analyzer;

  constructor(language: string) {
    const steps = { charFilters: [], tokenizer: languageTokenizer };
    super({ ...steps, filters: [{ kind: "chars", chars: WORD_FOLDING }] });
    const morphology = new Morphology(language);
    this.morphology = morphology;
    this.stemTable = new Pipeline({
      ...steps,
      filters: [
        { kind: "chars", chars: LOWERCASE },
        { kind: "term", map: (word) => morphology.entryOf(word) },
      ],
    });
  }
}

/** Shared, so that all the fields of one language fill one cache of stems. */
const analyzers = new Map<string, Analyzer>();

/** `language` must come from `languageCode`. */
export function languageAnalyzer(language: string): Analyzer {
  const analyzer = analyzers.get(language) ?? new LanguageAnalyzer(language);
  analyzers.set(language, analyzer);
  return analyzer;
}
