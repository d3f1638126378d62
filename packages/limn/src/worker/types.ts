import type { CustomAnalyzers } from "@limn/analysis";
import type { SchemaDefinition } from "@limn/index";
import type { StoredDocument } from "../types/documents.ts";
import type { Index, OpenOptions } from "../types/limn-index.ts";

export interface AsyncOpenOptions<Schema extends SchemaDefinition = SchemaDefinition>
  extends Omit<OpenOptions<Schema>, "analyzers" | "directory"> {
  /**
   * Your own analyzers, by name. Functions cannot be sent to a thread: for analyzers that hold any, give the `file:`
   * URL or the path of a module whose default export is that object.
   */
  analyzers?: CustomAnalyzers | URL | string;
}

export interface AsyncStatistics {
  readonly documentCount: Promise<number>;
  documentFrequency(field: string, term: string, unstemmed?: boolean): Promise<number>;
}

type Promised<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** An open index that lives in its own thread. Calls start in the order in which they were made. */
export interface AsyncIndex<Schema extends SchemaDefinition = SchemaDefinition>
  extends Promised<Omit<Index<Schema>, "schema" | "statistics" | "documents" | "close" | typeof Symbol.dispose>> {
  /** The stored schema when the index was opened, with every option spelled out. */
  readonly schema: SchemaDefinition;
  readonly statistics: AsyncStatistics;
  /** Every document of the current commit, in order. Later commits do not show in it. */
  documents(): AsyncIterableIterator<StoredDocument<Schema>>;
  /** Waits for the calls made so far, commits, and ends the thread. Closing twice is harmless. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
