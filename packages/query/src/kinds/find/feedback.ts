// Pseudo-relevance feedback, as in the relevance model RM3: the best hits are taken to be right, and the words that
// they use most are added to the query.
import type { FieldVector } from "@limn/codec";
import type { Field, Snapshot } from "@limn/index";
import { Dictionary } from "./dictionary.ts";
import { isOneWord, type Lexicon, variantsOf } from "./lexicon.ts";
import type { TypedWord } from "./variant.ts";

export const FEEDBACK_HITS = 10;
const FEEDBACK_WORDS = 50;
/** The added words' weight beside the typed ones'. */
export const FEEDBACK_BOOST = 1.5;
/** A word that more of the documents hold tells nothing about the best of them. */
const COMMONEST_SHARE = 0.15;

/** A hit, best first, with the vector of each text field that it has. */
export type FeedbackHit = readonly { readonly field: Field; readonly vector: FieldVector }[];

interface Candidate {
  readonly field: Field;
  readonly term: string;
  weight: number;
}

export function feedbackWords(
  snapshot: Snapshot,
  lexicons: readonly Lexicon[],
  hits: readonly FeedbackHit[],
): TypedWord[] {
  const byStem = new Map<string, Candidate>();
  for (const [rank, hit] of hits.entries()) {
    const entries = hit.flatMap(({ field, vector }) =>
      vector.entries().map(({ term, freq }) => ({ field, term, freq })),
    );
    const length = entries.reduce((sum, { freq }) => sum + freq, 0);
    for (const { field, term, freq } of entries) {
      const morphology = field.analyzer?.morphology;
      if (term.length < 2 || !isOneWord(term) || morphology?.isFunctionWord(term)) continue;
      const stem = morphology?.stemOf(term) ?? term;
      const candidate = byStem.get(stem) ?? { field, term, weight: 0 };
      byStem.set(stem, candidate);
      // Scores hold bonuses that say nothing of a hit's subject, so its rank weighs it.
      candidate.weight += freq / length / (rank + 1);
    }
  }
  const most = Math.max(FEEDBACK_HITS, COMMONEST_SHARE * snapshot.documentCount);
  const words: TypedWord[] = [];
  for (const { field, term, weight } of [...byStem.values()].sort((left, right) => right.weight - left.weight)) {
    if (words.length === FEEDBACK_WORDS) break;
    if (snapshot.docFreq(field.number, term) > most) continue;
    const variants = lexicons.flatMap((lexicon) => {
      if (!lexicon.field.text) return [];
      if (lexicon.field.analyzer?.morphology) return lexicon.related(term);
      const stems = new Dictionary(snapshot, lexicon.field, lexicon.field.number);
      return variantsOf([stems.spell({ terms: [{ term, position: 0 }], length: 1 })], "form");
    });
    words.push({ text: term, start: 0, end: 0, variants, isFunctionWord: false, isRequired: false, weight });
  }
  return words;
}
