import { createAnalyzer } from "@limn/analysis";
import { LIMITS, LimnError } from "@limn/codec";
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

export function suggest(snapshot: Snapshot, text: string, fields: readonly Field[], limit: number): Suggestion[] {
  if (text.length > LIMITS.queryLength) {
    throw new LimnError("LIMIT_EXCEEDED", `Text to complete may have ${LIMITS.queryLength} characters. Pass its end.`);
  }
  const search = new Search(snapshot);
  const textFields = fields.filter(({ type }) => type === "text");
  const words = [...createAnalyzer("standard").tokenStream(text)].slice(-MOST_CORRECTED_WORDS);
  // A keyword is one word, spaces and all.
  const keywordFields = fields.filter(({ type }) => type === "keyword");
  const suggestions = [
    ...suggestFrom(new Vocabulary(search, textFields), text, words, limit),
    ...suggestFrom(new Vocabulary(search, keywordFields), text, text ? [{ start: 0, end: text.length }] : [], limit),
  ].sort((left, right) => Number(left.kind === "correction") - Number(right.kind === "correction"));
  return suggestions
    .filter(({ text }, index) => suggestions.findIndex((other) => other.text === text) === index)
    .slice(0, limit);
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
