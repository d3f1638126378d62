import { describeValue, LIMITS, LimnError } from "@limn/base";
import type { Field } from "../schema/field.ts";
import { type IndexedValue, indexedValue, isPreTokenized, itemsOf } from "../schema/field-values.ts";
import type { Schema } from "../schema/schema.ts";
import { fieldValue, firstStep, withChanged } from "./paths.ts";
import { asStored, documentTooLarge, NESTED, OwnTokens, pack, tagged, ValueEncoder } from "./stored-values.ts";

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
  let name = "";

  const index = (field: Field, value: unknown): void => {
    if (value === null) return;
    const indexed = indexedValue(field, value);
    values[field.number] = indexed;
    size += sizeOf(indexed);
    if (size > LIMITS.documentBytes) throw documentTooLarge();
  };
  /** Indexes the fields that lie within the value under `key`, and returns what to store of it. */
  const indexWithin = (key: string, given: unknown): unknown => {
    let holder: unknown;
    for (const field of schema.dotted) {
      if (!field.name.startsWith(key) || unindexed?.has(field.name)) continue;
      const [first, path] = firstStep(document, field.name) ?? [];
      if (first !== key || path === undefined) continue;
      holder ??= asStored(given, 1);
      const value = fieldValue(holder, path);
      if (value === undefined) continue;
      name = field.name;
      index(field, value);
      if (field.options.stored) record.push(field.number, tagged(NESTED, null));
      holder = withChanged(holder, path, (part) => (field.options.stored ? marked(field, part) : undefined));
    }
    name = key;
    return holder ?? given;
  };

  try {
    for (name of Object.keys(document)) {
      const value = document[name];
      if (name === "id" || value === undefined) continue;
      const field = unindexed?.has(name) ? undefined : schema.find(name);
      if (field) {
        if (field.options.stored) record.push(field.number, encoder.encode(marked(field, value), 1));
        index(field, value);
      } else {
        const stored = typeof value === "object" ? indexWithin(name, value) : value;
        record.push(encoder.key(name), encoder.encode(stored, 1));
      }
    }
  } catch (cause) {
    throw inField(id, name, cause);
  }
  return { id, values, size, record: encoder.checkPacked(pack(record)), pieces: encoder.pieces };
}

/** The value of a field, with its pre-tokenized items marked for the encoder. */
function marked(field: Field, value: unknown): unknown {
  if (typeof value !== "object" || !field.text) return value;
  const mark = (item: unknown): unknown => (isPreTokenized(item) ? new OwnTokens(item) : item);
  return Array.isArray(value) ? Array.from(value, mark) : mark(value);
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
