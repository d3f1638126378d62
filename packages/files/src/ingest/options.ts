import type { Readable } from "node:stream";
import type { CustomAnalyzers } from "@limn/analysis";
import type { FieldType, SchemaDefinition } from "@limn/index";
import type { ReadOptions } from "../readers/types.ts";
import type { DateOrder, DecimalMark } from "../values.ts";
import type { WalkOptions } from "../walk.ts";

/** The options that decide which documents a file gives. */
export interface RecordOptions extends ReadOptions {
  /** The column or key that holds each record's id. Default: `id` or `_id`, or else a hash of the record. */
  id?: string;
  /** Whether the day or the month comes first in a date such as `01/02/2024`. Default: detected. */
  dateOrder?: DateOrder;
  /** Whether a point or a comma starts the fraction of a number. Default: detected. */
  decimal?: DecimalMark;
  /** Separators, by the name of each field whose text is a list. */
  split?: readonly (readonly [name: string, separator: string])[];
}

/** How far one pass over the input has come. */
export interface FileProgress {
  /** Input is read once to find its fields, perhaps once to check it, and once to index it. */
  phase: "reading" | "checking" | "indexing" | "writing";
  documents: number;
  bytes: number;
  /** Unknown for a pipe. */
  totalBytes: number | undefined;
}

/** The options of `indexFiles`. Each stands for the flag of `limn index` that has its name. */
export interface IndexOptions extends WalkOptions {
  /** How tables and JSON become documents. */
  records: RecordOptions;
  /** The fields of the index. Default: those that the input shows. */
  schema?: SchemaDefinition;
  /** Types that take the place of inferred ones. */
  field?: readonly (readonly [name: string, type: FieldType])[];
  /** The analyzer of the text fields that are inferred. */
  analyzer?: string;
  /** Your own analyzers, by name. */
  analyzers?: CustomAnalyzers;
  /** Leave out bad records, instead of failing. */
  skipErrors?: boolean;
  /** Read unchanged files again. */
  force?: boolean;
  /** Report every skipped file, and every note. */
  verbose?: boolean;
  /** As in `import`. */
  threads?: number;
  /** The `memoryBudget`, in bytes. */
  memory?: number;
  /** What the path `-` reads. Default: standard input. */
  stdin?: Readable;
  /** Stops the job, which then changes nothing. */
  signal?: AbortSignal;
  /** Hears of a choice that was made for the user, or of something that was left out. */
  onMessage?(kind: "note" | "warn", message: string): void;
  /** Hears of the fields that were inferred, and whether they make a new index. */
  onFields?(fields: SchemaDefinition, isNewIndex: boolean): void;
  /** Called often, as the input is read. */
  onProgress?(progress: FileProgress): void;
}
