import { type Analyzer, type Token, TokenBuffer, type TokenStream, vectorOf } from "@limn/analysis";
import { LIMITS, lazy } from "@limn/base";
import type { FieldVector } from "@limn/codec";
import {
  compileMatcher,
  type FuzzyQuery,
  type MatchDocument,
  type Matcher,
  type MatcherOptions,
  queryTerms,
  similarityOf,
} from "@limn/query";
import { positionedByStart, TokenStreamFromTermVector } from "../tokens/token-stream-from-term-vector.ts";
import type { WordQuery } from "./query-clauses.ts";
import { type PositionSpan, WeightedSpanTerm } from "./weighted-terms.ts";

/** A short word can differ from a fuzzy query in every letter. It matched, so it must weigh enough to be marked. */
const LEAST_SIMILARITY = 0.1;

/** One search of a field, and the share of the boost that each word it finds is given. */
interface WeightedMatcher {
  readonly matcher: Matcher;
  readonly share: (word: string) => number;
}

/** Finds what the clauses of queries stand for in a field. Each clause is compiled once. */
export class ClauseTerms {
  readonly #options: MatcherOptions;
  readonly #matchers = new WeakMap<WordQuery, WeightedMatcher[]>();

  constructor(options: MatcherOptions = {}) {
    this.#options = options;
  }

  termsOf(query: WordQuery, boost: number, field: StreamedField): WeightedSpanTerm[] {
    if (query.type === "term" || query.type === "synonym") {
      return queryTerms(query).map(({ term }) => new WeightedSpanTerm(boost, term));
    }
    const isPositional = query.type === "phrase" || query.type.startsWith("span");
    const found = new Map<string, { weight: number; positionSpans?: PositionSpan[] }>();
    for (const { matcher, share } of this.#matchersOf(query)) {
      for (const { start, end, terms, written } of field.find(matcher)) {
        for (const term of new Set(terms)) {
          // A stem counts only where its word fits the pattern: `running*` finds "running" and not "runs".
          const bound = isPositional || written !== undefined;
          const entry = found.get(term) ?? { weight: 0, positionSpans: bound ? [] : undefined };
          entry.weight = Math.max(entry.weight, boost * share(written ?? term));
          entry.positionSpans?.push({ start, end });
          found.set(term, entry);
        }
      }
    }
    return Array.from(
      found,
      ([term, { weight, positionSpans }]) => new WeightedSpanTerm(weight, term, { positionSpans }),
    );
  }

