import type { Snippet, SnippetOptions } from "@limn/highlight";
import type { SchemaDefinition } from "@limn/index";
import type { FacetBucket, FacetStats, Group, QueryInput } from "@limn/query";
import type { ByField, ByShape, IndexShape, StoredDocument } from "./documents.ts";

/** How query text is read. */
export interface QueryOptions<Name extends string = string> {
  /** Where bare words are looked for, each with an optional boost as in `title^2`. Default: every text field. */
  fields?: readonly Name[];
  /** What joins words that have no operator. Default `or`. */
  operator?: "or" | "and";
  /** Refuse bad syntax instead of reading it as text. Default false. */
  strict?: boolean;
  /** Read the last word as a prefix too, for search as you type. */
  prefix?: boolean;
  /** Let words match within this many edits; `true` chooses by the length of each word. */
  fuzzy?: boolean | number;
  /** The zone, such as `Europe/Paris`, of dates that name none in queries, filters and facets. Default: UTC. */
  timeZone?: string;
}

/**
 * A field name (`-year` for descending), `_score` (best first), or the same spelled out. With a `locale` such as `fr`,
 * keywords and ids sort as in that language's dictionary, and not by code point.
 */
export type SortKey<Name extends string = string> =
  Name | `-${Name}` | "_score" | { field: Name; order?: "asc" | "desc"; locale?: string };

/** A value of a field. A date such as `2024-03` stands for all of that month, and `null` for having no value. */
export type WhereValue = string | number | boolean | Date | null;

/** The values within these bounds. A bound that is undefined is left out. */
export interface WhereRange {
  gt?: string | number | Date;
  gte?: string | number | Date;
  lt?: string | number | Date;
  lte?: string | number | Date;
  /** Leaves out the documents that have this value, or any of these. */
  not?: WhereCondition;
}

/** What a document must have in one field: a value, a range, or any of a list of them. */
export type WhereCondition = WhereValue | WhereRange | readonly (WhereValue | WhereRange)[];

/** Raises the scores of hits by a number, boolean or date field. A hit without a value gets no bonus. */
export interface Boost<Name extends string = string> {
  field: Name;
  /** The greatest bonus, as a share of the hit's score. Default 0.2. */
  weight?: number;
  /** Needed for a date: the age that halves the bonus, such as `90d` (s, m, h, d, w or y), or milliseconds. */
  halfLife?: string | number;
  /** The moment at which ages are taken. Default: the present. */
  now?: number | string | Date;
}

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
export interface FacetOptions<Name extends string = string> {
  /** The field to count. Default: the name of the facet. */
  field?: Name;
  /** How many of the commonest values to return. Default 10. */
  limit?: number;
  /** Count these ranges of a number or date field, not its values. */
  ranges?: readonly FacetRange[];
  /** Count a date field by these periods, oldest first. They are named as in `2024-03`, and `limit` has no default. */
  interval?: "day" | "month" | "year";
}

/** How the snippets of each hit are cut and marked. */
export interface HighlightOptions<Name extends string = string> extends SnippetOptions {
  /** The fields to highlight, by name or by a glob such as `title_*`. Default: every stored text and keyword field. */
  fields?: readonly Name[];
  /** Marks this query's matches instead of the search's. */
  query?: QueryInput;
}

/** Which hits to return, in what order, and what to return with them. */
export interface SearchOptions<Name extends string = string> extends QueryOptions<Name> {
  /** What a document must also match, without any effect on its score. A string is read strictly. */
  filter?: QueryInput | readonly QueryInput[];
  /**
   * What a document must have, by field. Values are never read as syntax, and a facet ignores the condition on its own
   * field, so that ticking red still counts blue.
   *
   * @example
   * index.search("shoes", { where: { colour: ["red", "blue"], price: { gte: 20, lt: 50 } }, facets: ["colour"] });
   */
  where?: ByField<Name, WhereCondition | undefined>;
  /** Returns only the best hit for each value of this field, with `hit.group`. Totals and pages then count groups. */
  groupBy?: Name;
  /**
   * Lets popular or recent documents overtake hits that match about as well.
   *
   * @example
   * index.search("shoes", { boostBy: [{ field: "stars" }, { field: "updated", halfLife: "90d" }] });
   */
  boostBy?: Name | Boost<Name> | readonly (Name | Boost<Name>)[];
  /** Milliseconds after which a search returns what it has, with `timedOut`, and a count throws `TIMED_OUT`. */
  timeout?: number;
  /** How many hits to return. Default 10. */
  limit?: number;
  /** How many hits to skip. Default 0. For deep pages, `after` is cheaper. */
  offset?: number;
  /** The `next` of the page before. Documents that arrive meanwhile make no hit repeat or go missing. */
  after?: string;
  /** The order of the hits. Default: by score. Missing values come last, and ties go to the earlier document. */
  sort?: SortKey<Name> | readonly SortKey<Name>[];
  /** Counts the values of fields among the matches. Give field names, or options by the name of each facet. */
  facets?: readonly Name[] | ByField<Name, FacetOptions<Name>>;
  /** The stored fields of `hit.doc`. Default: all. `[]` reads none. */
  select?: readonly Name[];
  /** Gives each hit snippets of its text with the matches marked, in `hit.highlights`. */
  highlight?: boolean | HighlightOptions<Name>;
  /** Counts every match. By default, `total` is only a lower bound once it passes 1,000. */
  exactTotal?: boolean;
}

