import type { Token } from "@limn/analysis";
import type { FieldDefinition, PreTokenized, SchemaDefinition } from "@limn/index";

interface InputValues {
  text: string | PreTokenized;
  keyword: string;
  number: number;
  /** A Date, ISO 8601 text (UTC unless it names a zone), or milliseconds since 1970. */
  date: Date | string | number;
  boolean: boolean;
}

interface StoredValues extends Omit<InputValues, "text"> {
  text: string;
}

type TypeOf<Field extends FieldDefinition> = Field extends { type: infer Type } ? Type : Field;

/** Any field may be an array, and any value or item may be null. */
type OneOrMany<Value> = Value | readonly (Value | null)[] | null;

/** Empty where the names are unknown, as when an index is opened without its schema. */
type Fields<Schema extends SchemaDefinition, Values> = {
  -readonly [Name in keyof Schema as string extends Name ? never : Name]?: OneOrMany<
    Values[TypeOf<Schema[Name]> & keyof Values]
  >;
};

/** What `put` takes. Fields outside the schema are stored and not indexed. */
export type DocumentInput<Schema extends SchemaDefinition = SchemaDefinition> = { id: string } & Fields<
  Schema,
  InputValues
> &
  (Record<string, unknown> | object);

/** What `update` takes: the values to change, by name or by path. `null` clears one, and `undefined` leaves it be. */
export type DocumentChanges<Schema extends SchemaDefinition = SchemaDefinition> = Fields<Schema, InputValues> &
  (Record<string, unknown> | object);

/** What `get` returns: the values as they were given, less those of fields that are not stored. */
export type StoredDocument<Schema extends SchemaDefinition = SchemaDefinition> = { id: string } & Fields<
  Schema,
  StoredValues
> &
  Record<string, unknown>;

/** A token of a stored document. */
export interface DocumentToken extends Token {
  /** In an array value, the item that the offsets point into. */
  item?: number;
}

/** One term of a field. Each list has an item for each occurrence, and is absent unless the field keeps it. */
export interface TermVectorEntry {
  term: string;
  /** How often the term occurs in the field. */
  freq: number;
  positions?: number[];
  /** In an array value, offsets run on through the items as if one character joined them. */
  starts?: number[];
  ends?: number[];
  payloads?: Uint8Array[];
}

/** The terms of one field of one document. */
export interface TermVector {
  field: string;
  /** In the order of their UTF-8 bytes. */
  terms: TermVectorEntry[];
}
