import { BOOLEAN, checkOptions, invalidArgument, LimnError, STRING } from "@limn/base";
import { describeWhole } from "./kinds/compound/compound.ts";
import { isQuery, kindOf } from "./kinds/index.ts";
import type { Query } from "./kinds/query.ts";

/** Where a part stands in the whole query. */
export interface QueryPlace {
  readonly parent: Query | undefined;
  /** The product of its own boost and those around it. */
  readonly boost: number;
  /** Whether it lies under a `mustNot`, or the `exclude` of a span. */
  readonly excluded: boolean;
}

/** Return `false` to skip the parts of this query. */
export type QueryVisitor = (query: Query, place: QueryPlace) => unknown;

/** A term that a query spells out, with the product of the boosts around it. */
export interface QueryTerm {
  field: string;
  term: string;
  boost: number;
}

/** Which terms `queryTerms` returns. */
export interface QueryTermsOptions {
  /** Only the terms of this field. */
  field?: string;
  /** Also the terms that a document must not hold. Default false. */
  excluded?: boolean;
}

/** Calls `visitor` for the query and then for each of its parts, depth first. */
export function visitQuery(query: Query, visitor: QueryVisitor): void {
  if (typeof visitor !== "function") throw invalidArgument("The visitor", "a function", visitor);
  const visit = (part: Query, parent: Query | undefined, outerBoost: number, excluded: boolean): void => {
    checkParsed(part);
    const boost = outerBoost * (part.boost ?? 1);
    if (visitor(part, { parent, boost, excluded }) === false) return;
    const clauses = isQuery(part) ? kindOf(part).clauses?.(part) : undefined;
    for (const child of clauses?.included ?? []) visit(child, part, boost, excluded);
    for (const child of clauses?.excluded ?? []) visit(child, part, boost, true);
  };
  visit(query, undefined, 1, false);
}

/** The fields that the query reads, each once, in the order of `visitQuery`. */
export function queryFields(query: Query): string[] {
  const fields = new Set<string>();
  visitQuery(query, (part) => {
    if ("field" in part) fields.add(part.field);
  });
  return [...fields];
}

/** The terms that the query spells out, with repeats. Patterns have none: theirs depend on an index. */
export function queryTerms(query: Query, options: QueryTermsOptions = {}): QueryTerm[] {
  checkOptions("queryTerms", options, { field: STRING, excluded: BOOLEAN });
  const terms: QueryTerm[] = [];
  visitQuery(query, (part, { boost, excluded }) => {
    if (!("field" in part) || (excluded && !options.excluded)) return;
    if (options.field !== undefined && part.field !== options.field) return;
    for (const term of (isQuery(part) && kindOf(part).terms?.(part)) || [])
      terms.push({ field: part.field, term, boost });
  });
  return terms;
}

/** A string or a `match` has no terms until it is analysed, and would pass for a query without any. */
export function checkParsed(part: { readonly type?: unknown } | undefined): void {
  if (typeof part?.type === "string" && part.type !== "match") return;
  throw new LimnError(
    "INVALID_QUERY",
    "Only a query whose text is already analysed can be inspected. Pass it through parseQuery() or index.parse() first.",
  );
}

/** Whether the query stands for terms that it does not spell out. */
export function hasPattern(query: Query): boolean {
  let found = false;
  visitQuery(query, (part) => {
    found ||= isQuery(part) && kindOf(part).hasPattern?.(part) === true;
  });
  return found;
}

/** One line for people to read, close to the query syntax. `#` marks a filter and `?` a gap in a phrase. */
export function describeQuery(query: Query): string {
  return describeWhole(query, describePart);
}

function describePart(query: Query): string {
  const { boost = 1 } = query;
  const described = kindOf(query).describe(query, describePart);
  if (query.type === "constantScore") return `${described}^=${boost}`;
  return boost === 1 ? described : `${described}^${boost}`;
}
