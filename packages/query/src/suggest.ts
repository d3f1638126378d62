import { createAnalyzer } from "@limn/analysis";
import { LIMITS, LimnError, lazy } from "@limn/base";
import { compareTerms } from "@limn/codec";
import type { Field, Snapshot } from "@limn/index";
import type { Query } from "./kinds/query.ts";
import { SearchContext } from "./search-context.ts";
import { DocumentSet, type FieldTerm } from "./terms/document-set.ts";
import { closestTerms, commonestTerms, expand, findTerm, walkPrefix } from "./terms/found-terms.ts";

/** Another version of what was typed. */
export interface Suggestion {
  /** The whole input, with its last word completed or its unknown words corrected. */
  text: string;
  kind: "completion" | "correction";
  /** Documents that pass the filter and hold the suggested word (the rarest, if there are several), in the field where most do. */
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

/** Knows only the documents that match `filter`. */
export function suggest(
  snapshot: Snapshot,
  text: string,
  fields: SuggestionFields,
  filter: Query,
  limit: number,
): Suggestion[] {
  if (text.length > LIMITS.queryLength) {
    throw new LimnError("LIMIT_EXCEEDED", `Text to complete may have ${LIMITS.queryLength} characters. Pass its end.`);
  }
  const search = new SearchContext(snapshot);
  const documents = DocumentSet.matching(snapshot, filter);
  const words = new Vocabulary(search, fields.words, documents);
  const values = new Vocabulary(search, fields.values, documents);
  const suggestions = [
    ...suggestFrom(words, text, lastWords(words, text), limit),
    ...suggestFrom(values, text, text ? [{ start: 0, end: text.length }] : [], limit),
  ].sort((left, right) => Number(left.kind === "correction") - Number(right.kind === "correction"));
  return firstDistinct(suggestions, limit);
}

/** The standard words, except that punctuation stays where an indexed word starts that way: `can'`, `wi-f`, `c++`. */
function lastWords(vocabulary: Vocabulary, text: string): Span[] {
  const analyzer = createAnalyzer("standard");
  const runs = [...text.matchAll(/\S+/g)].slice(-MOST_CORRECTED_WORDS);
  const words = runs.flatMap(({ 0: run, index }): Span[] => {
    const parts = [...analyzer.tokenStream(run)];
    const isOneWord = parts.length === 1 && parts[0].end - parts[0].start === run.length;
    const spans =
      isOneWord || vocabulary.completions(run, vocabulary.documents, 1).length === 0
        ? parts
        : [{ start: 0, end: run.length }];
    return spans.map(({ start, end }) => ({ start: index + start, end: index + end }));
  });
  return words.slice(-MOST_CORRECTED_WORDS);
}

/**
 * Mends each unknown word but the last in its likeliest way, and offers the choices for the last. Each choice is made
 * among the documents that can have all the other words, so that every text has a hit.
 */
function suggestFrom(vocabulary: Vocabulary, text: string, words: readonly Span[], limit: number): Suggestion[] {
  const last = words.at(-1);
  if (!last || limit === 0) return [];
  const textOf = ({ start, end }: Span): string => text.slice(start, end);
  let hits = vocabulary.documents;
  const unknown: (Span & { choices: Choice[] })[] = [];
  for (const word of words.slice(0, -1)) {
    const choices = vocabulary.knows(textOf(word)) ? undefined : vocabulary.corrections(textOf(word));
    if (choices) unknown.push({ ...word, choices });
    hits = choices ? hits.withAny(choices.map(({ term }) => term)) : vocabulary.holders(textOf(word), hits);
    if (hits.isEmpty) return [];
  }

  const typed = textOf(last);
  const isUnfinished = last.end === text.length;
  const isMended = unknown.length > 0;
  const lastCorrections = lazy(() => (vocabulary.knows(typed) ? [] : vocabulary.corrections(typed)));
  if (isMended) {
    const endings = [
      ...(isUnfinished ? vocabulary.startingWith(typed) : []),
      ...lastCorrections().map(({ term }) => term),
    ];
    hits = hits.inAny([hits.withAny(endings), vocabulary.holders(typed, hits)]);
    if (hits.isEmpty) return [];
  }

  let head = "";
  let copied = 0;
  let rarest = Number.POSITIVE_INFINITY;
  for (const { start, end, choices } of unknown) {
    const [best] = vocabulary.best(choices, hits, 1);
    hits = hits.withAny(choices.map(({ term }) => term).filter(([, { term }]) => term === best.text));
    head += text.slice(copied, start) + best.text;
    copied = end;
    rarest = Math.min(rarest, best.count);
  }
  head += text.slice(copied, last.start);
  const ending = (kind: Suggestion["kind"], word: Pick<Word, "text" | "count">): Suggestion => ({
    text: head + word.text + text.slice(last.end),
    kind: isMended ? "correction" : kind,
    count: Math.min(rarest, word.count),
  });

  const completions = isUnfinished ? vocabulary.completions(typed, hits, limit) : [];
  if (completions.length > 0) return completions.map((word) => ending("completion", word));
  const corrections = vocabulary.best(lastCorrections(), hits, limit);
  if (corrections.length > 0 || !isMended) return corrections.map((word) => ending("correction", word));
  return [ending("correction", { text: typed, count: rarest })];
}

interface Word {
  readonly text: string;
  /** The documents that pass the filter, in the field where most hold it. */
  readonly count: number;
  readonly edits: number;
}

/** A word of one field that the typed one may have been meant to be. */
interface Choice {
  readonly term: FieldTerm;
  readonly edits: number;
}

/** Shorter words are too close to too many others for two edits, or for any. */
const SHORTEST_FOR_ONE_EDIT = 3;
const SHORTEST_FOR_TWO_EDITS = 5;

/** The words, as written, that some documents hold in some fields. Every `hits` is a part of those documents. */
class Vocabulary {
  readonly documents: DocumentSet;
  readonly #search: SearchContext;
  readonly #fields: readonly Field[];

