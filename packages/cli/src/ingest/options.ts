import type { CustomAnalyzers } from "@limn/analysis";
import type { FieldType, SchemaDefinition } from "@limn/index";
import type { ReadOptions } from "../files/types.ts";
import type { WalkOptions } from "../files/walk.ts";
import type { DateOrder } from "../values/dates.ts";
import type { DecimalMark } from "../values/numbers.ts";

/** The options that decide which documents a file gives. */
export interface RecordOptions extends ReadOptions {
  id?: string;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  /** Separators, by the name of each field whose text is a list. */
  split?: readonly (readonly [name: string, separator: string])[];
}

export interface IndexOptions extends WalkOptions {
  records: RecordOptions;
  schema?: SchemaDefinition;
  /** Types that take the place of inferred ones. */
  field?: readonly (readonly [name: string, type: FieldType])[];
  analyzer?: string;
  analyzers?: CustomAnalyzers;
  skipErrors?: boolean;
  force?: boolean;
  verbose?: boolean;
  threads?: number;
  /** In bytes. */
  memory?: number;
}
