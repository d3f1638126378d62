import { LIMITS, LimnError } from "@limn/base";
import {
  type BooleanQuery,
  type ConstantScoreQuery,
  type DisMaxQuery,
  type LeafQuery,
  type Query,
  queryFields,
  visitQuery,
} from "@limn/query";
import type { WeightedTerm } from "./weighted-terms.ts";

/** A query of a kind that Limn does not define. */
export interface CustomQuery {
  readonly type: string;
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

export interface LeafSelection extends QueryHooks {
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
export type WordQuery = Exclude<LeafQuery, { type: "exists" | "ids" | "matchAll" | "matchNone" }>;

/** `boost` is the product of all boosts down to the leaf, its own included. */
export type Leaf = WordLeaf | { readonly boost: number; readonly customTerms: readonly WeightedTerm[] };

interface WordLeaf {
  readonly boost: number;
  readonly query: WordQuery;
}

const PATTERN_TYPES: readonly string[] = ["prefix", "wildcard", "regexp", "fuzzy", "range"];

/** Leaves room for the levels that parsing adds to a query of the greatest depth. */
const MAX_DEPTH = 4 * LIMITS.queryDepth;

/** The parts of a query that are to be marked, in order. */
export function leavesOf(root: HighlightQuery, selection: LeafSelection): Leaf[] {
  const { field, defaultField, prohibited } = selection;
  const leaves: Leaf[] = [];
  const isWanted = (name: string): boolean => name === (field ?? name) || name === defaultField;

  const visit = (part: HighlightQuery, outerBoost: number, depth: number): void => {
    checkParsed(part, depth);
    if (selection.isQueryUnsupported?.(part)) return;
    const boost = Math.fround(outerBoost * Math.fround(part.boost ?? 1));
    const visitAll = (...lists: (readonly HighlightQuery[] | undefined)[]): void => {
      for (const inner of lists.flatMap((list) => list ?? [])) visit(inner, boost, depth + 1);
    };
    const query = part as Query;
    switch (query.type) {
      case "boolean":
        visitAll(query.must, query.should, prohibited ? query.mustNot : []);
        break;
      case "disMax":
        visitAll(query.queries);
        break;
      case "constantScore":
        visitAll([query.query]);
        break;
      case "exists":
      case "ids":
      case "matchAll":
      case "matchNone":
        break;
      case "term":
      case "synonym":
      case "phrase":
      case "prefix":
      case "wildcard":
      case "regexp":
      case "fuzzy":
      case "range":
      case "spanTerm":
      case "spanNear":
      case "spanOr":
      case "spanNot":
      case "spanFirst":
      case "spanMultiTerm":
      case "spanPayloadCheck":
        if (queryFields(query).some(isWanted)) leaves.push({ boost, query });
        break;
      default: {
        const custom: CustomQuery = query satisfies never;
        const inner = selection.unwrapQuery?.(custom);
        if (inner) visitAll([inner]);
        else leaves.push({ boost, customTerms: [...(selection.extractUnknownQuery?.(custom) ?? [])] });
      }
    }
  };

  visit(root, 1, 0);
  return leaves;
}

/** Whether the leaf stands for terms that it does not spell out. */
export function hasPattern(leaf: Leaf): leaf is WordLeaf {
  let found = false;
  if ("query" in leaf) {
    visitQuery(leaf.query, (part) => {
      found ||= part.type === "phrase" ? part.prefix === true : PATTERN_TYPES.includes(part.type);
    });
  }
  return found;
}

function checkParsed(query: HighlightQuery, depth: number): void {
  if (typeof query?.type !== "string" || query.type === "match") {
    throw new LimnError(
      "INVALID_QUERY",
      "The highlighter needs a query whose text is already analysed. Pass it through parseQuery() or index.parse() first.",
    );
  }
  if (depth > MAX_DEPTH) {
    throw new LimnError(
      "LIMIT_EXCEEDED",
      `The query is nested more than ${MAX_DEPTH} deep. Flatten it, or check that unwrapQuery does not return its argument.`,
    );
  }
}
