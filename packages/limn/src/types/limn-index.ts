import type { CustomAnalyzers } from "@limn/analysis";
import type { DocumentVectors, Snippet, TermStatistics } from "@limn/highlight";
import type {
  CheckReport,
  Directory,
  FieldChange,
  ImportOptions,
  ImportResult,
  IndexStats,
  ReindexProgress,
  ReindexResult,
  SchemaDefinition,
} from "@limn/index";
import type { Explanation, Query, QueryInput, Suggestion } from "@limn/query";
import type {
  DocumentChanges,
  DocumentInput,
  DocumentToken,
  FieldName,
  IndexShape,
  StoredDocument,
  TermVector,
} from "./documents.ts";
import type {
  FindOptions,
  FindResult,
  HighlightByIdOptions,
  Match,
  MatchesOptions,
  QueryOptions,
  SearchOptions,
  SearchResult,
  SimilarOptions,
  SuggestOptions,
} from "./search.ts";

/** The options that opening, checking, repairing and merging share. */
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

/** The options of `openIndex`. */
export interface OpenOptions<Schema extends SchemaDefinition = SchemaDefinition> extends MaintenanceOptions {
  /**
   * Needed to create an index. On an existing one, new fields are added, and a new `boost`, `k1` or `b` takes effect.
   * Any other change to a field is refused, and needs `reindex`.
   */
  schema?: Schema;
  /**
   * The language of each text field that names no analyzer or language of its own: an ISO 639-1 code such as `en`, or
   * `any` for every script without stemming. It is stored with a new index, and `find` is at its best with one.
   */
  language?: string;
  /** Groups of words or phrases that `find` takes for one another. They are not stored, so each opening gives its own. */
  synonyms?: readonly (readonly string[])[];
  /** Take no lock and change nothing. Each call sees the newest commit. */
  readonly?: boolean;
}

/** The options of a search that decide what matches. Here `strict` is true unless you turn it off. */
export interface DeleteWhereOptions<Name extends string = string>
  extends QueryOptions<Name>,
    Pick<SearchOptions<Name>, "filter" | "where"> {}

/** The options of `reindex`. With none, the documents are indexed again under the schema as it is. */
export interface ReindexOptions {
  /** The whole new schema. A field that it leaves out stays stored, and is no longer indexed. Default: as it is. */
  schema?: SchemaDefinition;
  /** In place of `schema`, the fields to change or add, as in `{ title: { boost: 3 } }`. `null` removes one. */
  fields?: Readonly<Record<string, FieldChange | null>>;
  /** The new language of the index, which serves each text field that names no analyzer or language of its own. */
  language?: string;
  /** Fields that are not stored, and whose values you are willing to lose. */
  discard?: readonly string[];
  /** Worker threads; 0 indexes on the calling thread. Default: one for each core, at most 4. */
  threads?: number;
  /** Stops the work, and leaves the index as it was. */
  signal?: AbortSignal;
  /** Called every few milliseconds with the number of documents done. */
  onProgress?(progress: ReindexProgress): void;
}

/** An open index. Reads see the last commit. */
export interface Index<Shape extends IndexShape = SchemaDefinition> {
  /** The absolute path of the index's folder. */
  readonly folder: string;
  /** The stored schema, with every option spelled out. */
  readonly schema: SchemaDefinition;

  /**
   * Adds a document, or replaces the one with its id. Reads see it after the next `commit`. A document that is refused
   * changes nothing.
   *
   * @example
   * index.put({ id: "b", title: "Dogs", body: "The lazy dog", year: 1999 });
   * index.commit();
   */
  put(document: DocumentInput<Shape>): void;
  /**
   * Changes some values of a document, and keeps the others. It sees writes that are not yet committed, and throws
   * `UNKNOWN_ID` if there is no such document. If the document has text that is not stored, the changes must give it.
   *
   * @example
   * index.update("a", { year: 2002 });
   * index.commit();
   * console.log(index.get("a").title, index.get("a").year); // → Foxes 2002
   */
  update(id: string, changes: DocumentChanges<Shape>): void;
  /** Deletes a document as of the next `commit`, and returns whether there was one with this id. */
  delete(id: string): boolean;
  /**
   * Deletes every match as of the next `commit`, and returns how many there were. It sees documents that are not yet
   * committed. A string is read strictly, so that a slip in it throws and deletes nothing.
   *
   * @example
   * console.log(index.deleteWhere("year:<2010")); // → 1
   * index.commit();
   */
  deleteWhere(query: QueryInput, options?: DeleteWhereOptions<FieldName<Shape>>): number;
  /** Keeps a JSON value of your own with the next commit, such as how far a sync has come. `undefined` removes it. */
  setMetadata(key: string, value: unknown): void;
  /** Makes all changes durable and visible, in one step. After a crash, the index has all of them or none. */
  commit(): void;
  /** Drops all changes since the last commit. */
  rollback(): void;
  /**
   * Puts many documents, on several threads, and commits. Earlier changes are committed too, or rolled back if the
   * import fails. While it runs, you can read, `delete` and `setMetadata`, but other writes are refused, and `delete`
   * does not reach the documents of the import itself.
   *
   * @example
   * const { documents } = await index.import([{ id: "b", title: "Dogs" }, { id: "c", title: "Cats" }]);
   * console.log(documents); // → 2
   */
  import(
    documents: Iterable<DocumentInput<Shape>> | AsyncIterable<DocumentInput<Shape>>,
    options?: ImportOptions,
  ): Promise<ImportResult>;
  /**
   * Commits, and then indexes the stored documents again under a new schema or language. The result lands as one
   * commit. Until then, reads see the old index and writes are refused, and a failure or a crash leaves it whole.
   *
   * @example
   * await index.reindex({ language: "en" });
   * console.log(index.find("title:fox").total); // → 1
   */
  reindex(options?: ReindexOptions): Promise<ReindexResult>;

