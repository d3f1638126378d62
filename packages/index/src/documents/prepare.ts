import { describeValue, LIMITS, LimnError } from "@limn/base";
import type { Field } from "../schema/field.ts";
import { type IndexedValue, indexedValue, isPreTokenized, itemsOf } from "../schema/field-values.ts";
import type { Schema } from "../schema/schema.ts";
import { documentTooLarge, pack, ValueEncoder } from "./stored-values.ts";

/** By field number. */
export type IndexedValues = readonly (IndexedValue | undefined)[];

/** A document that has passed every check, and shares nothing that its owner could still change. */
export interface PreparedDocument {
  readonly id: string;
  readonly values: IndexedValues;
  /** About how many characters there are to index. */
  readonly size: number;
  /** MessagePack: [id, key, value, key, value...], where the key of an indexed field is its number. */
  readonly record: Uint8Array;
  readonly pieces: readonly string[];
}

/** What a number or an item of an array counts for in `size`. */
const ITEM_SIZE = 8;

/** `unindexed` names fields to treat as outside the schema. */
export function prepareDocument(schema: Schema, input: unknown, unindexed?: ReadonlySet<string>): PreparedDocument {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new LimnError("INVALID_DOCUMENT", `A document is an object with an id, not ${describeValue(input)}.`);
  }
  const document = input as Readonly<Record<string, unknown>>;
  const id = checkedId(document.id);
  const encoder = new ValueEncoder();
  const values: (IndexedValue | undefined)[] = [];
  const record: unknown[] = [id];
  let size = ITEM_SIZE + id.length;
  for (const name of Object.keys(document)) {
    const value = document[name];
    if (name === "id" || value === undefined) continue;
    const field = unindexed?.has(name) ? undefined : schema.find(name);
    try {
      if (!field) record.push(encoder.key(name), encoder.encode(value, 1));
      else if (field.options.stored) record.push(field.number, encodeField(encoder, field, value));
      if (!field || value === null) continue;
      const indexed = indexedValue(field, value);
      values[field.number] = indexed;
      size += sizeOf(indexed);
      if (size > LIMITS.documentBytes) throw documentTooLarge();
    } catch (cause) {
      throw inField(id, name, cause);
    }
  }
  return { id, values, size, record: encoder.checkPacked(pack(record)), pieces: encoder.pieces };
}

function encodeField(encoder: ValueEncoder, field: Field, value: unknown): unknown {
  if (typeof value !== "object" || !field.text) return encoder.encode(value, 1);
  const encodeItem = (item: unknown): unknown =>
    isPreTokenized(item) ? encoder.tokenized(item) : encoder.encode(item, 2);
  return Array.isArray(value) ? Array.from(value, encodeItem) : encodeItem(value);
}

function sizeOf(value: IndexedValue): number {
  if (typeof value === "string") return value.length;
  let size = 0;
  for (const item of itemsOf(value)) {
    size += typeof item === "number" ? ITEM_SIZE : 1 + (typeof item === "string" ? item : item.text).length;
  }
  return size;
}

function checkedId(id: unknown): string {
  if (typeof id !== "string" || id === "" || !id.isWellFormed()) {
    const problem = id === undefined ? "has no id" : `has ${describeValue(id)} for its id`;
    throw new LimnError("INVALID_DOCUMENT", `A document ${problem}. Give it an id that is a non-empty string.`);
  }
  if (id.length * 3 > LIMITS.idBytes && Buffer.byteLength(id) > LIMITS.idBytes) {
    throw new LimnError("LIMIT_EXCEEDED", `The id ${describeValue(id)} is over ${LIMITS.idBytes} bytes. Hash it.`);
  }
  return id;
}

/** Says where in a document an error arose. */
export function inField(id: string, field: string, cause: unknown): unknown {
  if (!(cause instanceof LimnError)) return cause;
  const message = `Document ${describeValue(id)}, field ${describeValue(field)}: ${cause.message}`;
  return new LimnError(cause.code, message, cause.cause === undefined ? undefined : { cause: cause.cause });
}
