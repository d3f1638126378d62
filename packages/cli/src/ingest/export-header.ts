import type { SchemaDefinition } from "@limn/index";
import { type Fields, isFields } from "../files/types.ts";

/** The first line of an export. Every document has an id, so none can be taken for it. */
export function exportHeader(schema: SchemaDefinition): Fields {
  return { $limn: { schema } };
}

export function exportedSchema(fields: Fields): SchemaDefinition | undefined {
  const { $limn: header, id } = fields;
  return id === undefined && isFields(header) && isFields(header.schema)
    ? (header.schema as SchemaDefinition)
    : undefined;
}
