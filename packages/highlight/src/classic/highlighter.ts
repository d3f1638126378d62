import { type Analyzer, type Token, type TokenStream, tokenStreamOf } from "@limn/analysis";
import { checked, checkOptions, LimnError, named, STRING } from "@limn/base";
import { checkedCount, checkedPart, inStreamOrder } from "../tokens/token-list.ts";
import { bestFragments, cutFragments, mergeContiguous } from "./cut-fragments.ts";
import { SimpleHTMLEncoder, SimpleHTMLFormatter } from "./formatters.ts";
import { SimpleFragmenter } from "./fragmenters.ts";
import type { Encoder, Formatter, Fragmenter, Scorer, TextFragment } from "./parts.ts";

/** The parts that a `Highlighter` is made of. */
export interface HighlighterOptions {
  /** Decides which tokens are marked, and which fragments are best. */
  scorer: Scorer;
  /** Default: `SimpleFragmenter` of 100. */
  fragmenter?: Fragmenter;
  /** Default: `SimpleHTMLFormatter` with `<B>`. */
  formatter?: Formatter;
  /** Default: `SimpleHTMLEncoder`, since the default formatter writes HTML. */
  encoder?: Encoder;
  /** The text ends before the first token that starts here or later. Default 51,200; `Infinity` for no limit. */
  maxDocCharsToAnalyze?: number;
}

/** The tokens of a text, or an analyzer to make them. */
export type TokenSource = TokenStream | readonly Token[] | Analyzer;

/** The options of `getBestFragments`. */
export interface BestFragmentsOptions {
  /** How many fragments to choose, before any are merged; `Infinity` for all. Default 1. */
  maxFragments?: number;
}

/** The options of `getBestTextFragments`. */
export interface BestTextFragmentsOptions extends BestFragmentsOptions {
  /** Join chosen fragments that are neighbours, and then leave out those that score 0. Default true. */
  merge?: boolean;
}

/**
 * Marks the matches of a query in any text, and chooses its best fragments, as Lucene's class of this name does.
 *
 * @example
 * const analyzer = createAnalyzer("standard");
 * const scorer = new QueryScorer(parseQuery("fox", { fields: ["body"], analyzer }));
 * console.log(new Highlighter({ scorer }).getBestFragment(analyzer, "A red fox")); // → A red <B>fox</B>
 */
export class Highlighter {
  static readonly DEFAULT_MAX_CHARS_TO_ANALYZE: number = 51_200;

  readonly scorer: Scorer;
  readonly fragmenter: Fragmenter;
  readonly formatter: Formatter;
  readonly encoder: Encoder;
  readonly maxDocCharsToAnalyze: number;

  constructor(options: HighlighterOptions) {
    checkOptions("Highlighter", options, named("scorer", "fragmenter", "formatter", "encoder", "maxDocCharsToAnalyze"));
    this.scorer = checkedPart("scorer", options.scorer, "init", "startFragment", "getTokenScore", "getFragmentScore");
    this.fragmenter = checkedPart("fragmenter", options.fragmenter ?? new SimpleFragmenter(), "start", "isNewFragment");
    this.formatter = checkedPart("formatter", options.formatter ?? new SimpleHTMLFormatter(), "highlightTerm");
    this.encoder = checkedPart("encoder", options.encoder ?? new SimpleHTMLEncoder(), "encodeText");
    const limit = options.maxDocCharsToAnalyze ?? Highlighter.DEFAULT_MAX_CHARS_TO_ANALYZE;
    this.maxDocCharsToAnalyze = checkedCount("maxDocCharsToAnalyze", limit, 0);
  }

  /** Null if nothing matches. */
  getBestFragment(tokens: TokenSource, text: string): string | null {
    return this.getBestFragments(tokens, text)[0] ?? null;
  }

  /** The best fragments with matches, best first and with neighbours merged: as a list, or joined by `separator`. */
  getBestFragments(tokens: TokenSource, text: string, options: BestFragmentsOptions & { separator: string }): string;
  getBestFragments(tokens: TokenSource, text: string, options?: BestFragmentsOptions): string[];
  getBestFragments(
    tokens: TokenSource,
    text: string,
    options: BestFragmentsOptions & { separator?: string } = {},
  ): string | string[] {
    const { maxFragments, separator } = checkOptions("getBestFragments", options, named("maxFragments", "separator"));
    const texts = this.getBestTextFragments(tokens, text, { maxFragments }).map((fragment) => fragment.text);
    return separator === undefined ? texts : texts.join(checked("separator", separator, STRING));
  }

  /** The best fragments with their scores and offsets, best first. */
  getBestTextFragments(tokens: TokenSource, text: string, options: BestTextFragmentsOptions = {}): TextFragment[] {
    const { maxFragments = 1, merge = true } = checkOptions(
      "getBestTextFragments",
      options,
      named("maxFragments", "merge"),
    );
    checkedCount("maxFragments", maxFragments, 1);
    checked("The text", text, STRING);
    const { maxDocCharsToAnalyze } = this;
    const { stream, analyzer } = open(tokens, text);
    const scored = this.scorer.init(stream, { text, maxDocCharsToAnalyze, analyzer }) ?? stream;
    const inOrder = readInTextOrder(scored, text, maxDocCharsToAnalyze);
    const best = bestFragments(cutFragments(text, inOrder, this, text.length <= maxDocCharsToAnalyze), maxFragments);
    return merge ? mergeContiguous(best).filter(({ score }) => score > 0) : best;
  }
}

function open(source: TokenSource, text: string): { stream: TokenStream; analyzer?: Analyzer } {
  if (Array.isArray(source)) return { stream: tokenStreamOf(source) };
  const analyzer = source as Analyzer;
  if (typeof analyzer?.tokenStream === "function") return { stream: analyzer.tokenStream(text), analyzer };
  return { stream: checkedPart("The token stream", source as TokenStream, "next", "reset") };
}

/** A stream is in order of position, in which offsets may step back, as after a synonym of several words. */
function readInTextOrder(stream: TokenStream, text: string, limit: number): Token[] {
  const tokens: Token[] = [];
  stream.reset();
  for (let token = stream.next(); token !== null && !(token.start >= limit); token = stream.next()) {
    if (!(token.start >= 0 && token.start <= token.end && token.end <= text.length)) throw invalidOffsets(token, text);
    tokens.push(token);
  }
  return tokens.sort((a, b) => a.start - b.start || b.end - a.end || inStreamOrder(a, b));
}

function invalidOffsets({ term, start, end }: Token, text: string): LimnError {
  const name = JSON.stringify(term);
  return new LimnError(
    "INVALID_OFFSETS",
    start === -1 && end === -1
      ? `The token ${name} has no offsets. Index its field with termVectors: { positions: true, offsets: true }.`
      : `The token ${name} runs from ${start} to ${end}, which is no part of a text of length ${text.length}. ` +
          "WeightedMatcher the very text that the tokens were made from.",
  );
}
