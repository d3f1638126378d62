import { LimnError } from "@limn/base";
import type { Field, Schema } from "@limn/index";
import { type Query, type QueryContext, type QueryInput, resolveFilter, resolveQuery } from "@limn/query";
import type { QueryOptions, SearchOptions } from "../types/search.ts";

export function namesOf(schema: Schema, include: (field: Field) => boolean): string[] {
  return schema.fields.filter(include).map(({ name }) => name);
}

export const textFieldNames = (schema: Schema): string[] => namesOf(schema, ({ type }) => type === "text");

/** `purpose` completes "Only a ... field can". */
export function fieldOfType(schema: Schema, name: string, types: readonly Field["type"][], purpose: string): Field {
  const field = schema.field(name);
  if (types.includes(field.type)) return field;
  const allowed = types.join(", ").replace(/, (?=\w+$)/, " or ");
  const problem = `${JSON.stringify(name)} is a ${field.type} field`;
  throw new LimnError("INVALID_ARGUMENT", `Only a ${allowed} field can ${purpose}, and ${problem}.`);
}

function contextOf(schema: Schema, { fields, operator, strict, prefix, fuzzy }: QueryOptions): QueryContext {
  return {
    field: (name) => schema.find(name),
    fieldNames: schema.names,
    fields: fields ?? textFieldNames(schema),
    operator,
    strict,
    prefix,
    fuzzy,
  };
}

export function queryOf(schema: Schema, input: QueryInput, options: QueryOptions): Query {
  return resolveQuery(input, contextOf(schema, options));
}

export function filtered(schema: Schema, query: Query, options: SearchOptions): Query {
  if (options.filter === undefined) return query;
  return { type: "boolean", must: [query], filter: [resolveFilter(options.filter, contextOf(schema, options))] };
}
