import type { CustomAnalyzers } from "@limn/analysis";
import type { ErrorCode } from "@limn/base";
import type { IndexedValues } from "../documents/prepare.ts";
import type { StoredSchema } from "../schema/schema.ts";
import type { WrittenSegment } from "../segment/segment-info.ts";

export interface ThreadSetup {
  readonly folder: string;
  readonly tag: string;
  /** The writer's counter of segments. */
  readonly counter: Int32Array;
  readonly schema: StoredSchema;
  readonly analyzers: CustomAnalyzers | undefined;
  readonly memoryBudget: number;
}

export interface Batch {
  readonly ids: string[];
  readonly values: IndexedValues[];
  size: number;
  /** The thread then flushes, and its next batch starts another run. */
  endsRun: boolean;
}

export interface BuiltSegment {
  readonly written: WrittenSegment;
  readonly deleted: readonly number[];
}

/** A thread answers each batch with one of these. */
export type Reply =
  | { readonly size: number; readonly endsRun: boolean; readonly segments: readonly BuiltSegment[] }
  | { readonly code: ErrorCode; readonly message: string };
