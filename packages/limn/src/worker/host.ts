import type { MessagePort } from "node:worker_threads";
import type { CustomAnalyzers } from "@limn/analysis";
import { LimnError, messageOf } from "@limn/base";
import type { ImportOptions, ImportResult, ReindexResult, SchemaDefinition } from "@limn/index";
import { openIndex } from "../open-index.ts";
import { type PackedVectors, packVectors } from "../reading/vectors.ts";
import type { StoredDocument } from "../types/documents.ts";
import type { Index, OpenOptions, ReindexOptions } from "../types/limn-index.ts";
import { receiveImport } from "./import-receiver.ts";
import { SLICE_MILLISECONDS } from "./protocol.ts";

const PAGE_DOCUMENTS = 256;

/** Holds the index in its thread, with the calls that need more than a copy of their arguments and result. */
export class Host {
  readonly index: Index;
  readonly #cursors = new Map<number, IterableIterator<StoredDocument>>();

  static async open(folder: string, options: OpenOptions, analyzersUrl: string | undefined): Promise<Host> {
    const analyzers = analyzersUrl === undefined ? options.analyzers : await loadAnalyzers(analyzersUrl);
    return new Host(openIndex(folder, { ...options, analyzers }));
  }

  constructor(index: Index) {
    this.index = index;
  }

  import(port: MessagePort, options: ImportOptions, skipErrors: boolean): Promise<ImportResult> {
    return receiveImport(this.index, port, options, skipErrors);
  }

  async reindex(options: ReindexOptions): Promise<[ReindexResult, SchemaDefinition]> {
    return [await this.index.reindex(options), this.index.schema];
  }

  termVectors(id: string): PackedVectors {
    const textFields = Object.entries(this.index.schema)
      .filter(([, field]) => (typeof field === "string" ? field : field.type) === "text")
      .map(([name]) => name);
    return packVectors(this.index.termVectors(id), textFields);
  }

  documentCount(): number {
    return this.index.statistics.documentCount;
  }

  documentFrequency(field: string, term: string, unstemmed?: boolean): number {
    return this.index.statistics.documentFrequency(field, term, unstemmed);
  }

  /** The next documents of a cursor, which the first call opens. None means the end. */
  readCursor(cursor: number): StoredDocument[] {
    const documents = this.#cursors.get(cursor) ?? this.index.documents();
    this.#cursors.set(cursor, documents);
    const page: StoredDocument[] = [];
    const deadline = performance.now() + SLICE_MILLISECONDS;
    do {
      const next = documents.next();
      if (next.done) break;
      page.push(next.value);
    } while (page.length < PAGE_DOCUMENTS && performance.now() < deadline);
    return page;
  }

  closeCursor(cursor: number): void {
    this.#cursors.get(cursor)?.return?.();
    this.#cursors.delete(cursor);
  }

  close(): void {
    for (const cursor of this.#cursors.keys()) this.closeCursor(cursor);
    this.index.close();
  }
}

async function loadAnalyzers(url: string): Promise<CustomAnalyzers> {
  const remedy = "Give a module whose default export is an object of analyzers by name.";
  const module: { default?: unknown } = await import(url).catch((cause: unknown) => {
    throw new LimnError("INVALID_ARGUMENT", `Cannot load ${url}: ${messageOf(cause)}. ${remedy}`, { cause });
  });
  if (typeof module.default !== "object" || module.default === null) {
    throw new LimnError("INVALID_ARGUMENT", `${url} exports no analyzers. ${remedy}`);
  }
  return module.default as CustomAnalyzers;
}
