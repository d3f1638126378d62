import {
  compileMatcher,
  type FuzzyQuery,
  type Matcher,
  type MatcherOptions,
  queryTerms,
  similarityOf,
} from "@limn/query";
import type { WordQuery } from "./query-clauses.ts";
import type { StreamedField } from "./streamed-field.ts";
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
