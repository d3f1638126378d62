import { describeValue, isObject, LimnError } from "@limn/base";
import type { DocumentAddress } from "../reader/snapshot.ts";
import type { Field } from "../schema/field.ts";
import type { Schema } from "../schema/schema.ts";
import { fieldValue, firstStep, member, setOwn } from "./paths.ts";
import type { PlainDocument } from "./stored-record.ts";

export type Changes = Readonly<Record<string, unknown>>;

/** Whether the index holds a value of the field for this document. */
export function hasValue({ entry: { segment }, doc }: DocumentAddress, { text, number }: Field): boolean {
  return Boolean(text ? segment.field(number)?.norms()[doc] : segment.column(number)?.values(doc).length);
}

/** The value of a field that is not text, as its column has it: sorted, and without repeats. There must be one. */
export function columnValue({ entry: { segment }, doc }: DocumentAddress, { type, number }: Field): unknown {
  const items = Array.from(segment.column(number)?.values(doc) ?? [], (value) => {
    if (type === "keyword") return segment.field(number)?.termAt(value);
    if (type === "date") return new Date(value);
    return type === "boolean" ? value === 1 : value;
  });
  return items.length === 1 ? items[0] : items;
}

export function checkChanges(id: string, changes: unknown): Changes {
  if (!isObject(changes) || changes instanceof Date) {
    const given = describeValue(changes);
    throw new LimnError(
      "INVALID_ARGUMENT",
      `The changes of an update are an object such as { price: 3 }, not ${given}.`,
    );
  }
  if (changes.id === undefined || changes.id === id) return changes;
  const problem = `An update cannot change the id ${describeValue(id)} to ${describeValue(changes.id)}.`;
  throw new LimnError("INVALID_ARGUMENT", `${problem} Put the new document, and delete the old one.`);
}

/** The fields that are not stored, and that `changes` neither gives nor clears. An update must carry them over. */
export function untouchedUnstored(schema: Schema, changes: Changes): Field[] {
  return schema.fields.filter(({ name, options }) => !options.stored && !isGiven(changes, name));
}

/** Replacing the object around a value does not clear it, since `get` would not have shown that it was there. */
function isGiven(holder: unknown, path: string): boolean {
  if (holder === null) return true;
  if (Array.isArray(holder)) return holder.length === 0 || fieldValue(holder, path) !== undefined;
  const step = firstStep(holder, path);
  return step !== undefined && (step[1] === undefined || isGiven(member(holder, step[0]), step[1]));
}

/** Gives `document` its values of the unstored `fields`. Those of a text field cannot be had back from its terms. */
export function restoreUnstored(document: PlainDocument, address: DocumentAddress, fields: readonly Field[]): void {
  for (const field of fields) {
    if (!hasValue(address, field)) continue;
    if (field.text) {
      const problem = `Document ${describeValue(document.id)} has text in ${describeValue(field.name)}, which is not stored`;
      const message = `${problem}, so an update would lose it. Give that field among the changes, or null to clear it.`;
      throw Object.assign(new LimnError("FIELD_OPTION_REQUIRED", message), { field: field.name });
    }
    setOwn(document, field.name, columnValue(address, field));
  }
}

/** A dotted key changes the value that it leads to. Nothing of `changes` is changed, even where its keys overlap. */
export function withChanges(document: PlainDocument, changes: Changes): PlainDocument {
  const withValue = <Holder>(holder: Holder, path: string, value: unknown, name: string): Holder => {
    if (Array.isArray(holder)) {
      const problem = `Document ${describeValue(document.id)}: ${describeValue(name)} leads through an array`;
      throw new LimnError("INVALID_ARGUMENT", `${problem}, so it names no one value. Give the whole array.`);
    }
    const [key, rest] = firstStep(holder, path) ?? [path];
    const inner = member(holder, key) ?? {};
    return { ...holder, [key]: rest === undefined ? value : withValue(inner, rest, value, name) };
  };
  let changed = document;
  for (const [name, value] of Object.entries(changes)) {
    if (value !== undefined) changed = withValue(changed, name, value, name);
  }
  return changed;
}
