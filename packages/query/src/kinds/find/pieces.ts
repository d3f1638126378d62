// Cuts typed text into the words that are looked for one by one.
import { type Analyzer, languageAnalyzer, type PathTerm, type QueryPath, Role, roleAt } from "@limn/analysis";
import { lazy } from "@limn/base";
import type { Relation } from "./variant.ts";

export interface Piece {
  readonly start: number;
  readonly end: number;
}

const segmenter = lazy(() => new Intl.Segmenter("und", { granularity: "word" }));

/** What joins the numbers of a version, a date, a time or an address. */
const NUMBER_JOINER = /^\d[-.,:/_]\d$/;
const HAN = /^\p{sc=Han}+$/u;
const BETWEEN_KANJI_AND_KATAKANA =
  /(?<=\p{sc=Han}{2})(?=\p{sc=Katakana}.)|(?<=\p{sc=Katakana}[\p{sc=Katakana}ー])(?=\p{sc=Han}{2})/u;
const HIRAGANA = /^\p{scx=Hiragana}+$/u;
const KATAKANA = /^\p{scx=Katakana}+$/u;
const LONGEST_REWRITTEN = 20;

export interface PieceTests {
  isFunctionWord(text: string): boolean;
  /** Whether some document holds the text as it stands. */
  occurs(text: string): boolean;
}

/** The words between `start` and `end`. A code such as `3.8.1` is one word. */
export function piecesOf(text: string, start: number, end: number, tests: PieceTests): Piece[] {
  const runs: { start: number; end: number }[] = [];
  for (const stretch of languageAnalyzer("any").analyzeQuery(text.slice(start, end))) {
    const piece = { start: start + stretch.start, end: start + stretch.end };
    const last = runs.at(-1);
    const continuesRun = last?.end === piece.start && isUnspaced(text, last) && isUnspaced(text, piece);
    if (last && (continuesRun || NUMBER_JOINER.test(text.slice(last.end - 1, piece.start + 1)))) last.end = piece.end;
    else runs.push(piece);
  }
  return runs.flatMap((run) => (isUnspaced(text, run) ? segment(text, run, tests) : run));
}

export function isUnspaced(text: string, { start }: Piece): boolean {
  return roleAt(text, start) === Role.Unspaced;
}

/**
 * Finds the words of a script without spaces by the runtime's dictionary. A word that it lacks comes out as scraps,
 * each of which would match far too much, so those are joined again.
 */
function segment(text: string, run: Piece, tests: PieceTests): Piece[] {
  if (run.end - run.start <= 2 && tests.occurs(text.slice(run.start, run.end))) return [run];
  const words: { start: number; end: number; isScrap: boolean }[] = [];
  const segments = [...segmenter().segment(text.slice(run.start, run.end))];
  let end = run.start;
  for (const segment of segments.flatMap((each) => each.segment.split(BETWEEN_KANJI_AND_KATAKANA))) {
    const start = end;
    end += segment.length;
    const isScrap = [...segment].length === 1 && !tests.isFunctionWord(segment);
    const last = words.at(-1);
    const joined = text.slice(last?.start, end);
    const isOneKana = HIRAGANA.test(joined) || KATAKANA.test(joined);
    // Many Chinese words are one character long, so those are joined only as some document joins them.
    const isOneName = (): boolean => (HAN.test(joined) ? tests.occurs(joined) : !/\p{sc=Hiragana}/u.test(joined));
    const areScraps = isScrap && last?.isScrap && (isOneKana || isOneName());
    // Hiragana is also typed for katakana, where the dictionary knows none of the words.
    if (last && (areScraps || (HIRAGANA.test(joined) && tests.occurs(joined)))) last.end = end;
    else words.push({ start, end, isScrap });
  }
  return words;
}

/** Ways of writing a word that no stemmer knows of: what to replace in the typed word, and by what. */
const OTHER_WRITINGS: readonly (readonly [RegExp, string, Relation])[] = [
  // A version without its v, and a number with or without its commas.
  [/^v(?=\d+\.\d)/i, "", "respelling"],
  [/(?<=^[\d,]+),(?=\d{3}(?:,|$))/g, "", "respelling"],
  [/(?<=^[1-9]\d*)(?=(?:\d{3})+$)/g, ",", "respelling"],
  // Japanese may leave off a loanword's last long vowel, and inflects the kana after a kanji.
  [/(?<=\p{scx=Katakana}{3})ー$/u, "", "respelling"],
  [/(?<=\p{sc=Han}\p{sc=Hiragana}*)[うくぐすつぬぶむるい]$/u, "", "form"],
];

export function otherWritings(word: string): { text: string; relation: Relation }[] {
  if (word.length > LONGEST_REWRITTEN || /^[a-z]*$/i.test(word)) return [];
  return OTHER_WRITINGS.flatMap(([pattern, replacement, relation]) => {
    const text = word.replace(pattern, replacement);
    return text === word ? [] : { text, relation };
  });
}

/** The ways in which an analyzer's field may hold a text, as typed first. Empty if it has only stop words. */
export function pathsOf(analyzer: Analyzer, text: string): readonly QueryPath[] {
  // Most of what is asked for is a plain word, once for each field and for each way of splitting it.
  if (analyzer.morphology && /^[a-z]{1,64}$/.test(text)) return [{ terms: [{ term: text, position: 0 }], length: 1 }];
  const stretches = analyzer.analyzeQuery(text);
  if (stretches.length <= 1) return stretches[0]?.paths ?? [];
  const choices = stretches.some(({ paths }) => paths.length > 1) ? [0, -1] : [0];
  return choices.map((choice) => {
    const terms: PathTerm[] = [];
    let length = 0;
    for (const { gap, paths } of stretches) {
      const path = paths.at(choice) as QueryPath;
      for (const { term, position } of path.terms) terms.push({ term, position: length + gap + position });
      length += gap + path.length;
    }
    return { terms, length };
  });
}
