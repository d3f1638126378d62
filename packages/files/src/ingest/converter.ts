import { describeValue, LIMITS } from "@limn/base";
import { type FieldType, fieldValue, type SchemaDefinition, setOwn, withChanged } from "@limn/index";
import type { Fields } from "../readers/types.ts";
import { plainForm } from "../values.ts";
import { ColumnReader } from "./column-reader.ts";
import { listSplitter, looseName, typeOf } from "./names.ts";
import type { RecordOptions } from "./options.ts";

interface Column {
  /** The name in the schema. */
  name: string;
  /** Whether a string needs no reading. */
  takesText: boolean;
  reader: ColumnReader;
  split: ((value: unknown) => unknown) | undefined;
  watch: ((value: unknown) => void) | undefined;
}

/** The fields of a schema, under every spelling of their names. */
export class FieldTable {
  /** Keys that were met and have no field. */
  readonly unindexed = new Set<string>();
  /** The names that may lead into nested objects. */
  readonly dotted: readonly string[];
  readonly #exact = new Map<string, FieldType>();
  readonly #loose = new Map<string, string>();

  constructor(schema: SchemaDefinition) {
    this.dotted = Object.keys(schema).filter((name) => name.includes("."));
    for (const [name, field] of Object.entries(schema).reverse()) {
      this.#exact.set(name, typeOf(field));
      this.#loose.set(looseName(name), name);
    }
  }

  find(key: string, isExact: boolean): { name: string; type: FieldType } | undefined {
    const holdsFields = this.dotted.some((path) => path.startsWith(`${key}.`));
    const name = isExact || holdsFields || this.#exact.has(key) ? key : (this.#loose.get(looseName(key)) ?? key);
    const type = this.#exact.get(name);
    const isUnindexed = type === undefined && !isExact && !holdsFields;
    if (isUnindexed && this.unindexed.size < LIMITS.fields) this.unindexed.add(key);
    return type && { name, type };
  }
}

/** Gives the records of one file the names and types of the schema, in place. */
export class Converter {
  /** Set for an export, whose keys mean just what they say. */
  isExact = false;
  readonly #table: FieldTable;
  readonly #options: RecordOptions;
  readonly #note: (message: string) => void;
  /** Null for a key that has no field. */
  readonly #columns = new Map<string, Column | null>([["id", null]]);

  constructor(table: FieldTable, options: RecordOptions, note: (message: string) => void) {
    this.#table = table;
    this.#options = options;
    this.#note = note;
  }

  /** Throws `BadRecord` or `Undecided`. After the latter it may be called again on the same record. */
  convert(fields: Fields): void {
    for (const key of Object.keys(fields)) {
      const column = this.#columnOf(key);
      if (column === null) continue;
      const { name } = column;
      if (name !== key && fieldValue(fields, name) !== undefined) continue;
      const value = readCell(column, fields[key]);
      if (name !== key) delete fields[key];
      else if (value === fields[key]) continue;
      setOwn(fields, name, value);
    }
    for (const path of this.#table.dotted) {
      if (Object.hasOwn(fields, path)) continue;
      const changed = withChanged(fields, path, (value) => readCell(this.#columnOf(path) as Column, value));
      if (changed !== fields) for (const key of Object.keys(changed)) setOwn(fields, key, changed[key]);
    }
  }

  /** A reader for another key of the column's type. It is new, so what it learns binds no column. */
  neighbourOf(column: ColumnReader, key: string): ColumnReader | undefined {
    const isAlike = key !== column.key && key !== "id" && this.#table.find(key, this.isExact)?.type === column.type;
    return isAlike ? new ColumnReader(key, column.type, this.#options, this.#note) : undefined;
  }

  #columnOf(key: string): Column | null {
    const known = this.#columns.get(key);
    if (known !== undefined) return known;
    const field = this.#table.find(key, this.isExact);
    const column = field && {
      name: field.name,
      takesText: field.type === "text" || field.type === "keyword",
      reader: new ColumnReader(key, field.type, this.#options, this.#note),
      split: listSplitter(key, this.#options),
      watch: field.type === "keyword" && !this.isExact ? watchKeywords(key, this.#note) : undefined,
    };
    if (column || this.#columns.size < LIMITS.fields) this.#columns.set(key, column ?? null);
    return column ?? null;
  }
}

function readCell({ split, takesText, reader, watch }: Column, cell: unknown): unknown {
  const given = split ? split(cell) : cell;
  const value = takesText && typeof given === "string" ? given : reader.read(given);
  watch?.(value);
  return value;
}

/** A column with more values than this holds no labels that someone typed. */
const MOST_KEYWORDS = 1000;

/** Returns a function to show a column's keywords to. It reports the first two that differ as `red` and `RED.` do. */
function watchKeywords(key: string, note: (message: string) => void): (value: unknown) => void {
  const seen = new Set<string>();
  const byPlainForm = new Map<string, string>();
  let isDone = false;
  return function watch(value: unknown): void {
    if (isDone) return;
    if (Array.isArray(value)) for (const item of value) if (typeof item === "string") watch(item);
    if (typeof value !== "string" || seen.has(value)) return;
    seen.add(value);
    const plain = plainForm(value).toLowerCase().replace(/\.$/, "");
    const other = byPlainForm.get(plain);
    byPlainForm.set(plain, value);
    isDone = other !== undefined || seen.size > MOST_KEYWORDS;
    if (other === undefined) return;
    note(`${key} has both ${describeValue(other)} and ${describeValue(value)}, which are different keywords.`);
  };
}
