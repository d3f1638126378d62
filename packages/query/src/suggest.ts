import { createAnalyzer } from "@limn/analysis";
import { LIMITS, LimnError } from "@limn/base";
import { compareTerms } from "@limn/codec";
import type { Field, Snapshot } from "@limn/index";
import { Postings } from "@limn/index";
import { SearchContext } from "./search-context.ts";
import { closestTerms, expand, type FoundTerm, findTerm, liveCount } from "./terms/found-terms.ts";

/** Another version of what was typed. */
export interface Suggestion {
  /** The whole input, with its last word completed or its unknown words corrected. */
  text: string;
  kind: "completion" | "correction";
  /** Documents that hold the suggested word (the rarest, if there are several), in the field where most do. */
  count: number;
}

/** Each correction walks the dictionary, so only the last words of a long text get one. */
const MOST_CORRECTED_WORDS = 16;

interface Span {
  readonly start: number;
  readonly end: number;
}

export interface SuggestionFields {
  /** Fields whose terms are words. */
  readonly words: readonly Field[];
  /** Fields whose terms are whole values, spaces and all. */
  readonly values: readonly Field[];
}

export function suggest(snapshot: Snapshot, text: string, fields: SuggestionFields, limit: number): Suggestion[] {
  if (text.length > LIMITS.queryLength) {
    throw new LimnError("LIMIT_EXCEEDED", `Text to complete may have ${LIMITS.queryLength} characters. Pass its end.`);
  }
  const search = new SearchContext(snapshot);
  const words = new Vocabulary(search, fields.words);
  const suggestions = [
    ...suggestFrom(words, text, lastWords(words, text), limit),
    ...suggestFrom(new Vocabulary(search, fields.values), text, text ? [{ start: 0, end: text.length }] : [], limit),
  ].sort((left, right) => Number(left.kind === "correction") - Number(right.kind === "correction"));
  const seen = new Set<string>();
  return suggestions.filter(({ text }) => !seen.has(text) && seen.add(text)).slice(0, limit);
}

/** The standard words, except that punctuation stays where an indexed word starts that way: `can'`, `wi-f`, `c++`. */
function lastWords(vocabulary: Vocabulary, text: string): Span[] {
  const analyzer = createAnalyzer("standard");
  const runs = [...text.matchAll(/\S+/g)].slice(-MOST_CORRECTED_WORDS);
  const words = runs.flatMap(({ 0: run, index }): Span[] => {
    const parts = [...analyzer.tokenStream(run)];
    const isOneWord = parts.length === 1 && parts[0].end - parts[0].start === run.length;
    const spans = isOneWord || vocabulary.completions(run, 1).length === 0 ? parts : [{ start: 0, end: run.length }];
    return spans.map(({ start, end }) => ({ start: index + start, end: index + end }));
  });
  return words.slice(-MOST_CORRECTED_WORDS);
}

/** Mends each unknown word but the last in its likeliest way, and offers the choices for the last. */
function suggestFrom(vocabulary: Vocabulary, text: string, words: readonly Span[], limit: number): Suggestion[] {
  const last = words.at(-1);
  if (!last) return [];
  const correctionsOf = ({ start, end }: Span, most: number): Word[] =>
    vocabulary.knows(text.slice(start, end)) ? [] : vocabulary.corrections(text.slice(start, end), most);

  let head = "";
  let copied = 0;
  let rarest = Number.POSITIVE_INFINITY;
  for (const word of words.slice(0, -1)) {
    const [correction] = correctionsOf(word, 1);
    if (!correction) continue;
    head += text.slice(copied, word.start) + correction.text;
    copied = word.end;
    rarest = Math.min(rarest, correction.count);
  }
  head += text.slice(copied, last.start);
  const isMended = copied > 0;
  const ending = (kind: Suggestion["kind"], word: Pick<Word, "text" | "count">): Suggestion => ({
    text: head + word.text + text.slice(last.end),
    kind: isMended ? "correction" : kind,
    count: Math.min(rarest, word.count),
  });

  const typed = text.slice(last.start, last.end);
  const completions = last.end === text.length ? vocabulary.completions(typed, limit) : [];
  const corrections = completions.length > 0 ? [] : correctionsOf(last, limit);
  const suggestions = [
    ...completions.map((word) => ending("completion", word)),
    ...corrections.map((word) => ending("correction", word)),
  ];
  return suggestions.length === 0 && isMended ? [ending("correction", { text: typed, count: rarest })] : suggestions;
}