  #matchersOf(query: WordQuery): WeightedMatcher[] {
    const matchers =
      this.#matchers.get(query) ??
      (query.type === "fuzzy"
        ? fuzzyMatchers(query)
        : [{ matcher: compileMatcher(query, this.#options), share: () => 1 }]);
    this.#matchers.set(query, matchers);
    return matchers;
  }
}

/** A word weighs less the more edits it needs, so there is a pass for each number of them. */
function fuzzyMatchers(query: FuzzyQuery): WeightedMatcher[] {
  const length = [...query.term].length;
  return [0, 1, 2].slice(0, (query.edits ?? 2) + 1).map((edits) => ({
    matcher: compileMatcher({ ...query, edits }),
    share: (word) => Math.fround(Math.max(similarityOf(edits, length, [...word].length), LEAST_SIMILARITY)),
  }));
}

export interface StreamedFieldOptions {
  /** False makes prefix, wildcard, regexp, fuzzy and range queries mark nothing. Default true. */
  expandMultiTermQuery?: boolean;
  /** False hides the payloads of analysed text from span queries; those of a term vector always count. Default true. */
  usePayloads?: boolean;
  /** The field's analyzer. If it stems, patterns are matched against the words as written, as a search does. */
  analyzer?: Analyzer;
}

/** What a stream was made from, and how much of it matters. */
export interface StreamExtent {
  readonly text?: string;
  readonly maxDocCharsToAnalyze?: number;
  readonly analyzer?: Analyzer;
}

/** One place where a query matched: a word, a phrase or a span. */
export interface Occurrence extends PositionSpan {
  /** As the stream spells them. */
  readonly terms: readonly string[];
  /** The word as written, where a pattern found that and the stream has its stem. */
  readonly written: string | undefined;
}

/** A token stream seen as one field of a document, so that the matcher can search it. It is read only if asked. */
export class StreamedField {
  readonly #document: MatchDocument;
  /** Undefined unless the stream holds stems and the words behind them can be had. */
  readonly #stems: (() => Map<string, Set<string>>) | undefined;

  constructor(stream: TokenStream, extent: StreamExtent, options: StreamedFieldOptions) {
    const { text, maxDocCharsToAnalyze: limit = Infinity } = extent;
    const { expandMultiTermQuery = true, usePayloads = true } = options;
    const isVector = stream instanceof TokenStreamFromTermVector;
    const tokens = lazy(() => opening(stream, limit));
    const indexed = lazy(() =>
      isVector && stream.vector.hasPositions && stream.vector.hasOffsets
        ? stream.vector
        : invert(tokens(), usePayloads || isVector),
    );

    let written = indexed;
    const unstemmed = (options.analyzer ?? extent.analyzer)?.unstemmed;
    if (unstemmed && text !== undefined) {
      const words = lazy(() => {
        const analysed = opening(unstemmed.tokenStream(text), limit);
        return isVector && !stream.vector.hasPositions ? positionedByStart(analysed) : analysed;
      });
      written = lazy(() => invert(words(), usePayloads || isVector));
      this.#stems = lazy(() => stemsByWord(words(), tokens()));
    }

    this.#document = {
      // Only patterns ask for the words as written, so withholding those turns off every pattern, within spans too.
      vector: (_, needs) => (needs.unstemmed ? (expandMultiTermQuery ? written() : undefined) : indexed()),
      satisfies: () => false,
    };
  }

  find(matcher: Matcher): Occurrence[] {
    const groups = new Map<number, { -readonly [Key in keyof Occurrence]: Occurrence[Key] }>();
    for (const { group, terms, unstemmed, firstPosition, lastPosition } of matcher.findInField(this.#document, "")) {
      const written = unstemmed && this.#stems ? terms[0] : undefined;
      // An exact phrase that ends in a prefix holds both stems and a written word.
      const stems = written !== undefined || terms.length > 1 ? this.#stems?.() : undefined;
      const spelled = stems ? terms.flatMap((term) => [term, ...(stems.get(term) ?? [])]) : terms;
      const known = groups.get(group);
      if (known) {
        known.start = Math.min(known.start, firstPosition);
        known.end = Math.max(known.end, lastPosition);
        known.terms = known.terms.concat(spelled);
      } else groups.set(group, { start: firstPosition, end: lastPosition, terms: spelled, written });
    }
    return [...groups.values()];
  }
}

/** The tokens before `limit`, and enough after it to finish a phrase that starts before it. */
function opening(stream: TokenStream, limit: number): Token[] {
  const tokens: Token[] = [];
  let lastPosition = Infinity;
  stream.reset();
  for (let token = stream.next(); token !== null && token.position <= lastPosition; token = stream.next()) {
    if (token.start >= limit) lastPosition = Math.min(lastPosition, token.position + LIMITS.slop);
    tokens.push(token);
  }
  stream.reset();
  return tokens;
}

function invert(tokens: readonly Token[], withPayloads: boolean): FieldVector {
  const buffer = new TokenBuffer();
  for (const token of tokens.toSorted((a, b) => a.position - b.position)) {
    buffer.add(withPayloads ? token : { ...token, payload: undefined });
  }
  return vectorOf(buffer);
}

/** A word and its stem lie on the same text. */
function stemsByWord(words: readonly Token[], stems: readonly Token[]): Map<string, Set<string>> {
  const placeOf = ({ start, end }: Token): string => `${start}-${end}`;
  const byPlace = new Map<string, string[]>();
  for (const stem of stems) byPlace.set(placeOf(stem), [...(byPlace.get(placeOf(stem)) ?? []), stem.term]);
  const byWord = new Map<string, Set<string>>();
  for (const word of words) {
    const found = byWord.get(word.term) ?? new Set();
    for (const stem of byPlace.get(placeOf(word)) ?? []) found.add(stem);
    byWord.set(word.term, found);
  }
  return byWord;
}
