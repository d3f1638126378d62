import type { Fault } from "../formats/extracted.ts";

export type Format = "jsonl" | "json" | "csv" | "tsv" | "text" | "markdown" | "html";

export type Fields = Record<string, unknown>;

/** Where a record starts. `item` counts from 1 in a JSON array, which may be all on one line. */
export interface Place {
  line?: number;
  item?: number;
}

/** A record, or the reason why what stands at its place is none. */
export type Entry = Place &
  ({ fields: Fields; problem?: undefined } | { fields?: undefined; problem: string; fault?: Fault });

/** Entries come in batches, so that a record costs no promise. */
export type EntryBatches = AsyncIterable<Entry[]>;

/** Decoded text in pieces of any size, with `\n` for every line end. */
export type Text = AsyncIterable<string>;

/** What the user has settled. The readers work out the rest from each file. */
export interface ReadOptions {
  /** How to read every file. Default: by its extension or content. */
  format?: Format;
  /** The encoding of files that have no byte-order mark. Default: detected. */
  encoding?: string;
  /** The character between the cells of a table. Default: detected. */
  delimiter?: string;
  /** The line that holds a table's header, from 1. Default: detected. */
  headerLine?: number;
  /** The names of the columns of a table that has no header. */
  columns?: string[];
  /** False reads the quotes in a table as ordinary text. */
  quotes?: boolean;
  /** Lets the rows of a table leave out their last cells. */
  ragged?: boolean;
  /** Makes one document of each file, where a table or JSON would give one for each record. */
  wholeFiles?: boolean;
  /** Keys that the user expects in records. */
  knownKeys?: readonly string[];
}

/** Tells the user of a choice that a reader made for them. */
export type Note = (message: string, place?: Place) => void;

/** A fault after which nothing more of the file can be read. */
export class BrokenFile extends Error {
  readonly place: Place;

  constructor(message: string, place: Place = {}) {
    super(message);
    this.place = place;
  }
}

/** Text in a code page that its content does not give away. */
export class UnclearEncoding extends BrokenFile {}

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