  /**
   * Returns the best hits for whatever a person typed. The last word may be unfinished, and words may be mistyped, run
   * together or split. The only syntax is `"exact words"`, `-word` and `field:value`, and no text makes it throw.
   *
   * @example
   * const { hits, corrected } = index.find("qiuck brown fo", { highlight: true });
   * console.log(hits[0].id, corrected); // → a quick brown fo
   */
  find(text: string, options?: FindOptions<FieldName<Shape>>): FindResult<Shape>;
  /**
   * Returns the best hits for a query, ranked by BM25 as in Lucene. The query is a string in Lucene's syntax, or a
   * plain object. Bad syntax is read as text unless you ask for `strict`.
   *
   * @example
   * const { hits, total } = index.search('"brown fox" -dog', { filter: "year:>2000", highlight: true });
   * console.log(total, hits[0].id, hits[0].doc.title); // → 1 a Foxes
   */
  search(query: QueryInput, options?: SearchOptions<FieldName<Shape>>): SearchResult<Shape>;
  /**
   * Returns the exact number of matches. It takes the options of a search, and ignores those that only shape the hits.
   *
   * @example
   * console.log(index.count("fox", { filter: "year:2001" })); // → 1
   */
  count(query: QueryInput, options?: SearchOptions<FieldName<Shape>>): number;
  /** Returns the document as of the last commit, or undefined if there is none with this id. */
  get(id: string): StoredDocument<Shape> | undefined;
  /** Returns whether the last commit has a document with this id, without reading the document. */
  has(id: string): boolean;
  /** Returns the value that `setMetadata` kept under the key as of the last commit, or undefined. */
  getMetadata(key: string): unknown;
  /** Every document of the current commit, in order. Later commits do not show in it. */
  documents(): IterableIterator<StoredDocument<Shape>>;
  /**
   * Returns the snippets of one document by field, without a search.
   *
   * @example
   * const { body } = index.highlight("a", "fox");
   * console.log(body[0].marked); // → The quick brown <mark>fox</mark>
   */
  highlight(id: string, query: QueryInput, options?: HighlightByIdOptions<FieldName<Shape>>): Record<string, Snippet[]>;
  /**
   * Returns the places that made the document match, in text order. The list is empty if it does not match.
   *
   * @example
   * const [{ field, start, end }] = index.matches("a", "quick");
   * console.log(field, start, end); // → body 4 9
   */
  matches(id: string, query: QueryInput, options?: MatchesOptions<FieldName<Shape>>): Match[];
  /** Returns the terms of one field of a document, with their places, or null if it has no term there. */
  termVector(id: string, field: FieldName<Shape>): TermVector | null;
  /** All of a document's vectors, for `TokenSources`. */
  termVectors(id: string): DocumentVectors;
  /** The field's tokens, rebuilt from its vector or, where that lacks positions or offsets, from its stored text. */
  tokens(id: string, field: FieldName<Shape>): DocumentToken[];
  /** The score that a search with these options gives the document, as a tree of sums. */
  explain(id: string, query: QueryInput, options?: SearchOptions<FieldName<Shape>>): Explanation;
  /**
   * Completes the last word, or corrects words that no document has.
   *
   * @example
   * console.log(index.suggest("qui")[0].text); // → quick
   */
  suggest(text: string, options?: SuggestOptions<FieldName<Shape>>): Suggestion[];
  /** Searches for the most telling terms of a document, leaving the document itself out. */
  similar(id: string, options?: SimilarOptions<FieldName<Shape>>): SearchResult<Shape>;
  /** The query as a search would run it, for inspection and for the token-stream highlighter. */
  parse(query: QueryInput, options?: QueryOptions<FieldName<Shape>>): Query;
  /** Document frequencies, for the IDF weights of the token-stream highlighter. */
  readonly statistics: TermStatistics;

  /** Returns the numbers of documents and segments, and the size of each part on disk. */
  stats(): IndexStats;
  /** Verifies every checksum, and that all parts of the index agree. */
  check(): Promise<CheckReport>;
  /** Commits, then merges all segments into one and gives back the space of deleted documents. */
  optimize(): Promise<void>;
  /** Copies the last commit into an empty or new folder, while writes and searches go on. */
  backup(folder: string, options?: { signal?: AbortSignal }): Promise<void>;
  /** Commits, and releases the index. Closing twice is harmless. */
  close(): void;
  /** Calls `close`, for `using`. */
  [Symbol.dispose](): void;
}
