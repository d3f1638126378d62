import { pathToFileURL } from "node:url";
import type { CustomAnalyzers } from "@limn/analysis";
import { LimnError, startThread } from "@limn/base";
import type { ReindexResult, SchemaDefinition } from "@limn/index";
import { type PackedVectors, unpackVectors } from "../reading/vectors.ts";
import type { IndexShape, SchemaFor, StoredDocument } from "../types/documents.ts";
import type { Index, OpenOptions } from "../types/limn-index.ts";

import { Connection } from "./connection.ts";
import { sendImport } from "./import-sender.ts";
import { PLAIN_METHODS, type PlainMethod, SEARCH_METHODS, type SearchMethod } from "./protocol.ts";

/** The options of `openIndex`, as far as they can be sent to a thread. */
export interface AsyncOpenOptions<Schema extends SchemaDefinition = SchemaDefinition>
  extends Omit<OpenOptions<Schema>, "analyzers" | "directory"> {
  /**
   * Your own analyzers, by name. Functions cannot be sent to a thread: for analyzers that hold any, give the `file:`
   * URL or the path of a module whose default export is that object.
   */
  analyzers?: CustomAnalyzers | URL | string;
}

/** The `statistics` of an index that runs in a thread. */
export interface AsyncStatistics {
  readonly documentCount: Promise<number>;
  /** Promises the number of documents that have the term in the field. */
  documentFrequency(field: string, term: string, unstemmed?: boolean): Promise<number>;
}

type Promised<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** What a search in the worker takes beside its usual options. */
export interface Abortable {
  /** Rejects the call with `ABORTED` at once. If the call is still waiting for its turn, it never runs. */
  signal?: AbortSignal;
}

type WithSignal<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (subject: infer Subject, options?: infer Options) => infer Result
    ? (subject: Subject, options?: Options & Abortable) => Promise<Result>
    : never;
};

/** An open index that lives in its own thread. Calls start in the order in which they were made. */
export interface AsyncIndex<Shape extends IndexShape = SchemaDefinition>
  extends Promised<
      Omit<
        Index<Shape>,
        SearchMethod | "folder" | "schema" | "statistics" | "documents" | "close" | typeof Symbol.dispose
      >
    >,
    WithSignal<Pick<Index<Shape>, SearchMethod>> {
  /** The stored schema as of opening, or of the last `reindex` here, with every option spelled out. */
  readonly schema: SchemaDefinition;
  readonly statistics: AsyncStatistics;
  /** Every document of the current commit, in order. Later commits do not show in it. */
  documents(): AsyncIterableIterator<StoredDocument<Shape>>;
  /** Waits for the calls made so far, commits, and ends the thread. Closing twice is harmless. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

/** Creates or opens the index in `folder`, in a thread of its own. */
export async function openIndex<const Shape extends IndexShape = SchemaDefinition>(
  folder: string,
  options: AsyncOpenOptions<SchemaFor<Shape>> = {},
): Promise<AsyncIndex<Shape>> {
  if (Object(options).directory !== undefined) {
    throw new LimnError("INVALID_ARGUMENT", 'A "directory" cannot be sent to a thread. Use "limn-search" itself.');
  }
  const url = moduleUrl(options.analyzers);
  const sent = url === undefined ? options : { ...options, analyzers: undefined };
  const connection = new Connection(startThread("worker-thread", undefined));
  const opening = connection.call<SchemaDefinition>("openIndex", [folder, sent, url]);
  const schema = await opening.catch(async (error: unknown) => {
    await connection.endAfter(Promise.resolve());
    throw error;
  });
  return remoteIndex(connection, schema);
}

function moduleUrl(analyzers: AsyncOpenOptions["analyzers"]): string | undefined {
  if (analyzers instanceof URL) return analyzers.href;
  if (typeof analyzers !== "string") return undefined;
  return analyzers.startsWith("file:") ? analyzers : pathToFileURL(analyzers).href;
}

function remoteIndex<Shape extends IndexShape>(
  connection: Connection,
  openingSchema: SchemaDefinition,
): AsyncIndex<Shape> {
  let schema = openingSchema;
  const searchMethods = SEARCH_METHODS.map((name) => [
    name,
    (subject: unknown, options: unknown) => connection.search(name, subject, options),
  ]);
  const plainMethods = PLAIN_METHODS.map((name) => [name, (...args: unknown[]) => connection.call(name, args)]);
  let cursors = 0;
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    // Only the first caller is told of a failure.
    if (closing) return closing.catch(() => {});
    closing = connection.endAfter(connection.call("close"));
    return closing;
  };
  return {
    ...(Object.fromEntries([...plainMethods, ...searchMethods]) as Pick<AsyncIndex<Shape>, PlainMethod | SearchMethod>),
    get schema(): SchemaDefinition {
      return schema;
    },
    statistics: {
      get documentCount(): Promise<number> {
        return connection.call("documentCount");
      },
      documentFrequency: (...args) => connection.call("documentFrequency", args),
    },
    import: (documents, options) => sendImport(connection, documents, options),
    async reindex(options): Promise<ReindexResult> {
      const answer = await connection.job<[ReindexResult, SchemaDefinition]>("reindex", [], options, [
        "signal",
        "onProgress",
      ]);
      schema = answer[1];
      return answer[0];
    },
    backup: (folder, options) => connection.job("backup", [folder], options, ["signal"]),
    documents: () => readDocuments(connection, cursors++),
    termVectors: (id) => connection.call<PackedVectors>("termVectors", [id]).then(unpackVectors),
    close,
    [Symbol.asyncDispose]: close,
  };
}

function readDocuments<Shape extends IndexShape>(
  connection: Connection,
  cursor: number,
): AsyncIterableIterator<StoredDocument<Shape>> {
  const read = (): Promise<StoredDocument<Shape>[]> => connection.call("readCursor", [cursor]);
  // Asked for now, not at the first `next()`, so that the commit is that of this place in the order of calls.
  const firstPage = read();
  firstPage.catch(() => {});
  return (async function* (): AsyncGenerator<StoredDocument<Shape>> {
    try {
      for (let page = await firstPage; page.length > 0; page = await read()) yield* page;
    } finally {
      // This fails only when the index is closed, which has released the cursor.
      await connection.call("closeCursor", [cursor]).catch(() => {});
    }
  })();
}
