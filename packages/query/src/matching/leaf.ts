import type { Detail, FieldReader } from "./field-reader.ts";
import type { Label, Marks } from "./marks.ts";
import type { TermOccurrences } from "./words.ts";

/** A query for words of one field, made ready to be sought in that field or in any other. */
export interface Leaf {
  readonly field: string;
  readonly detail: Detail;
  /** Whether the field matches. If it does, and `marks` is given, the words that took part are added to it. */
  match(reader: FieldReader, label: Label, marks: Marks | undefined): boolean;
  /** The terms that could take part, wherever they stand. */
  words(reader: FieldReader): TermOccurrences[];
}
