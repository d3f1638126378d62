import type { FieldDefinition, FieldType, SchemaDefinition } from "@limn/index";
import { type Fields, isFields } from "../readers/types.ts";
import type { RecordOptions } from "./options.ts";

/** `First Name`, `first_name` and `firstName` name one field. A leading underscore counts. */
export function looseName(name: string): string {
  const words = name.normalize("NFKC").trim().toLowerCase();
  return words.replace(/(?<=[^_])[^\p{L}\p{M}\p{N}+#]+/gu, "");
}

/** The key that holds a record's id: the one that `wanted` names, or else `id` or `_id`, in any case. */
export function idKey(fields: Fields, wanted: string | undefined): string | undefined {
  if (Object.hasOwn(fields, wanted ?? "id")) return wanted ?? "id";
  const keys = Object.keys(fields);
  if (wanted !== undefined) return keys.find((key) => looseName(key) === looseName(wanted));
  return keys.find((key) => /^\s*id\s*$/i.test(key)) ?? keys.find((key) => key === "_id");
}

export function typeOf(field: FieldDefinition): FieldType {
  return typeof field === "string" ? field : field.type;
}

/** If `--split` names the key, a function that turns its text into a list. */
export function listSplitter(key: string, options: RecordOptions): ((value: unknown) => unknown) | undefined {
  const separator = options.split?.find(([name]) => looseName(name) === looseName(key))?.[1];
  if (separator === undefined) return undefined;
  return (value) => {
    if (typeof value !== "string") return value;
    const items = value.split(separator).map((item) => item.trim());
    return items.filter((item) => item !== "");
  };
}

/** The schema in the first line of `limn export`, or undefined for any other record. */
export function exportedSchema(fields: Fields): SchemaDefinition | undefined {
  const { $limn: header, id } = fields;
  return id === undefined && isFields(header) && isFields(header.schema)
    ? (header.schema as SchemaDefinition)
    : undefined;
}
