import { createHash } from "node:crypto";
import { describeValue } from "@limn/base";
import { type Fields, isFields } from "../readers/types.ts";
import { BadRecord } from "./column-reader.ts";
import { exportedSchema, idKey } from "./names.ts";
import type { RecordBatch } from "./pass.ts";

const DERIVED_ID_DIGITS = 16;

/** Finds or makes the ids of one file's records. Either all of them have an id, or none has. */
export class RecordIds {
  /** Whether the file has no id column, so that ids are made from the content. */
  readonly areDerived: boolean;
  readonly #wanted: string | undefined;
  readonly #isTable: boolean;
  readonly #repeats = new Map<string, number>();

  constructor({ records, columns }: RecordBatch, wanted: string | undefined) {
    this.#wanted = wanted;
    this.#isTable = columns !== undefined;
    // An empty cell is no key, so a table's header has the word. The head of an export has no id, but all after it do.
    const samples = columns
      ? [Object.fromEntries(columns.map((name) => [name, ""]))]
      : records.map(({ fields }) => fields);
    const hasId = (fields: Fields): boolean => (idKey(fields, wanted) ?? exportedSchema(fields)) !== undefined;
    this.areDerived = wanted === undefined && !samples.some(hasId);
  }

  /** Gives a record its `id`. */
  assign(fields: Fields): void {
    const key = idKey(fields, this.#wanted);
    if (this.areDerived) {
      if (key !== undefined) throw new BadRecord("this record has an id, and those before it have none.");
      fields.id = this.#derive(fields);
      return;
    }
    if (key === undefined) {
      const keys = Object.keys(fields).slice(0, 12).join(", ");
      throw new BadRecord(`the record has no ${this.#wanted ?? "id"}; it has ${keys || "nothing"}.`);
    }
    const id = this.#textOf(fields[key]);
    // A column that the user chose stays a field too, and the `id` that it displaces is not lost.
    if (key !== "id" && this.#wanted === undefined) delete fields[key];
    else if (key !== "id" && Object.hasOwn(fields, "id")) fields.original_id ??= fields.id;
    fields.id = id;
  }

  #textOf(value: unknown): string {
    if (typeof value === "number") return String(value);
    // MongoDB's exports have { "$oid": "..." }.
    if (isFields(value) && typeof value.$oid === "string") return value.$oid;
    if (typeof value !== "string" || value === "") {
      throw new BadRecord(`an id must be text or a number, and not ${describeValue(value)}.`);
    }
    if (this.#isTable && /^\d[.,]\d+E\+\d\d$/.test(value)) {
      throw new BadRecord(`a spreadsheet has rounded the id to ${value}. Save the column as text.`);
    }
    return value;
  }

  /** The same record gets the same id wherever it stands, in whatever order its keys are. Repeats are numbered. */
  #derive(fields: Fields): string {
    const content = JSON.stringify(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1)));
    const id = createHash("sha256")
      .update(content)
      .digest()
      .toString("hex", 0, DERIVED_ID_DIGITS / 2);
    const repeat = (this.#repeats.get(id) ?? 0) + 1;
    this.#repeats.set(id, repeat);
    return repeat === 1 ? id : `${id}-${repeat}`;
  }
}
