import type { MultiTermQuery } from "../pattern/query.ts";
import type { Weighted } from "../weighted.ts";

/** The positions of one term, which is not analysed. */
export interface SpanTermQuery extends Weighted {
  type: "spanTerm";
  field: string;
  term: string;
}

/** Spans of all the clauses, close to one another. */
export interface SpanNearQuery extends Weighted {
  type: "spanNear";
  clauses: SpanQuery[];
  /** Positions allowed between the clauses, in all. Default 0. */
  slop?: number;
  /** Default true. */
  ordered?: boolean;
}

/** The spans of any clause. */
export interface SpanOrQuery extends Weighted {
  type: "spanOr";
  clauses: SpanQuery[];
}

/** Spans of `include` that have no span of `exclude` in or near them. */
export interface SpanNotQuery extends Weighted {
  type: "spanNot";
  include: SpanQuery;
  exclude: SpanQuery;
  /** How many positions before the span must be free of `exclude` too. Default 0. */
  pre?: number;
  /** How many positions after the span must be free of `exclude` too. Default 0. */
  post?: number;
}

/** Spans that lie within the first `end` positions. */
export interface SpanFirstQuery extends Weighted {
  type: "spanFirst";
  match: SpanQuery;
  end: number;
}

/** The positions of the words that a pattern stands for. */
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
