import type { CustomAnalyzers } from "@limn/analysis";
import type { DocumentVectors, Snippet, TermStatistics } from "@limn/highlight";
import type { CheckReport, Directory, ImportOptions, ImportResult, IndexStats, SchemaDefinition } from "@limn/index";
import type { Explanation, Query, QueryInput, Suggestion } from "@limn/query";
import type { DocumentInput, DocumentToken, StoredDocument, TermVector } from "./documents.ts";
import type {
  HighlightByIdOptions,
  Match,
  MatchesOptions,
  QueryOptions,
  SearchOptions,
  SearchResult,
  SimilarOptions,
  SuggestOptions,
} from "./search.ts";

export interface MaintenanceOptions {
  /** Your own analyzers, by the names that the schema uses. */
  analyzers?: CustomAnalyzers;
  /** Bytes for documents that are not yet in a segment, over all threads. Default 128 MB. */
  memoryBudget?: number;
  /** Bytes for cached parts of segment files and stored documents. Default 24 MB. */
  cacheBudget?: number;
  /** Milliseconds to wait for another writer to close. Default 0. */
  lockTimeout?: number;
  /** Stands in for the file system under the segments, as in tests of failure. Imports then use no threads. */
  directory?: Directory;
}

export interface OpenOptions<Schema extends SchemaDefinition = SchemaDefinition> extends MaintenanceOptions {
  /** Needed to create an index. On an existing one, new fields are added and a changed field is refused. */
  schema?: Schema;
  /**
   * The language of each text field that names no analyzer or language of its own: an ISO 639-1 code such as `en`, or
   * `any` for every script without stemming. It is stored with a new index, and `find` is at its best with one.
   */
  language?: string;
  /** Take no lock and change nothing. Each call sees the newest commit. */
  readonly?: boolean;
}

/** An open index. Reads see the last commit. */
export interface Index<Schema extends SchemaDefinition = SchemaDefinition> {
  /** The stored schema, with every option spelled out. */
  readonly schema: SchemaDefinition;

  /** Adds a document, or replaces the one with its id. */
  put(document: DocumentInput<Schema>): void;
  /** Returns whether there was such a document. */
  delete(id: string): boolean;
  /** Keeps a JSON value of your own with the next commit, such as how far a sync has come. `undefined` removes it. */
  setMetadata(key: string, value: unknown): void;
  /** Makes all changes durable and visible. */
  commit(): void;
  /** Drops all changes since the last commit. */
  rollback(): void;
  /**
   * Puts many documents and commits, earlier changes included; on failure it rolls all of them back.
   * While it runs, reads, `delete` and `setMetadata` work, and other writes are refused. `delete` then spares
   * the documents of the import itself.
   */
  import(
    documents: Iterable<DocumentInput<Schema>> | AsyncIterable<DocumentInput<Schema>>,
    options?: ImportOptions,
  ): Promise<ImportResult>;

  search(query: QueryInput, options?: SearchOptions): SearchResult<Schema>;
  /** Exact. It takes the options of a search, and ignores those that only shape the hits. */
  count(query: QueryInput, options?: SearchOptions): number;
  /** The document as of the last commit. */
  get(id: string): StoredDocument<Schema> | undefined;
  has(id: string): boolean;
  getMetadata(key: string): unknown;
  /** Every document of the current commit, in order. Later commits do not show in it. */
  documents(): IterableIterator<StoredDocument<Schema>>;
  highlight(id: string, query: QueryInput, options?: HighlightByIdOptions): Record<string, Snippet[]>;
  /** What made the document match, in text order; empty if it does not match. */
  matches(id: string, query: QueryInput, options?: MatchesOptions): Match[];
  /** Null if the document has no term in the field. */
  termVector(id: string, field: string): TermVector | null;
  /** All of a document's vectors, for `TokenSources`. */
  termVectors(id: string): DocumentVectors;
  /** The field's tokens, rebuilt from its vector or, where that lacks positions or offsets, from its stored text. */
  tokens(id: string, field: string): DocumentToken[];
  /** The score that a search with these options gives the document, as a tree of sums. */
  explain(id: string, query: QueryInput, options?: SearchOptions): Explanation;
  /** Completes the last word, or corrects words that no document has. */
  suggest(text: string, options?: SuggestOptions): Suggestion[];
  /** Searches for the most telling terms of a document, leaving the document itself out. */
  similar(id: string, options?: SimilarOptions): SearchResult<Schema>;
  /** The query as a search would run it, for inspection and for the token-stream highlighter. */
  parse(query: QueryInput, options?: QueryOptions): Query;
  /** Document frequencies, for the IDF weights of the token-stream highlighter. */
  readonly statistics: TermStatistics;

  stats(): IndexStats;
  /** Verifies every checksum, and that all parts of the index agree. */
  check(): Promise<CheckReport>;
  /** Commits, then merges all segments into one and gives back the space of deleted documents. */
  optimize(): Promise<void>;
  /** Copies the last commit into an empty or new folder, while writes and searches go on. */
  backup(folder: string, options?: { signal?: AbortSignal }): Promise<void>;
  /** Commits, and releases the index. Closing twice is harmless. */
  close(): void;
  [Symbol.dispose](): void;
}
