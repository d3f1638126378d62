import { expect, test } from "vitest";
import {
  GradientFormatter,
  Highlighter,
  LimitTokenOffsetFilter,
  QueryScorer,
  QueryTermExtractor,
  QueryTermScorer,
  SimpleSpanFragmenter,
  SpanGradientFormatter,
  TokenSources,
  TokenStreamFromTermVector,
  WeightedSpanTerm,
  WeightedSpanTermExtractor,
} from "../../src/public.ts";
import { failure, field, standard, storedVector, term } from "./support.ts";

const query = term("fox");
const scorer = new QueryScorer(query);
const stream = () => standard.tokenStream("fox");
const statistics = { documentCount: 1, documentFrequency: () => 1 };
const index = { termVectors: () => ({ get: () => undefined }), tokens: () => [], get: () => ({}) };
const gradient = { maxScore: 1, minForegroundColor: "#000000", maxForegroundColor: "#FFFFFF" };

const calls: Record<string, (extra: object) => unknown> = {
  Highlighter: (extra) => new Highlighter({ scorer, ...extra }),
  getBestFragments: (extra) => new Highlighter({ scorer }).getBestFragments(standard, "fox", extra),
  getBestTextFragments: (extra) => new Highlighter({ scorer }).getBestTextFragments(standard, "fox", extra),
  QueryScorer: (extra) => new QueryScorer([], extra),
  QueryTermScorer: (extra) => new QueryTermScorer(query, extra),
  getTerms: (extra) => QueryTermExtractor.getTerms(query, extra),
  getIdfWeightedTerms: (extra) => QueryTermExtractor.getIdfWeightedTerms(query, { field, statistics, ...extra }),
  WeightedSpanTermExtractor: (extra) => new WeightedSpanTermExtractor(extra),
  getWeightedSpanTerms: (extra) => new WeightedSpanTermExtractor().getWeightedSpanTerms(query, stream(), extra),
  WeightedSpanTerm: (extra) => new WeightedSpanTerm(1, "fox", extra),
  SimpleSpanFragmenter: (extra) => new SimpleSpanFragmenter(scorer, 10, extra),
  GradientFormatter: (extra) => new GradientFormatter({ ...gradient, ...extra }),
  SpanGradientFormatter: (extra) => new SpanGradientFormatter({ ...gradient, ...extra }),
  LimitTokenOffsetFilter: (extra) => new LimitTokenOffsetFilter(stream(), { maxStartOffset: 1, ...extra }),
  TokenStreamFromTermVector: (extra) => new TokenStreamFromTermVector(storedVector(stream()), extra),
  getTermVectorTokenStreamOrNull: (extra) => TokenSources.getTermVectorTokenStreamOrNull(field, null, extra),
  getTokenStream: (extra) => TokenSources.getTokenStream(field, { text: "fox", analyzer: standard, ...extra }),
  getAnyTokenStream: (extra) => TokenSources.getAnyTokenStream(index, "a", field, extra),
};

test.each(Object.entries(calls))("%s refuses an unknown option, unless it is undefined", (_, call) => {
  expect(() => call({ misspelt: 1 })).toThrow(failure("INVALID_ARGUMENT", /has no option "misspelt". It takes: \w+/));
  expect(() => call({ misspelt: undefined })).not.toThrow();
});
