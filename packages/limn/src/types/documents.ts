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

type TypeOf<Field> = Field extends { type: infer Type } ? Type : Field;

/** Any field may be an array, and any value or item may be null. */
type OneOrMany<Value> = Value | readonly (Value | null)[] | null;

/** Empty where the names are unknown, as when an index is opened without its schema. */
type Fields<Schema, Values> = {
  -readonly [Name in keyof Schema as string extends Name ? never : Name]?: OneOrMany<
    Values[TypeOf<Schema[Name]> & keyof Values]
  >;
};

/** What the types of an index follow from: its schema, or a document type of your own, which is known by its `id`. */
export type IndexShape = SchemaDefinition | { id: string };

/** `Own` for a document type, and `Derived` for a schema. */
export type ByShape<Shape, Own, Derived> = [Shape] extends [{ id: string }] ? Own : Derived;

/** The same members as a plain object type, which can stand for a record of unknown values, as an interface cannot. */
type Plain<Type> = { [Key in keyof Type]: Type[Key] };

/** The dotted paths to the values of a type. `Depth` ends the descent into one that contains itself. */
type Paths<Value, Depth extends unknown[] = []> = Depth["length"] extends 4
  ? never
  : Value extends Date | Uint8Array | PreTokenized
    ? never
    : Value extends readonly (infer Item)[]
      ? Paths<Exclude<Item, readonly unknown[]>, Depth>
      : Value extends object
        ? { [Key in keyof Value & string]: Key | `${Key}.${Paths<Value[Key], [...Depth, 0]>}` }[keyof Value & string]
        : never;

/** Any string, among which an editor offers the names of the fields. The `& {}` keeps `string` from absorbing them. */
export type FieldName<Shape> = (ByShape<Shape, Paths<Shape>, keyof Shape> & string) | (string & {});

/** Values by any name, among which an editor offers `Name`. */
export type ByField<Name extends string, Value> = Readonly<Record<string, Value>> & {
  readonly [Key in Name as string extends Key ? never : Key]?: Value;
};

/** The shape itself if it is a schema, and else any schema, with the paths of the document type on offer. */
export type SchemaFor<Shape> =
  (Shape & SchemaDefinition) | ByShape<Shape, ByField<Exclude<Paths<Shape> & string, "id">, FieldDefinition>, never>;

type InputFields<Shape> = Fields<Exclude<Shape, { id: string }>, InputValues> & (Record<string, unknown> | object);

/** What `put` takes. Fields outside the schema are stored and not indexed. */
export type DocumentInput<Shape extends IndexShape = SchemaDefinition> = { id: string } & ByShape<
  Shape,
  Shape,
  InputFields<Shape>
>;

/** What `update` takes: the values to change, by name or by path. `null` clears one, and `undefined` leaves it be. */
export type DocumentChanges<Shape extends IndexShape = SchemaDefinition> = ByShape<
  Shape,
  Partial<Shape> & { [Path in Paths<Shape> & `${string}.${string}`]?: unknown },
  InputFields<Shape>
>;

/** What `get` returns: the values as they were given, less those of fields that are not stored. */
export type StoredDocument<Shape extends IndexShape = SchemaDefinition> = { id: string } & ByShape<
  Shape,
  Plain<Shape>,
  Fields<Exclude<Shape, { id: string }>, StoredValues> & Record<string, unknown>
>;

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
