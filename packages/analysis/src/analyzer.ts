import { describeValue, LimnError } from "@limn/base";
import type { Morphology } from "./language/morphology.ts";
import { IndexedTokenStream, type TokenStream } from "./token.ts";
import { TokenBuffer } from "./token-buffer.ts";

/** A term of a query, at a position counted from the start of its path. Terms may share a position. */
export interface PathTerm {
  readonly term: string;
  readonly position: number;
}

/** One way in which a document may spell a stretch of query text. */
export interface QueryPath {
  readonly terms: readonly PathTerm[];
  /** The positions that the path takes up in a document. */
  readonly length: number;
}

/** A stretch of query text with its spellings: one for a plain word, several for a synonym or a joined word. */
export interface QueryStretch {
  readonly start: number;
  readonly end: number;
  /** Empty positions before it, as stop words leave. */
  readonly gap: number;
  /** Never empty. The first is the text as typed. */
  readonly paths: readonly QueryPath[];
}

/** Turns text into tokens. `createAnalyzer` makes one. */
export interface Analyzer {
  /** The tokens that an index holds for `text`. */
  tokenStream(text: string): TokenStream;
  /** @internal The same tokens, replacing the content of `out`. No term is empty or above `LIMITS.termBytes`. */
  analyze(text: string, out: TokenBuffer): void;
  /** @internal What to look for when a query holds `text`, in text order and without overlaps. */
  analyzeQuery(text: string): QueryStretch[];
  /** @internal Applies only the steps that change single characters (case, folding): for prefixes and patterns. */
  normalize(text: string): string;
  /** @internal This analyzer less its stemmers, giving the same positions; undefined if it has none. */
  readonly unstemmed: Analyzer | undefined;
  /** @internal Only that of a language has these: how its words are related, and a text's entries in the stem table. */
  readonly morphology?: Morphology | undefined;
  /** @internal */
  readonly stemTable?: Analyzer | undefined;
}

export abstract class BaseAnalyzer implements Analyzer {
  abstract readonly unstemmed: Analyzer | undefined;
  abstract analyze(text: string, out: TokenBuffer): void;
  abstract analyzeQuery(text: string): QueryStretch[];
  abstract normalize(text: string): string;

  tokenStream(text: string): TokenStream {
    if (typeof text !== "string") {
      throw new LimnError("INVALID_ARGUMENT", `tokenStream takes a string, not ${describeValue(text)}.`);
    }
    const tokens = new TokenBuffer();
    this.analyze(text, tokens);
    return new IndexedTokenStream(tokens.count, (index) => tokens.token(index));
  }
}
