/** A marked stretch of a value. Matches that overlap are joined, and take the clause of the first. */
export interface SnippetMatch {
  /** Offsets into the whole value, as the snippet's own are. */
  start: number;
  end: number;
  /** Numbers the part of the query that matched; the same in every hit. */
  clause: number;
}

/** A stretch of a snippet, as plain text. */
export interface SnippetPart {
  text: string;
  match: boolean;
  /** Present on a match. */
  clause?: number;
}

/** A passage of one value: its text is `value.slice(start, end)`. */
export interface Snippet {
  /** The text with its matches marked, in the chosen `format`: by default escaped HTML with `<mark>`. */
  marked: string;
  /** The index in an array value, else 0. */
  item: number;
  start: number;
  end: number;
  /** Ranks the snippets of one field of one document. 0 if nothing is marked. */
  score: number;
  /** In text order, without overlaps. */
  matches: SnippetMatch[];
  /** Present with `format: "parts"`. */
  parts?: SnippetPart[];
  /** Present when the text, and so the offsets, are those of this alternate field. */
  alternateField?: string;
}

/** What goes around a match. It is written as it stands, not escaped. */
export interface SnippetTag {
  pre: string;
  post: string;
}

/**
 * How `marked` is written. `html` is escaped; `ansi` has terminal colours and no control characters of the
 * document's; `text` is not escaped, and unmarked unless you give `tags`; `parts` is `text`, and adds `parts`.
 */
export type SnippetFormat = "html" | "ansi" | "text" | "parts";

/** Returns what stands in `marked` for one match. `text` is already escaped for the format. */
export type SnippetFormatter = (text: string, match: SnippetMatch & { field: string; item: number }) => string;

/**
 * Where a snippet may be cut. `natural` takes the edge of a sentence if one is near, and else that of a word.
 * `simple` cuts after one of a set of characters. The others keep whole units of that name.
 */
export type BoundaryType = "natural" | "simple" | "word" | "line" | "sentence" | "character";

/** Where a snippet may start and end: the name of a kind of boundary, or a kind with its details. */
export type SnippetBoundary =
  | BoundaryType
  | {
      type: "simple";
      /** How far to look for one of `chars` before settling for the edge of a word. Default 20. */
      maxScan?: number;
      /** Default: `.,!?`, space, tab and line feed. */
      chars?: string;
    }
  | {
      type: Exclude<BoundaryType, "simple">;
      /** A BCP 47 tag. Default `en`, whose rules are Unicode's own. */
      locale?: string;
    };

/** The options that may differ from field to field. */
export interface FieldSnippetOptions {
  /** The most snippets for a field; `Infinity` for all. Default 1. */
  snippets?: number;
  /** The length to aim for, in UTF-16 units; 0 is the whole value. Default 100. */
  fragmentSize?: number;
  /**
   * How passages are ranked: `weighted` (the default) by their distinct, rare terms, and `simple` by their number of
   * matches. `single` does not cut the value at all.
   */
  fragmentList?: "weighted" | "simple" | "single";
  /** The order in which the best snippets are returned. Default `score`. */
  order?: "score" | "text";
  /** Default `natural`. */
  boundary?: SnippetBoundary;
  /** False marks the query's words in this field whichever field they were sought in, and whether or not they took part. Default true. */
  requireFieldMatch?: boolean;
  /** False marks the words of a phrase wherever they stand. Default true. */
  usePhraseHighlighter?: boolean;
  /** Consider only this many matches from the start of the field, a phrase counting as one. Default: all. */
  phraseLimit?: number;
  /** Look at only this many items of an array. Default: all. */
  maxMultiValuedToExamine?: number;
  /** Stop after this many items that match. Default: all. */
  maxMultiValuedToMatch?: number;
  /** Where an array has a match, return all its items in order; `snippets` then counts for each item. */
  preserveMulti?: boolean;
  /** The field whose opening is returned, unmarked, when this one has no match. It may be the field itself. */
  alternateField?: string;
  /** The most UTF-16 units to return of the alternate field. Default, and 0 or less: no limit. */
  maxAlternateFieldLength?: number;
  /** Default `html`. */
  format?: SnippetFormat;
  /** One pair for every match, or a list in which clause `n` takes entry `n % length`. */
  tags?: SnippetTag | readonly SnippetTag[];
  /** Gives each clause its own colour, where there are no `tags`. Default: true for `ansi`, false for `html`. */
  colors?: boolean;
  /** Writes each match, in place of `tags` and `colors`. */
  formatter?: SnippetFormatter;
}

/** Which fields to highlight, and how to cut and mark their snippets. */
export interface SnippetOptions extends FieldSnippetOptions {
  /** Names, or globs such as `title_*`. Default: every stored text and keyword field. */
  fields?: readonly string[];
  /** Overrides, by name or glob. A name wins over a glob. */
  perField?: Readonly<Record<string, FieldSnippetOptions>>;
}
