/** `default` leaves the choice between `must` and `should` to the `operator` option. */
export type Occur = "must" | "should" | "mustNot" | "default";

export interface Bounds<Bound> {
  gt?: Bound;
  gte?: Bound;
  lt?: Bound;
  lte?: Bound;
}

interface Typed {
  /** Where it starts in the query. */
  readonly at: number;
  /** As typed, less escapes, quotes and suffixes. */
  readonly text: string;
}

export interface Word extends Typed {
  readonly kind: "word";
  /** Whether the query ends with it, so that it may be unfinished. */
  readonly last: boolean;
}

export interface Phrase extends Typed {
  readonly kind: "phrase";
  readonly slop: number;
  /** Where a `*` follows the last word. One inside the quotes is still part of `text`. */
  readonly star: "inside" | "after" | undefined;
}

export type LeafNode =
  | Word
  | Phrase
  | (Typed & { readonly kind: "prefix"; readonly prefix: string })
  | (Typed & { readonly kind: "wildcard" | "regexp"; readonly pattern: string })
  | (Typed & { readonly kind: "fuzzy"; readonly edits: number })
  | (Typed & { readonly kind: "range"; readonly bounds: Bounds<string> })
  | (Typed & { readonly kind: "exists" });

export interface Clause {
  readonly occur: Occur;
  readonly node: SyntaxNode;
}

export interface Group {
  readonly kind: "group";
  readonly clauses: readonly Clause[];
  readonly minimumShouldMatch?: number;
  /** Overrides the option of that name. */
  readonly operator?: "or" | "and";
}

/** What a query string says, before its text is analysed for any field. */
export type SyntaxNode =
  | LeafNode
  | Group
  | { readonly kind: "all" }
  | { readonly kind: "best"; readonly nodes: readonly SyntaxNode[]; readonly tieBreaker: number }
  | { readonly kind: "field"; readonly name: string; readonly node: SyntaxNode }
  | { readonly kind: "boost"; readonly boost: number; readonly constant: boolean; readonly node: SyntaxNode };

/** Text with no syntax in it, split at white space. */
export function plainWords(text: string, occur: Occur): Clause[] {
  return Array.from(text.matchAll(/\S+/g), (found) => ({
    occur,
    node: { kind: "word", at: found.index, text: found[0], last: found.index + found[0].length === text.length },
  }));
}
