import type { Snippet, SnippetOptions } from "@limn/highlight";
import type { SchemaDefinition } from "@limn/index";
import type { FacetBucket, QueryInput } from "@limn/query";
import type { StoredDocument } from "./documents.ts";

/** How query text is read. */
export interface QueryOptions {
  /** Where bare words are looked for, each with an optional boost as in `title^2`. Default: every text field. */
  fields?: readonly string[];
  /** What joins words that have no operator. Default `or`. */
  operator?: "or" | "and";
  /** Refuse bad syntax instead of reading it as text. Default false. */
  strict?: boolean;
  /** Read the last word as a prefix too, for search as you type. */
  prefix?: boolean;
  /** Let words match within this many edits; `true` chooses by the length of each word. */
  fuzzy?: boolean | number;
}

/** A field name (`-year` for descending), `_score` (best first), or the same spelled out. */
export type SortKey = string | { field: string; order?: "asc" | "desc" };

export interface FacetRange {
  /** The `value` of the bucket. Default: `from..to`. */
  label?: string;
  /** Inclusive. */
  from?: number | string | Date;
  /** Exclusive. */
  to?: number | string | Date;
}

export interface FacetOptions {
  /** Default: the name of the facet. */
  field?: string;
  /** How many of the commonest values to return. Default 10. */
  limit?: number;
  /** Count these ranges of a number or date field, not its values. */
  ranges?: readonly FacetRange[];
}

export interface HighlightOptions extends SnippetOptions {
  /** Marks this query's matches instead of the search's. */
  query?: QueryInput;
}

export interface SearchOptions extends QueryOptions {
  /** What a document must also match, without any effect on its score. A string is read strictly. */
  filter?: QueryInput | readonly QueryInput[];
  /** Milliseconds. A search then returns what it has, with `timedOut`; a count throws `TIMED_OUT`. */
  timeout?: number;
  /** Default 10. */
  limit?: number;
  offset?: number;
  /** The `next` of the page before. */
  after?: string;
  /** Default: by score. Missing values come last, and ties go to the earlier document. */
  sort?: SortKey | readonly SortKey[];
  /** Field names, or options by the name of each facet. */
  facets?: readonly string[] | Readonly<Record<string, FacetOptions>>;
  /** The stored fields of `hit.doc`. Default: all. `[]` reads none. */
  select?: readonly string[];
  highlight?: boolean | HighlightOptions;
  /** Count past 1,000. */
  exactTotal?: boolean;
}

export interface Hit<Schema extends SchemaDefinition = SchemaDefinition> {
  id: string;
  score: number;
  /** With `select`, only the fields that it names. */
  doc: Partial<StoredDocument<Schema>>;
  /** By field; a field without a snippet is absent. */
  highlights: Record<string, Snippet[]>;
}

export interface SearchResult<Schema extends SchemaDefinition = SchemaDefinition> {
  hits: Hit<Schema>[];
  /** A lower bound unless `totalIsExact`. */
  total: number;
  totalIsExact: boolean;
  facets: Record<string, FacetBucket[]>;
  /** Pass as `after` for the following page. Absent when this page is known to be the last. */
  next?: string;
  /** Present when `timeout` ran out, so that better hits may exist. */
  timedOut?: true;
}

/** The values of fields that are not stored, by field, exactly as they were indexed. */
export type SuppliedText = Readonly<Record<string, string | readonly string[]>>;

/** `fields` names both where bare words are looked for and what is highlighted; `searchFields` sets the first apart. */
export interface HighlightByIdOptions extends Omit<QueryOptions, "fields">, SnippetOptions {
  searchFields?: readonly string[];
  text?: SuppliedText;
}

export interface MatchesOptions extends QueryOptions {
  text?: SuppliedText;
}

export interface Match {
  field: string;
  /** The index in an array value, else 0. */
  item: number;
  start: number;
  end: number;
  /** `value.slice(start, end)`; empty if the field is neither stored nor supplied. */
  text: string;
  clause: number;
}

export interface SuggestOptions {
  /** Text or keyword fields. Default: every text field that is not cut into n-grams. */
  fields?: readonly string[];
  /** Default 5. */
  limit?: number;
}

export interface SimilarOptions extends Omit<SearchOptions, Exclude<keyof QueryOptions, "fields">> {
  /** How many of the document's most telling terms to search for. Default 25. */
  maxTerms?: number;
}
