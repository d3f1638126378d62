import type { FieldDefinition, SchemaDefinition } from "@limn/limn";
import { inline, table, toJson } from "../terminal/text.ts";

const DEFAULTS: Readonly<Record<string, unknown>> = { analyzer: "general", stored: true, boost: 1, k1: 1.2, b: 0.75 };

/** The options that differ from the defaults. */
function detailsOf(field: FieldDefinition): string {
  if (typeof field === "string") return "";
  const details = Object.entries(field).flatMap(([option, value]) => {
    if (option === "type" || value === DEFAULTS[option]) return [];
    if (option !== "termVectors") return [`${option} ${typeof value === "string" ? inline(value) : toJson(value)}`];
    const parts = value ? Object.keys(value).filter((part) => value[part]) : [];
    if (value === true || parts.toSorted().join() === "offsets,positions") return [];
    return [value ? `term vectors with ${parts.join(" and ") || "terms only"}` : "no term vectors"];
  });
  return details.join(", ");
}

export function schemaLines(schema: SchemaDefinition): string[] {
  const rows = Object.entries(schema).map(([name, field]) => {
    return [`  ${inline(name)}`, typeof field === "string" ? field : field.type, detailsOf(field)];
  });
  return table(rows);
}

/** The type of a field of an index's own schema. */
export function fieldType(schema: SchemaDefinition, name: string): string | undefined {
  return Object.hasOwn(schema, name) ? (schema[name] as Exclude<FieldDefinition, string>).type : undefined;
}