export interface Word {
  readonly text: string;
  /** Live documents, in the field where most hold it. */
  readonly count: number;
  readonly edits: number;
}

/** Shorter words are too close to too many others for two edits, or for any. */
const SHORTEST_FOR_ONE_EDIT = 3;
const SHORTEST_FOR_TWO_EDITS = 5;

/** The words, as written, that the live documents hold in some fields. */
class Vocabulary {
  readonly #search: SearchContext;
  readonly #fields: readonly Field[];
  readonly #postings = new Postings();

  constructor(search: SearchContext, fields: readonly Field[]) {
    this.#search = search;
    this.#fields = fields;
  }

  /** Whether a search for `word` would find a document, or ignores it as a stop word. */
  knows(word: string): boolean {
    const { snapshot } = this.#search;
    return this.#fields.some(({ analyzer, number }) => {
      const isHeld = (term: string): boolean =>
        liveCount(snapshot, number, findTerm(snapshot, number, term), this.#postings, 1) > 0;
      if (!analyzer) return isHeld(word);
      return analyzer
        .analyzeQuery(word)
        .every(({ paths }) => paths.some(({ terms }) => terms.every(({ term }) => isHeld(term))));
    });
  }

  completions(prefix: string, limit: number): Word[] {
    return this.#best(prefix, limit, (field, text) => {
      const query = { type: "prefix", field: field.name, prefix: text } as const;
      return expand(this.#search, field.wordsNumber, query);
    });
  }

  corrections(word: string, limit: number): Word[] {
    const { length } = [...word];
    // A number that is one digit away is another number, not a better spelling.
    if (length < SHORTEST_FOR_ONE_EDIT || /^[\d.,]+$/.test(word)) return [];
    const edits = length < SHORTEST_FOR_TWO_EDITS ? 1 : 2;
    return this.#best(word, limit, (field, term) => {
      const query = { type: "fuzzy", field: field.name, term, edits } as const;
      return closestTerms(this.#search, field.wordsNumber, query);
    });
  }

  /** The closest, and then the commonest. */
  #best(
    typed: string,
    limit: number,
    find: (field: Field, text: string) => (FoundTerm & { edits?: number })[],
  ): Word[] {
    const best = new Map<string, Word>();
    /** What a word must beat, once there are enough. */
    let worst: Word | undefined;
    const cut = (): Word[] => {
      const kept = [...best.values()].sort(compareWords);
      for (const { text } of kept.splice(limit)) best.delete(text);
      worst = kept[limit - 1];
      return kept;
    };
    for (const field of limit > 0 ? this.#fields : []) {
      const normal = (field.analyzer?.unstemmed ?? field.analyzer)?.normalize(typed) ?? typed;
      // Folding can leave nothing of what was typed, and every word starts with that.
      if (normal === "") continue;
      for (const found of find(field, normal)) {
        const word = { text: found.term, edits: found.edits ?? 0, count: found.docFreq };
        // A document frequency counts deleted documents too, so it bounds the live count, which is dearer.
        if (worst && compareWords(word, worst) >= 0) continue;
        word.count = liveCount(this.#search.snapshot, field.wordsNumber, found, this.#postings);
        const twin = best.get(word.text);
        if (word.count > 0 && !(twin && compareWords(twin, word) <= 0)) best.set(word.text, word);
        if (best.size >= 2 * limit) cut();
      }
    }
    return cut();
  }
}

function compareWords(left: Word, right: Word): number {
  return left.edits - right.edits || right.count - left.count || compareTerms(left.text, right.text);
}