/** One document that a search found. */
export interface Hit<Shape extends IndexShape = SchemaDefinition> {
  id: string;
  /** Higher is better. Scores can be compared only within one search. */
  score: number;
  /** The stored document or, with `select`, only the fields that it names. */
  doc: ByShape<Shape, StoredDocument<Shape>, Partial<StoredDocument<Shape>>>;
  /** The snippets that `highlight` asked for, by field. A field without a snippet is absent. */
  highlights: Record<string, Snippet[]>;
  /** With `groupBy`, the matches of which this hit is the best. */
  group?: Group;
}

/** One page of hits, with the counts over all matches. */
export interface SearchResult<Shape extends IndexShape = SchemaDefinition> {
  hits: Hit<Shape>[];
  /** The number of matches, or of groups with `groupBy`. It is a lower bound unless `totalIsExact`. */
  total: number;
  totalIsExact: boolean;
  /** With `groupBy`, the number of matches in all groups. */
  totalMatches?: number;
  /** The buckets of each facet that was asked for, by its name. */
  facets: Record<string, FacetBucket[]>;
  /** The least and the greatest value of each number or date facet that has any, by its name. */
  facetStats?: Record<string, FacetStats>;
  /** Pass as `after` for the following page. Absent when this page is known to be the last. */
  next?: string;
  /** Present when `timeout` ran out, so that better hits may exist. */
  timedOut?: true;
}

/** The options of `index.find`, which are those of `search`. Those about its syntax, such as `fuzzy`, have no effect. */
export interface FindOptions<Name extends string = string> extends SearchOptions<Name> {
  /** Where to look, each with an optional boost as in `title^2`. Default: every text and keyword field. */
  fields?: readonly Name[];
  /** Adds the telling words of the best hits. It helps with questions, and takes longer. Default false. */
  expand?: boolean;
}

/** What `index.find` returns. */
export interface FindResult<Shape extends IndexShape = SchemaDefinition> extends SearchResult<Shape> {
  /** The text with the spellings that were used. Present when a typo was corrected. */
  corrected?: string;
}

/** The values of fields that are not stored, by field, exactly as they were indexed. */
export type SuppliedText = Readonly<Record<string, string | readonly string[]>>;

/** The options of `index.highlight`. Here `fields` names what is highlighted. */
export interface HighlightByIdOptions<Name extends string = string>
  extends Omit<QueryOptions, "fields">,
    SnippetOptions {
  /** The fields to highlight, by name or by a glob such as `title_*`. Default: every stored text and keyword field. */
  fields?: readonly Name[];
  /** Where bare words are looked for. Default: the same as `fields`. */
  searchFields?: readonly Name[];
  /** The text of fields that are not stored. */
  text?: SuppliedText;
}

/** The options of `index.matches`. */
export interface MatchesOptions<Name extends string = string> extends QueryOptions<Name> {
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

/** The options of `index.suggest`. It knows only the documents that pass `filter` and `where`. */
export interface SuggestOptions<Name extends string = string>
  extends Pick<SearchOptions<Name>, "filter" | "where" | "timeZone"> {
  /** Text or keyword fields. Default: every text field that is not cut into n-grams. */
  fields?: readonly Name[];
  /** How many suggestions to return. Default 5. */
  limit?: number;
}

/** The options of `index.similar`. Here `fields` names the fields that the terms are taken from. */
export interface SimilarOptions<Name extends string = string>
  extends Omit<SearchOptions<Name>, Exclude<keyof QueryOptions, "fields" | "timeZone">> {
  /** How many of the document's most telling terms to search for. Default 25. */
  maxTerms?: number;
}
