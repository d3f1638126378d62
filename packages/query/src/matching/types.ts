import type { FieldVector } from "@limn/codec";
import type { ExistsQuery, IdsQuery } from "../kinds/constant/query.ts";
import type { FuzzyQuery, RangeQuery } from "../kinds/pattern/query.ts";

/** One document, as the search for its matches sees it. */
export interface MatchDocument {
  /** The field's terms with offsets; undefined if the document has none. Positions are asked for only when needed. */
  vector(field: string, needs: VectorNeeds): FieldVector | undefined;
  /** Whether the document meets a query that has no words to mark: a range here is one over numbers. */
  satisfies(query: ExistsQuery | IdsQuery | RangeQuery): boolean;
}

export interface VectorNeeds {
  /** The words before stemming, which patterns are matched against. Positions are the same as the stems'. */
  readonly unstemmed: boolean;
  readonly positions: boolean;
  readonly payloads: boolean;
}

export interface MatcherOptions {
  /** The terms that a fuzzy query stood for in the search. Default: every term within its edits. */
  expandFuzzy?(query: FuzzyQuery): readonly string[];
  /** False marks the words of phrases and spans wherever they stand. Default true. */
  phrases?: boolean;
}

/** Text that made a document match. An exact phrase is one match; any other word is its own. */
export interface TermMatch {
  readonly field: string;
  /** Offsets as the vector has them. */
  readonly start: number;
  readonly end: number;
  /** Numbers the part of the query that matched, from 0: each leaf that can be marked, or each `oneClause` group. */
  readonly clause: number;
  /** The terms that were found here. */
  readonly terms: readonly string[];
  /** Whether `terms` are words before stemming. */
  readonly unstemmed: boolean;
  /** The product of the boosts around the clause. */
  readonly boost: number;
  /** @internal Set where `find` took another form, a completion or a correction for the typed word. */
  readonly isInexact?: boolean;
  /** Shared by the words of one occurrence of a sloppy phrase or a span, and otherwise unique in the result. */
  readonly group: number;
  /** The first and last position; -1 if the vector has none. */
  readonly firstPosition: number;
  readonly lastPosition: number;
}

/** A query made ready to be matched against many documents. */
export interface Matcher {
  /** How many parts of the query can be marked: every `clause` of a match is below this. */
  readonly clauseCount: number;
  /** The matches of the branches that hold, by field and then by offset; null if the document does not match. */
  find(document: MatchDocument): TermMatch[] | null;
  /** The matches in `field` of every clause that is not negated, whichever field it names and whether or not its branch holds. */
  findInField(document: MatchDocument, field: string): TermMatch[];
}
