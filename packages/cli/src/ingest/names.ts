import type { FieldDefinition, FieldType } from "@limn/index";
import type { Fields } from "../files/types.ts";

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
