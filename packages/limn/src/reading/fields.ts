import { LimnError } from "@limn/base";
import { type Field, millisecondsOf, parseDate, type Schema, TimeZone } from "@limn/index";
import { type Query, type QueryContext, type QueryInput, resolveFilter, resolveQuery, resolveWhere } from "@limn/query";
import type { QueryOptions, SearchOptions } from "../types/search.ts";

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

function contextOf(schema: Schema, { fields, operator, strict, prefix, fuzzy, timeZone }: QueryOptions): QueryContext {
  return {
    field: (name) => schema.find(name),
    fieldNames: schema.names,
    fields: fields ?? textFieldNames(schema),
    operator,
    strict,
    prefix,
    fuzzy,
    timeZone,
  };
}

export function queryOf(schema: Schema, input: QueryInput, options: QueryOptions): Query {
  return resolveQuery(input, contextOf(schema, options));
}

/** The query for each field that `where` has a condition on. */
export function conditionsOf(schema: Schema, options: SearchOptions): Map<string, Query> {
  return options.where ? resolveWhere(options.where, contextOf(schema, options)) : new Map();
}

/** The query, narrowed by `filter` and by the conditions of `where`. */
export function filtered(
  schema: Schema,
  query: Query,
  options: SearchOptions,
  conditions: ReadonlyMap<string, Query> = conditionsOf(schema, options),
): Query {
  const filter = [...conditions.values()];
  if (options.filter !== undefined) filter.push(resolveFilter(options.filter, contextOf(schema, options)));
  return filter.length > 0 ? { type: "boolean", must: [query], filter } : query;
}
