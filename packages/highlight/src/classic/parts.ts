import type { Analyzer, Token, TokenStream } from "@limn/analysis";

/** The text that a scorer is about to be shown. */
export interface ScoringContext {
  readonly text: string;
  /** Tokens that start here or later will not be scored. */
  readonly maxDocCharsToAnalyze: number;
  /** Present if the highlighter was given an analyzer in place of tokens. */
  readonly analyzer?: Analyzer;
}

/** Decides which tokens are marked, and which fragments are best. */
export interface Scorer {
  /** Begins a text. It may read the stream, which is reset afterwards, and may return another to be used instead. */
  init(tokens: TokenStream, context: ScoringContext): TokenStream | undefined;
  /** Begins the fragment at this offset. */
  startFragment(start: number): void;
  /** Called once for each token, in order of offset. A score above 0 marks it. */
  getTokenScore(token: Token): number;
  /** The score of the fragment that has just ended. */
  getFragmentScore(): number;
}

/** Decides where the text is cut. */
export interface Fragmenter {
  /** Begins a text, after the scorer has. */
  start(text: string): void;
  /** Whether to cut before this token. It is asked about the first token of every group but the first. */
  isNewFragment(token: Token): boolean;
}

/** Tokens that overlap, and so are written as one piece of text. */
export interface TokenGroup {
  readonly tokens: readonly Token[];
  /** One for each token. */
  readonly scores: readonly number[];
  /** Above 0 if the text is a match. */
  readonly totalScore: number;
  /** The offsets of the text: in a match, only what the tokens that scored cover. */
  readonly start: number;
  readonly end: number;
}

/** Writes the marks around a match. */
export interface Formatter {
  /** Called for every group, match or not. `text` is already encoded. */
  highlightTerm(text: string, group: TokenGroup): string;
}

/** Every piece of the document passes through this on its way out; the formatter's mark-up does not. */
export interface Encoder {
  /** Returns the text as it should stand in the output. */
  encodeText(text: string): string;
}

/** A piece of the text, with its score and its offsets in the original. */
export interface TextFragment {
  /** The original's `slice(start, end)`, encoded and marked. */
  text: string;
  score: number;
  start: number;
  end: number;
}
