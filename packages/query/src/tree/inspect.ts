import { checkOptionNames, describeValue, LimnError } from "@limn/base";
import type { Query } from "./query.ts";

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

export interface QueryTerm {
  field: string;
  term: string;
  boost: number;
}

export interface QueryTermsOptions {
  /** Only the terms of this field. */
  field?: string;
  /** Also the terms that a document must not hold. Default false. */
  excluded?: boolean;
}

/** Calls `visitor` for the query and then for each of its parts, depth first. */
export function visitQuery(query: Query, visitor: QueryVisitor): void {
  if (typeof visitor !== "function") {
    throw new LimnError("INVALID_ARGUMENT", `The visitor must be a function, not ${describeValue(visitor)}.`);
  }
  const visit = (part: Query, parent: Query | undefined, outerBoost: number, excluded: boolean): void => {
    checkParsed(part);
    const boost = outerBoost * (part.boost ?? 1);
    if (visitor(part, { parent, boost, excluded }) === false) return;
    for (const child of includedParts(part)) visit(child, part, boost, excluded);
    for (const child of excludedParts(part)) visit(child, part, boost, true);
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
  if (typeof options !== "object" || options === null) {
    throw new LimnError(
      "INVALID_ARGUMENT",
      `The options of queryTerms must be an object, not ${describeValue(options)}.`,
    );
  }
  checkOptionNames("queryTerms", options, ["field", "excluded"]);
  const terms: QueryTerm[] = [];
  visitQuery(query, (part, { boost, excluded }) => {
    if (!("field" in part) || (excluded && !options.excluded)) return;
    if (options.field !== undefined && part.field !== options.field) return;
    for (const term of ownTerms(part)) terms.push({ field: part.field, term, boost });
  });
  return terms;
}

/** A string or a `match` has no terms until it is analysed, and would pass for a query without any. */
function checkParsed(part: { readonly type?: unknown } | undefined): void {
  if (typeof part?.type === "string" && part.type !== "match") return;
  throw new LimnError(
    "INVALID_QUERY",
    "Only a query whose text is already analysed can be inspected. Pass it through parseQuery() or index.parse() first.",
  );
}

function ownTerms(query: Query): readonly string[] {
  switch (query.type) {
    case "term":
    case "spanTerm":
      return [query.term];
    case "synonym":
      return query.terms;
    case "phrase":
      return (query.prefix ? query.terms.slice(0, -1) : query.terms).flat();
    default:
      return [];
  }
}

function includedParts(query: Query): readonly Query[] {
  switch (query.type) {
    case "boolean":
      return [...(query.must ?? []), ...(query.should ?? []), ...(query.filter ?? [])];
    case "disMax":
      return query.queries;
    case "constantScore":
      return [query.query];
    case "spanNear":
    case "spanOr":
      return query.clauses;
    case "spanNot":
      return [query.include];
    case "spanFirst":
    case "spanMultiTerm":
    case "spanPayloadCheck":
      return [query.match];
    default:
      return [];
  }
}

function excludedParts(query: Query): readonly Query[] {
  if (query.type === "spanNot") return [query.exclude];
  return (query.type === "boolean" && query.mustNot) || [];
}
