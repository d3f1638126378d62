import { LIMITS, LimnError } from "@limn/base";
import {
  type BooleanQuery,
  type ConstantScoreQuery,
  checkParsed,
  type DisMaxQuery,
  hasPattern,
  isQuery,
  type LeafQuery,
  type Query,
  queryFields,
  visitQuery,
} from "@limn/query";
import type { WeightedTerm } from "./weighted-terms.ts";

/** A query of a kind that Limn does not define. */
export interface CustomQuery {
  readonly type: string;
  /** Multiplies the weights of its terms. Default 1. */
  readonly boost?: number;
  readonly [property: string]: unknown;
}

/** A parsed query, which may hold queries of your own kinds. */
export type HighlightQuery =
  | LeafQuery
  | CustomQuery
  | BooleanQuery<HighlightQuery>
  | DisMaxQuery<HighlightQuery>
  | ConstantScoreQuery<HighlightQuery>;

/** Teaches the highlighter your own kinds of query. The hooks are not asked about the parts of a span query. */
export interface QueryHooks {
  /** True leaves the query out, with all that is in it. */
  isQueryUnsupported?(query: HighlightQuery): boolean;
  /** The query that a wrapper stands for; undefined if it is no wrapper. */
  unwrapQuery?(query: CustomQuery): HighlightQuery | undefined;
  /** The terms to mark for any other unknown query. Their weights are multiplied by the boosts around them. */
  extractUnknownQuery?(query: CustomQuery): Iterable<WeightedTerm> | undefined;
}

export interface ClauseSelection extends QueryHooks {
  /** Use only the parts of the query that name this field. Default: all parts. */
  field?: string;
  /** A second field whose parts are used too, such as the one that bare words were parsed for. */
  defaultField?: string;
  /** Also use the parts under `mustNot`. */
  prohibited?: boolean;
}

export const SELECTION_OPTIONS = [
  "field",
  "defaultField",
  "prohibited",
  "isQueryUnsupported",
  "unwrapQuery",
  "extractUnknownQuery",
] as const;

/** A query that has words to mark. */
export type WordQuery = Exclude<LeafQuery, { type: "find" | "exists" | "ids" | "matchAll" | "matchNone" }>;

/** `boost` is the product of all boosts down to the clause, its own included. */
export type MarkedClause = WordClause | { readonly boost: number; readonly customTerms: readonly WeightedTerm[] };

interface WordClause {
  readonly boost: number;
  readonly query: WordQuery;
}

/** Leaves room for the levels that parsing adds to a query of the greatest depth. */
const MAX_DEPTH = 4 * LIMITS.queryDepth;

/** The parts of a query that are to be marked, in order. */
export function clausesOf(root: HighlightQuery, selection: ClauseSelection): MarkedClause[] {
  const { field, defaultField, prohibited } = selection;
  const clauses: MarkedClause[] = [];
  const isWanted = (name: string): boolean => name === (field ?? name) || name === defaultField;

  const visit = (part: HighlightQuery, outerBoost: number, depth: number): void => {
    checkParsed(part);
    checkDepth(depth);
    if (selection.isQueryUnsupported?.(part)) return;
    const boost = Math.fround(outerBoost * Math.fround(part.boost ?? 1));
    const visitAll = (...lists: (readonly HighlightQuery[] | undefined)[]): void => {
      for (const inner of lists.flatMap((list) => list ?? [])) visit(inner, boost, depth + 1);
    };
    if (!isQuery(part)) {
      const inner = selection.unwrapQuery?.(part as CustomQuery);
      if (inner) visitAll([inner]);
      else clauses.push({ boost, customTerms: [...(selection.extractUnknownQuery?.(part as CustomQuery) ?? [])] });
    } else if (part.type === "boolean") visitAll(part.must, part.should, prohibited ? part.mustNot : []);
    else if (part.type === "disMax") visitAll(part.queries);
    else if (part.type === "find") visitAll(spellingsOf(part));
    else if (part.type === "constantScore") visitAll([part.query]);
    else if (part.type !== "exists" && queryFields(part).some(isWanted))
      clauses.push({ boost, query: part as WordQuery });
  };

  visit(root, 1, 0);
  return clauses;
}

/** The plain queries for all that the words of a `find` may stand for. */
function spellingsOf(find: Query): Query[] {
  const parts: Query[] = [];
  visitQuery(find, (part) => part === find || !parts.push(part));
  return parts;
}

/** Whether the clause stands for terms that it does not spell out. */
export function standsForPattern(clause: MarkedClause): clause is WordClause {
  return "query" in clause && hasPattern(clause.query);
}

function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) {
    throw new LimnError(
      "LIMIT_EXCEEDED",
      `The query is nested more than ${MAX_DEPTH} deep. Flatten it, or check that unwrapQuery does not return its argument.`,
    );
  }
}
