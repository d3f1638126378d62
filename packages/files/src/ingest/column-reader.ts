import { describeValue } from "@limn/base";
import type { FieldType } from "@limn/index";
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  meansMissing,
  plainForm,
  type Readings,
  readBoolean,
  readDate,
  readDateDigits,
  readNumber,
} from "../values.ts";
import type { RecordOptions } from "./options.ts";

/** A record that cannot become a document. */
export class BadRecord extends Error {}

/** A value that reads two ways, in a column that has not yet shown which way is its own. */
export class Undecided extends Error {
  readonly column: ColumnReader;
  readonly text: string;

  constructor(column: ColumnReader, text: string) {
    super();
    this.column = column;
    this.text = text;
  }
}

interface Spelling {
  conventions: readonly [string, string];
  read(text: string): Readings<string, string | number>;
  /** How each convention is put in a message, and the flag that sets it. */
  names: Readonly<Record<string, string>>;
  flag: string;
}

const SPELLINGS: Partial<Record<FieldType, Spelling>> = {
  date: {
    conventions: DATE_ORDERS,
    read: readDate,
    names: { dmy: "the day first", mdy: "the month first" },
    flag: "--date-order",
  },
  number: {
    conventions: DECIMAL_MARKS,
    read: readNumber,
    names: { point: "a decimal point", comma: "a decimal comma" },
    flag: "--decimal",
  },
};

/** Gives the values under one key of one file the type of their field. A column keeps to one convention. */
export class ColumnReader {
  readonly key: string;
  readonly type: FieldType;
  readonly #spelling: Spelling | undefined;
  readonly #note: (message: string) => void;
  #convention: string | undefined;
  #hasNoted = false;

  constructor(key: string, type: FieldType, options: RecordOptions, note: (message: string) => void) {
    this.key = key;
    this.type = type;
    this.#spelling = SPELLINGS[type];
    this.#convention = type === "date" ? options.dateOrder : options.decimal;
    this.#note = note;
  }

  /** Null for no value. What it has no way to convert is passed on, for the index to refuse. */
  read(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => (Array.isArray(item) ? item : this.read(item)));
    if (typeof value === "object") return value;
    if (this.type === "text" || this.type === "keyword") return String(value);
    if (typeof value !== "string") {
      return this.type === "boolean" && (value === 0 || value === 1) ? value === 1 : value;
    }
    const text = plainForm(value);
    const read = this.#spelling ? this.#readSpelled(text, this.#spelling) : readBoolean(text);
    if (read !== undefined) return read;
    if (meansMissing(text)) return null;
    throw new BadRecord(`${this.key} is a ${this.type} field, and ${describeValue(value)} is no ${this.type}.`);
  }

  /** Takes its convention from a value that only one fits. Returns whether the convention is known. */
  learn(value: unknown): boolean {
    if (Array.isArray(value)) return value.some((item) => this.learn(item));
    if (typeof value === "string" && this.#spelling) this.#learn(this.#spelling.read(plainForm(value)));
    return this.#convention !== undefined;
  }

  /** For a column that gave no sign: takes the convention of its file's other columns, if those that show one agree. */
  follow(text: string, neighbours: readonly ColumnReader[]): boolean {
    const [first, ...rest] = neighbours.filter((other) => other.#convention !== undefined);
    if (!first || rest.some((other) => other.#convention !== first.#convention)) return false;
    const { names, flag } = this.#spelling as Spelling;
    this.#convention = first.#convention as string;
    const reading = `${describeValue(text)} in ${this.key} was read with ${names[this.#convention]}`;
    // `1.234` beside `0.5` surprises nobody.
    if (this.#convention !== "point" || text.includes(","))
      this.#note(`${reading}, as in ${first.key}. ${flag} sets it.`);
    return true;
  }

  /** For a file that gave no sign: follows custom where there is one, and else returns what to ask the user. */
  settle(text: string, delimiter: string | undefined): string | undefined {
    if (this.#convention !== undefined) return undefined;
    const { conventions, read, names, flag } = this.#spelling as Spelling;
    const readings = read(text);
    if (this.type === "date") this.#convention = /^\d+\./.test(text) ? "dmy" : undefined;
    // Semicolons are what spreadsheets save where the comma is decimal, and commas where it is not.
    else if (delimiter === "," || (delimiter !== ";" && !text.includes(","))) this.#convention = "point";
    if (this.#convention === undefined) {
      const choices = conventions.map((convention) => `${readings[convention]} with ${names[convention]}`);
      const flags = conventions.map((convention) => `${flag} ${convention}`);
      return `${describeValue(text)} in ${this.key} is ${choices.join(" and ")}. Give ${flags.join(" or ")}.`;
    }
    if (this.type === "number" && text.includes(",")) {
      this.#note(
        `${describeValue(text)} was read as ${readings.point}. If its comma is decimal, give --decimal comma.`,
      );
    }
    return undefined;
  }

  #learn(readings: Readings<string, unknown>): void {
    const fitting = (this.#spelling as Spelling).conventions.filter((convention) => readings[convention] !== undefined);
    if (fitting.length === 1) this.#convention ??= fitting[0];
  }

  #readSpelled(text: string, { conventions, read, names }: Spelling): string | number | undefined {
    const readings = read(text);
    const [first, second] = [readings[conventions[0]], readings[conventions[1]]];
    if (first === second) return first ?? (this.type === "date" ? this.#readDateDigits(text) : undefined);
    this.#learn(readings);
    if (this.#convention === undefined) throw new Undecided(this, text);
    const value = readings[this.#convention];
    if (value !== undefined) return value;
    const convention = names[this.#convention];
    throw new BadRecord(`${this.key} is written with ${convention}, and so ${describeValue(text)} is no ${this.type}.`);
  }

  #readDateDigits(text: string): string | undefined {
    const date = readDateDigits(text);
    if (date === undefined || this.#hasNoted) return date;
    this.#hasNoted = true;
    this.#note(`${text} in ${this.key} was read as the date ${date}.`);
    return date;
  }
}
