import { corruption, LimnError } from "@limn/base";
import { CATALOG_FILE } from "../catalog/connection.ts";
import type { Field } from "../schema/field.ts";
import { itemsOf } from "../schema/field-values.ts";
import type { Schema } from "../schema/schema.ts";
import { fieldValue, pathsWithin, picked, setOwn } from "./paths.ts";
import {
  BIG_INTEGER,
  LONG_TEXT,
  NESTED,
  PIECE_LENGTH,
  TOKENIZED,
  UTF16,
  unpack,
  unpackedText,
} from "./stored-values.ts";

/** A stored string that is read a piece at a time. */
class LongText {
  readonly length: number;
  readonly #read: (piece: number) => string;
  readonly #pieces: (string | undefined)[] = [];

  constructor(length: number, read: (piece: number) => string) {
    this.length = length;
    this.#read = read;
  }

  /** Neither bound may be negative. */
  slice(start: number, end: number): string {
    const stop = Math.min(end, this.length);
    let text = "";
    for (let piece = Math.floor(start / PIECE_LENGTH); piece * PIECE_LENGTH < stop; piece++) {
      const offset = piece * PIECE_LENGTH;
      const content = this.#pieces[piece] ?? this.#read(piece);
      this.#pieces[piece] = content;
      text += content.slice(Math.max(0, start - offset), stop - offset);
    }
    return text;
  }
}

/** Whatever goes wrong in taking a record apart, its bytes are not those that were written. */
function decoded<Result>(decode: () => Result): Result {
  try {
    return decode();
  } catch (cause) {
    throw cause instanceof LimnError ? cause : corruption(CATALOG_FILE, "a stored document does not decode", { cause });
  }
}

function unpackEntries(bytes: Uint8Array): unknown[] {
  const entries: unknown = unpack(bytes);
  if (Array.isArray(entries) && typeof entries[0] === "string") return entries;
  throw corruption(CATALOG_FILE, "a stored document has no id");
}

const isNested = (value: unknown): boolean => value instanceof Map && value.has(NESTED);

export type PlainDocument = { id: string } & Record<string, unknown>;

/** One stored document. Its long strings are read on demand, so it is good only while its commit is being read. */
export class StoredRecord {
  readonly id: string;
  readonly #schema: Schema;
  readonly #entries: readonly unknown[];
  readonly #readPiece: (piece: number) => string;

  constructor(schema: Schema, bytes: Uint8Array, readPiece: (piece: number) => string) {
    this.#schema = schema;
    this.#entries = decoded(() => unpackEntries(bytes));
    this.id = this.#entries[0] as string;
    this.#readPiece = readPiece;
  }

  /** With `select`, only the fields that it names. */
  document(select?: readonly string[]): PlainDocument {
    return decoded(() => this.#assemble(select, false));
  }

  /** What would make this record again: the document with its own tokens, and the fields that were not indexed. */
  source(): { document: PlainDocument; unindexed: Set<string> } {
    const keys = this.#entries.filter((key, index) => index % 2 === 1 && typeof key !== "number");
    // A nested value is not indexed either, if its field came later than the document.
    const later = this.#schema.dotted.filter((field) => this.#entryOf(field) === undefined).map(({ name }) => name);
    return decoded(() => ({
      document: this.#assemble(undefined, true),
      unindexed: new Set([...keys.map(unpackedText), ...later]),
    }));
  }

  /** The value of a field as it was given to be indexed, or null. */
  input(field: Field): unknown {
    return decoded(() => this.#decode(this.#valueOf(field), true));
  }

  isArray(field: Field): boolean {
    return Array.isArray(this.#valueOf(field));
  }

  /** The items of a text or keyword field. */
  texts(field: Field): (string | LongText)[] {
    const value = this.#valueOf(field);
    if (typeof value === "string") return [value];
    return value === null ? [] : decoded(() => itemsOf(value).map((item) => this.#text(item)));
  }

  #valueOf(field: Field): unknown {
    const value = this.#entryOf(field) ?? null;
    if (!isNested(value)) return value;
    const entries = this.#entries;
    const outer = new Map<unknown, unknown>();
    for (let index = 1; index < entries.length; index += 2) outer.set(entries[index], entries[index + 1]);
    return fieldValue(outer, field.name) ?? null;
  }

  #entryOf({ number }: Field): unknown {
    const entries = this.#entries;
    for (let index = 1; index < entries.length; index += 2) if (entries[index] === number) return entries[index + 1];
    return undefined;
  }

  #assemble(select: readonly string[] | undefined, withTokens: boolean): PlainDocument {
    const entries = this.#entries;
    const document = (!select || select.includes("id") ? { id: this.id } : {}) as PlainDocument;
    for (let index = 1; index < entries.length; index += 2) {
      const key = entries[index];
      const name = typeof key === "number" ? this.#schema.names[key] : unpackedText(key);
      const whole = entries[index + 1];
      const value = !select || select.includes(name) ? whole : picked(whole, pathsWithin(select, name));
      if (value !== undefined && !isNested(value)) setOwn(document, name, this.#decode(value, withTokens));
    }
    return document;
  }

  #text(value: unknown): string | LongText {
    if (!(value instanceof Map)) return (value as string | null) ?? "";
    if (value.has(TOKENIZED)) return this.#text(value.get(TOKENIZED)[0]);
    if (value.has(UTF16)) return unpackedText(value);
    const [first, length]: number[] = value.get(LONG_TEXT);
    return new LongText(length, (piece) => decoded(() => this.#readPiece(first + piece)));
  }

  #decode(value: unknown, withTokens: boolean): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#decode(item, withTokens));
    if (!(value instanceof Map)) return value;
    if (value.has(BIG_INTEGER)) return BigInt(value.get(BIG_INTEGER));
    if (value.has(TOKENIZED) && withTokens) {
      const [text, tokens] = this.#decode(value.get(TOKENIZED), false) as unknown[];
      return { text, tokens };
    }
    if (value.has(UTF16) || value.has(LONG_TEXT) || value.has(TOKENIZED)) {
      const text = this.#text(value);
      return text.slice(0, text.length);
    }
    const object = {};
    for (const [key, item] of value) setOwn(object, unpackedText(key), this.#decode(item, withTokens));
    return object;
  }
}