  constructor(search: SearchContext, fields: readonly Field[], documents: DocumentSet) {
    this.documents = documents;
    this.#search = search;
    this.#fields = fields;
  }

  /** Whether a search for `word` would find a document, or ignores it as a stop word. */
  knows(word: string): boolean {
    const isHeld = (term: FieldTerm): boolean => this.documents.count(term, 1) > 0;
    return this.#fields.some((field) =>
      this.#termsOf(word, field).every((paths) => paths.some((terms) => terms.every(isHeld))),
    );
  }

  /** The hits that have the word, which for a stop word is all of them. */
  holders(word: string, hits: DocumentSet): DocumentSet {
    const withAll = (set: DocumentSet, terms: FieldTerm[]): DocumentSet =>
      terms.reduce((rest, term) => rest.withAny([term]), set);
    const inField = (field: Field): DocumentSet =>
      this.#termsOf(word, field).reduce((set, paths) => set.inAny(paths.map((terms) => withAll(set, terms))), hits);
    return hits.inAny(this.#fields.map(inField));
  }

  startingWith(prefix: string): FieldTerm[] {
    return this.#inEachField(prefix, (field, normal) => {
      const query = { type: "prefix", field: field.name, prefix: normal } as const;
      return expand(this.#search, field.wordsNumber, query).map((found): FieldTerm => [field.wordsNumber, found]);
    });
  }

  completions(prefix: string, hits: DocumentSet, limit: number): Word[] {
    const words = this.#inEachField(prefix, ({ wordsNumber }, normal) =>
      commonestTerms(this.#search.snapshot, wordsNumber, limit, walkPrefix(normal), (found) =>
        this.#countOf([wordsNumber, found], hits),
      ).map(({ term, count }) => ({ text: term, count, edits: 0 })),
    );
    return bestOf(words, limit);
  }

  corrections(word: string): Choice[] {
    const { length } = [...word];
    // A number that is one digit away is another number, not a better spelling.
    if (length < SHORTEST_FOR_ONE_EDIT || /^[\d.,]+$/.test(word)) return [];
    const edits = length < SHORTEST_FOR_TWO_EDITS ? 1 : 2;
    return this.#inEachField(word, ({ name, wordsNumber }, term) =>
      closestTerms(this.#search, wordsNumber, { type: "fuzzy", field: name, term, edits }).map(
        (found): Choice => ({ term: [wordsNumber, found], edits: found.edits }),
      ),
    );
  }

  best(choices: readonly Choice[], hits: DocumentSet, limit: number): Word[] {
    const words = choices.map(({ term, edits }) => ({ text: term[1].term, edits, count: this.#countOf(term, hits) }));
    return bestOf(words, limit);
  }

  /** 0 for a term that none of the hits has. */
  #countOf(term: FieldTerm, hits: DocumentSet): number {
    return hits === this.documents || hits.count(term, 1) > 0 ? this.documents.count(term) : 0;
  }

  /** For each stretch of the word, the terms of each way in which a field may hold it. */
  #termsOf(word: string, { analyzer, number }: Field): FieldTerm[][][] {
    const find = (term: string): FieldTerm => [number, findTerm(this.#search.snapshot, number, term)];
    if (!analyzer) return [[[find(word)]]];
    return analyzer
      .analyzeQuery(word)
      .map(({ paths }) => paths.map(({ terms }) => terms.map(({ term }) => find(term))));
  }

  #inEachField<Found>(typed: string, find: (field: Field, normal: string) => Found[]): Found[] {
    return this.#fields.flatMap((field) => {
      const normal = (field.analyzer?.unstemmed ?? field.analyzer)?.normalize(typed) ?? typed;
      // Folding can leave nothing of what was typed, and every word starts with that.
      return normal === "" ? [] : find(field, normal);
    });
  }
}

/** The closest, and then the commonest, each once. */
function bestOf(words: readonly Word[], limit: number): Word[] {
  const ranked = words
    .filter(({ count }) => count > 0)
    .sort((left, right) => left.edits - right.edits || right.count - left.count || compareTerms(left.text, right.text));
  return firstDistinct(ranked, limit);
}

function firstDistinct<Item extends { readonly text: string }>(items: readonly Item[], limit: number): Item[] {
  const seen = new Set<string>();
  return items.filter(({ text }) => !seen.has(text) && seen.add(text)).slice(0, limit);
}
