import { createAnalyzer } from "@limn/analysis";
import { LIMITS, LimnError } from "@limn/base";
import type { Field, Snapshot } from "@limn/index";
import { Search } from "./search.ts";
import { Vocabulary, type Word } from "./vocabulary.ts";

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
  const search = new Search(snapshot);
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
