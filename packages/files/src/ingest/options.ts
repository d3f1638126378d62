import type { CustomAnalyzers } from "@limn/analysis";
import type { FieldType, SchemaDefinition } from "@limn/index";
import type { Extractor } from "../formats/extracted.ts";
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

/** How far a job has come. The counts start again in each phase, except in the last. */
export interface FileProgress {
  /** Folders are scanned first. The command may then read its input to find its fields, and again to check it. */
  phase: "scanning" | "reading" | "checking" | "indexing" | "writing";
  /** The files that have been found, or are done. */
  files: number;
  /** The files that must be read. Unknown while scanning. */
  totalFiles: number | undefined;
  documents: number;
  bytes: number;
  /** Unknown while scanning, and for a pipe. */
  totalBytes: number | undefined;
}

/** How files that are not plain text are read. */
export interface ExtractionOptions {
  /**
   * Readers of your own, by extension, such as `{ ".rtf": read }`. They take the place of Limn's. A function runs on
   * the calling thread. Give the path or `file:` URL of a module that has it as its default export to run it in a thread.
   */
  extractors?: Readonly<Record<string, Extractor | URL | string>>;
  /** A file that passes one of these is reported and skipped. */
  limits?: {
    /** Milliseconds that reading one file, or one message of a mailbox, may take. Default: 60,000. */
    timeout?: number;
    /** The size of one file or message, and of the parts that are unpacked from it. Default: 256 MB. */
    unpackedBytes?: number;
  };
  /** Threads that read files, and as many that index them. Default: one for each core, at most 4. */
  threads?: number;
}

/** What `indexFiles` did. */
export interface IndexSummary {
  /** Documents that were put, and how many of them took the place of one with the same id. */
  indexed: number;
  replaced: number;
  removed: number;
  /** Documents in the index afterwards. */
  documents: number;
  skippedRecords: number;
  files: Record<"read" | "unchanged" | "binary" | "unreadable" | "empty", number>;
  /** Files that were indexed by their names alone, as scans are. */
  withoutText: number;
  /** Keys that have no field, and so are stored but not searchable. */
  unindexed: string[];
  schema: SchemaDefinition;
}

/** The options of `indexFiles`. Each stands for the flag of `limn index` that has its name. */
export interface IndexOptions extends WalkOptions, ExtractionOptions {
  /** How tables and JSON become documents. */
  records?: RecordOptions;
  /** The language of the index. Default, for a new one whose fields are inferred: detected. */
  language?: string;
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
  /** The `memoryBudget`, in bytes. */
  memory?: number;
  /** What the path `-` reads. Default: standard input. */
  stdin?: AsyncIterable<Uint8Array>;
  /** Stops the job, which then changes nothing. */
  signal?: AbortSignal;
  /** Hears of a choice that was made for the user, or of something that was left out. */
  onMessage?(kind: "note" | "warn", message: string): void;
  /** Hears of the fields that were inferred, and whether they make a new index. */
  onFields?(fields: SchemaDefinition, isNewIndex: boolean): void;
  /** Hears of the language that was detected. */
  onLanguage?(language: string): void;
  /** If given, the folders are watched after the first job, until `signal` aborts. It hears of that job and each later one. */
  onWatch?(summary: IndexSummary): void;
  /** Called often, as the input is read. */
  onProgress?(progress: FileProgress): void;
}
