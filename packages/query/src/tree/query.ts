/** What every query may carry. */
interface Weighted {
  /** Multiplies the score. Default 1. */
  boost?: number;
}

/** A query made of others. */
interface Compound extends Weighted {
  /** All matches inside share one `clause` number, as when one typed word is sought in several fields. */
  oneClause?: boolean;
}

/** One term, exactly as the index holds it: it is not analysed. */
export interface TermQuery extends Weighted {
  type: "term";
  field: string;
  term: string;
}

/** Any of several terms, scored as if they were one. */
export interface SynonymQuery extends Weighted {
  type: "synonym";
  field: string;
  terms: string[];
}

export interface PhraseQuery extends Weighted {
  type: "phrase";
  field: string;
  /** One slot for each word. A list accepts any of its terms there. */
  terms: (string | string[])[];
  /** The position of each slot, never falling. Default 0, 1, 2... */
  positions?: number[];
  /** How many moves of a word by one position a match may need. Default 0. */
  slop?: number;
  /** The last slot holds prefixes of words, not whole terms. */
  prefix?: boolean;
}

export interface PrefixQuery extends Weighted {
  type: "prefix";
  field: string;
  prefix: string;
}

/** `*` stands for any characters and `?` for one; `\` escapes. */
export interface WildcardQuery extends Weighted {
  type: "wildcard";
  field: string;
  pattern: string;
}

/** The pattern must match a whole term. */
export interface RegexpQuery extends Weighted {
  type: "regexp";
  field: string;
  pattern: string;
}

export interface FuzzyQuery extends Weighted {
  type: "fuzzy";
  field: string;
  term: string;
  /** 0, 1 or 2. Default 2. Swapping two neighbours is one edit. */
  edits?: number;
  /** Leading characters that must be exact. Default 0. */
  prefixLength?: number;
}

/** Strings bound the terms of a text or keyword field; dates are ISO 8601 or milliseconds. */
export type RangeBound = string | number | boolean;

export interface RangeQuery extends Weighted {
  type: "range";
  field: string;
  gt?: RangeBound;
  gte?: RangeBound;
  lt?: RangeBound;
  lte?: RangeBound;
}

/** Documents with a value in the field; for text, with at least one term. */
export interface ExistsQuery extends Weighted {
  type: "exists";
  field: string;
}

export interface IdsQuery extends Weighted {
  type: "ids";
  ids: string[];
}

export interface MatchAllQuery extends Weighted {
  type: "matchAll";
}

export interface MatchNoneQuery extends Weighted {
  type: "matchNone";
}

/** As in Lucene, `mustNot` only takes away: with no other clause, nothing matches. */
export interface BooleanQuery<Clause = Query> extends Compound {
  type: "boolean";
  must?: Clause[];
  should?: Clause[];
  /** Required, but neither scored nor highlighted. */
  filter?: Clause[];
  mustNot?: Clause[];
  /** Default 0; but 1 where there is no `must` or `filter`. */
  minimumShouldMatch?: number;
}

/** The best score among `queries`, plus `tieBreaker` (0 to 1, default 0) times the others. */
export interface DisMaxQuery<Clause = Query> extends Compound {
  type: "disMax";
  queries: Clause[];
  tieBreaker?: number;
}

/** Every match scores `boost`. */
export interface ConstantScoreQuery<Clause = Query> extends Compound {
  type: "constantScore";
  query: Clause;
}

export interface SpanTermQuery extends Weighted {
  type: "spanTerm";
  field: string;
  term: string;
}

export interface SpanNearQuery extends Weighted {
  type: "spanNear";
  clauses: SpanQuery[];
  /** Positions allowed between the clauses, in all. Default 0. */
  slop?: number;
  /** Default true. */
  ordered?: boolean;
}

export interface SpanOrQuery extends Weighted {
  type: "spanOr";
  clauses: SpanQuery[];
}

/** Spans of `include` with no span of `exclude` in them, within `pre` positions before or within `post` after. */
export interface SpanNotQuery extends Weighted {
  type: "spanNot";
  include: SpanQuery;
  exclude: SpanQuery;
  pre?: number;
  post?: number;
}

/** Spans that lie within the first `end` positions. */
export interface SpanFirstQuery extends Weighted {
  type: "spanFirst";
  match: SpanQuery;
  end: number;
}

export interface SpanMultiTermQuery extends Weighted {
  type: "spanMultiTerm";
  match: MultiTermQuery;
}

/** Spans whose terms carry exactly these payloads, in order: UTF-8 text, or bytes. */
export interface SpanPayloadCheckQuery extends Weighted {
  type: "spanPayloadCheck";
  match: SpanQuery;
  payloads: (string | number[])[];
}

/** All the parts of a span query share one field. */
export type SpanQuery =
  | SpanTermQuery
  | SpanNearQuery
  | SpanOrQuery
  | SpanNotQuery
  | SpanFirstQuery
  | SpanMultiTermQuery
  | SpanPayloadCheckQuery;

/** Queries that stand for a set of terms. A range is one only on a text or keyword field. */
export type MultiTermQuery = PrefixQuery | WildcardQuery | RegexpQuery | FuzzyQuery | RangeQuery;

export type LeafQuery =
  | TermQuery
  | SynonymQuery
  | PhraseQuery
  | MultiTermQuery
  | ExistsQuery
  | IdsQuery
  | MatchAllQuery
  | MatchNoneQuery
  | SpanQuery;

/** A query whose text is already analysed, as `parseQuery` returns. */
export type Query = LeafQuery | BooleanQuery<Query> | DisMaxQuery<Query> | ConstantScoreQuery<Query>;

/** Text with no syntax in it, analysed as its field is. On other types of field, a value to equal. */
export interface MatchQuery extends Weighted {
  type: "match";
  /** Default: the fields of the search. */
  field?: string;
  text: string | number | boolean;
  /** `any` word (the default), `all` words, the words as a `phrase`, or as a phrase that ends in a prefix. */
  mode?: "any" | "all" | "phrase" | "phrasePrefix";
  slop?: number;
  minimumShouldMatch?: number;
}

/** What a search accepts: query syntax, or a JSON-safe object whose clauses may be either. */
export type QueryInput =
  string | LeafQuery | MatchQuery | BooleanQuery<QueryInput> | DisMaxQuery<QueryInput> | ConstantScoreQuery<QueryInput>;
