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

/** One bucket of a facet that counts ranges. Leave a bound out for a range that is open at that end. */
export interface FacetRange {
  /** The `value` of the bucket. Default: `from..to`. */
  label?: string;
  /** The least value in the range. */
  from?: number | string | Date;
  /** The first value that is beyond the range. */
  to?: number | string | Date;
}

/** What one facet counts, among all the documents that match. */
export interface FacetOptions {
  /** The field to count. Default: the name of the facet. */
  field?: string;
  /** How many of the commonest values to return. Default 10. */
  limit?: number;
  /** Count these ranges of a number or date field, not its values. */
  ranges?: readonly FacetRange[];
}

/** How the snippets of each hit are cut and marked. */
export interface HighlightOptions extends SnippetOptions {
  /** Marks this query's matches instead of the search's. */
  query?: QueryInput;
}

/** Which hits to return, in what order, and what to return with them. */
export interface SearchOptions extends QueryOptions {
  /** What a document must also match, without any effect on its score. A string is read strictly. */
  filter?: QueryInput | readonly QueryInput[];
  /** Milliseconds after which a search returns what it has, with `timedOut`, and a count throws `TIMED_OUT`. */
  timeout?: number;
  /** How many hits to return. Default 10. */
  limit?: number;
  /** How many hits to skip. Default 0. For deep pages, `after` is cheaper. */
  offset?: number;
  /** The `next` of the page before. */
  after?: string;
  /** The order of the hits. Default: by score. Missing values come last, and ties go to the earlier document. */
  sort?: SortKey | readonly SortKey[];
  /** Counts the values of fields among the matches. Give field names, or options by the name of each facet. */
  facets?: readonly string[] | Readonly<Record<string, FacetOptions>>;
  /** The stored fields of `hit.doc`. Default: all. `[]` reads none. */
  select?: readonly string[];
  /** Gives each hit snippets of its text with the matches marked, in `hit.highlights`. */
  highlight?: boolean | HighlightOptions;
  /** Counts every match. By default, `total` is only a lower bound once it passes 1,000. */
  exactTotal?: boolean;
}

/** One document that a search found. */
export interface Hit<Schema extends SchemaDefinition = SchemaDefinition> {
  id: string;
  /** Higher is better. Scores can be compared only within one search. */
  score: number;
  /** The stored document or, with `select`, only the fields that it names. */
  doc: Partial<StoredDocument<Schema>>;
  /** The snippets that `highlight` asked for, by field. A field without a snippet is absent. */
  highlights: Record<string, Snippet[]>;
}

/** One page of hits, with the counts over all matches. */
export interface SearchResult<Schema extends SchemaDefinition = SchemaDefinition> {
  hits: Hit<Schema>[];
  /** The number of matches, which is a lower bound unless `totalIsExact`. */
  total: number;
  totalIsExact: boolean;
  /** The buckets of each facet that was asked for, by its name. */
  facets: Record<string, FacetBucket[]>;
  /** Pass as `after` for the following page. Absent when this page is known to be the last. */
  next?: string;
  /** Present when `timeout` ran out, so that better hits may exist. */
  timedOut?: true;
}

/** The values of fields that are not stored, by field, exactly as they were indexed. */
export type SuppliedText = Readonly<Record<string, string | readonly string[]>>;

/** The options of `index.highlight`. Here `fields` names what is highlighted. */
export interface HighlightByIdOptions extends Omit<QueryOptions, "fields">, SnippetOptions {
  /** Where bare words are looked for. Default: the same as `fields`. */
  searchFields?: readonly string[];
  /** The text of fields that are not stored. */
  text?: SuppliedText;
}

/** The options of `index.matches`. */
export interface MatchesOptions extends QueryOptions {
  /** The text of fields that are not stored. */
  text?: SuppliedText;
}

/** A place in a document at which the query matched. Offsets count UTF-16 units. */
export interface Match {
  field: string;
  /** The index in an array value, else 0. */
  item: number;
  start: number;
  end: number;
  /** `value.slice(start, end)`; empty if the field is neither stored nor supplied. */
  text: string;
  /** The number of the part of the query that matched here. All the words of a phrase share one. */
  clause: number;
}

/** The options of `index.suggest`. */
export interface SuggestOptions {
  /** Text or keyword fields. Default: every text field that is not cut into n-grams. */
  fields?: readonly string[];
  /** How many suggestions to return. Default 5. */
  limit?: number;
}

/** The options of `index.similar`. Here `fields` names the fields that the terms are taken from. */
export interface SimilarOptions extends Omit<SearchOptions, Exclude<keyof QueryOptions, "fields">> {
  /** How many of the document's most telling terms to search for. Default 25. */
  maxTerms?: number;
}
