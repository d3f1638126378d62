import { LimnError } from "@limn/base";
import { type Field, millisecondsOf, parseDate, type Schema, type Snapshot, TimeZone } from "@limn/index";
import {
  type FeedbackHit,
  type Query,
  type QueryContext,
  type QueryInput,
  resolveFilter,
  resolveQuery,
  resolveWhere,
  runQuery,
} from "@limn/query";
import type { QueryOptions, SearchOptions } from "../types/search.ts";
import { IndexedDocument } from "./indexed-document.ts";

export function namesOf(schema: Schema, include: (field: Field) => boolean): string[] {
  return schema.fields.filter(include).map(({ name }) => name);
}

export const textFieldNames = (schema: Schema): string[] => namesOf(schema, ({ type }) => type === "text");

/** The fields that have a column, by which hits can be sorted, grouped and counted. */
export const VALUE_TYPES: readonly Field["type"][] = ["keyword", "number", "date", "boolean"];

export function timeZoneOf({ timeZone }: QueryOptions): TimeZone | undefined {
  return timeZone === undefined ? undefined : TimeZone.named(timeZone);
}

/** When a date in an option begins, or undefined if it is no date. */
export function instantOf(date: unknown, timeZone: TimeZone | undefined): number | undefined {
  return typeof date === "string" ? parseDate(date, timeZone)?.start : millisecondsOf(date);
}

/** `purpose` completes "Only a ... field can". */
export function fieldOfType(schema: Schema, name: string, types: readonly Field["type"][], purpose: string): Field {
  const field = schema.field(name);
  if (types.includes(field.type)) return field;
  const allowed = types.join(", ").replace(/, (?=\w+$)/, " or ");
  const problem = `${JSON.stringify(name)} is a ${field.type} field`;
  throw new LimnError("INVALID_ARGUMENT", `Only a ${allowed} field can ${purpose}, and ${problem}.`);
}

function contextOf(snapshot: Snapshot, options: QueryOptions): QueryContext {
  const { fields, operator, strict, prefix, fuzzy, timeZone } = options;
  const { schema } = snapshot;
  return {
    field: (name) => schema.find(name),
    fieldNames: schema.names,
    fields: fields ?? textFieldNames(schema),
    index: {
      snapshot,
      fields: fields ? undefined : namesOf(schema, ({ hasTerms }) => hasTerms),
      bestHits: (query, size) => vectorsOfBest(snapshot, filtered(snapshot, query, options), size),
    },
    operator,
    strict,
    prefix,
    fuzzy,
    timeZone,
  };
}

function vectorsOfBest(snapshot: Snapshot, query: Query, size: number): FeedbackHit[] {
  return runQuery(snapshot, query, { size }).documents.map((address) => {
    const document = new IndexedDocument(snapshot, address, undefined);
    return snapshot.schema.fields.flatMap((field) => {
      const vector = field.text && document.wordCounts(field);
      return vector ? { field, vector } : [];
    });
  });
}

export function queryOf(snapshot: Snapshot, input: QueryInput, options: QueryOptions): Query {
  return resolveQuery(input, contextOf(snapshot, options));
}

/** The query for each field that `where` has a condition on. */
export function conditionsOf(snapshot: Snapshot, options: SearchOptions): Map<string, Query> {
  return options.where ? resolveWhere(options.where, contextOf(snapshot, options)) : new Map();
}

/** The query, narrowed by `filter` and by the conditions of `where`. */
export function filtered(
  snapshot: Snapshot,
  query: Query,
  options: SearchOptions,
  conditions: ReadonlyMap<string, Query> = conditionsOf(snapshot, options),
): Query {
  const filter = [...conditions.values()];
  if (options.filter !== undefined) filter.push(resolveFilter(options.filter, contextOf(snapshot, options)));
  return filter.length > 0 ? { type: "boolean", must: [query], filter } : query;
}
