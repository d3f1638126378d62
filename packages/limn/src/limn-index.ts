import { checkOptions, invalidArgument, LimnError, SIGNAL } from "@limn/base";
import type { DocumentVectors, Snippet, TermStatistics } from "@limn/highlight";
import {
  backUp,
  type CheckReport,
  checkFolder,
  type ImportOptions,
  type ImportResult,
  IndexReader,
  type IndexSettings,
  type IndexStats,
  type IndexWriter,
  importDocuments,
  type ReindexResult,
  type SchemaDefinition,
  type Snapshot,
  statsOf,
} from "@limn/index";
import type { Explanation, Query, QueryInput, Suggestion } from "@limn/query";
import type { Access } from "./access.ts";
import { deleteWhere, reindexWith } from "./changes.ts";
import * as rules from "./option-rules.ts";
import { folderPath } from "./option-rules.ts";
import { queryOf } from "./reading/fields.ts";
import { find } from "./reading/find.ts";
import { highlightById, matchesById, statisticsOf } from "./reading/highlight.ts";
import { count, explain, readsDocuments, search, similar } from "./reading/search.ts";
import { suggestions } from "./reading/suggestions.ts";
import { termVector, termVectors, tokens } from "./reading/vectors.ts";
import { threadPlan } from "./threads.ts";
import type { DocumentChanges, DocumentInput, DocumentToken, StoredDocument, TermVector } from "./types/documents.ts";
import type { DeleteWhereOptions, Index, ReindexOptions } from "./types/limn-index.ts";
import type * as types from "./types/search.ts";

/** The methods that `Index` documents: each checks its arguments, and hands the work on. */
export class LimnIndex implements Index {
  readonly #folder: string;
  readonly #settings: IndexSettings;
  #access: Access | undefined;
  /** Those of `documents()` that are not done. */
  readonly #scans = new Set<IndexReader>();

  constructor(folder: string, settings: IndexSettings, access: Access) {
    this.#folder = folder;
    this.#settings = settings;
    this.#access = access;
  }

  get folder(): string {
    return this.#folder;
  }

  get schema(): SchemaDefinition {
    return this.#open.read(false, ({ schema }) => Object.fromEntries(structuredClone(schema.stored)));
  }

  get statistics(): TermStatistics {
    const current = <Result>(use: (statistics: TermStatistics) => Result): Result =>
      this.#open.read(false, (snapshot) => use(statisticsOf(snapshot)));
    return {
      get documentCount(): number {
        return current(({ documentCount }) => documentCount);
      },
      documentFrequency(field: string, term: string, unstemmed?: boolean): number {
        if (typeof term !== "string") throw invalidArgument("A term", "a string", term);
        return current((statistics) => statistics.documentFrequency(field, term, unstemmed));
      },
    };
  }

  put(document: DocumentInput): void {
    this.#writer.put(document);
  }

  update(id: string, changes: DocumentChanges): void {
    this.#writer.update(id, changes);
  }

  delete(id: string): boolean {
    return this.#writer.delete(id);
  }

  deleteWhere(query: QueryInput, options: DeleteWhereOptions = {}): number {
    return deleteWhere(this.#writer, query, options);
  }

  setMetadata(key: string, value: unknown): void {
    this.#writer.setMetadata(key, value);
  }

  commit(): void {
    this.#writer.commit();
  }

  rollback(): void {
    this.#writer.rollback();
  }

  async import(
    documents: Iterable<DocumentInput> | AsyncIterable<DocumentInput>,
    options: ImportOptions = {},
  ): Promise<ImportResult> {
    checkOptions("import", options, rules.IMPORT_RULES);
    const isIterable =
      typeof documents === "object" && documents && (Symbol.iterator in documents || Symbol.asyncIterator in documents);
    if (!isIterable) throw invalidArgument("The documents of an import", "an iterable or async iterable", documents);
    return importDocuments(this.#writer, documents, options, threadPlan(this.#folder, this.#settings, options.threads));
  }

  async reindex(options: ReindexOptions = {}): Promise<ReindexResult> {
    return reindexWith(this.#writer, this.#folder, this.#settings, options);
  }

  search(query: QueryInput, options: types.SearchOptions = {}): types.SearchResult {
    checkOptions("search", options, rules.SEARCH_RULES);
    return this.#open.read(readsDocuments(options), (snapshot) =>
      search(snapshot, queryOf(snapshot, query, options), options),
    );
  }

  find(text: string, options: types.FindOptions = {}): types.FindResult {
    checkOptions("find", options, rules.FIND_RULES);
    if (typeof text !== "string") throw invalidArgument("The text to find", "a string", text);
    return this.#open.read(readsDocuments(options), (snapshot) => find(snapshot, text, options));
  }

  count(query: QueryInput, options: types.SearchOptions = {}): number {
    checkOptions("count", options, rules.SEARCH_RULES);
    return this.#open.read(false, (snapshot) => count(snapshot, query, options));
  }

  get(id: string): StoredDocument | undefined {
    return this.#open.read(true, (snapshot) => {
      const address = snapshot.find(id);
      return address && snapshot.record(address).document();
    });
  }

  has(id: string): boolean {
    return this.#open.read(false, (snapshot) => snapshot.find(id) !== undefined);
  }

  getMetadata(key: string): unknown {
    return this.#open.read(true, (snapshot) => snapshot.metadata(key));
  }

  documents(): IterableIterator<StoredDocument> {
    void this.#open;
    const { reader, snapshot } = IndexReader.pinned(this.#folder, this.#settings);
    this.#scans.add(reader);
    const scan = this.#scan(reader, snapshot);
    // A generator that has not started would skip its `finally` if it were closed.
    scan.next();
    return scan as IterableIterator<StoredDocument>;
  }

  highlight(id: string, query: QueryInput, options: types.HighlightByIdOptions = {}): Record<string, Snippet[]> {
    return this.#open.read(true, (snapshot) => highlightById(snapshot, id, query, options));
  }

  matches(id: string, query: QueryInput, options: types.MatchesOptions = {}): types.Match[] {
    checkOptions("matches", options, rules.MATCHES_RULES);
    return this.#open.read(true, (snapshot) => matchesById(snapshot, id, query, options));
  }

  termVector(id: string, field: string): TermVector | null {
    return this.#open.read(false, (snapshot) => termVector(snapshot, id, field));
  }

  termVectors(id: string): DocumentVectors {
    return this.#open.read(false, (snapshot) => termVectors(snapshot, id));
  }

  tokens(id: string, field: string): DocumentToken[] {
    return this.#open.read(true, (snapshot) => tokens(snapshot, id, field));
  }

  explain(id: string, query: QueryInput, options: types.SearchOptions = {}): Explanation {
    checkOptions("explain", options, rules.SEARCH_RULES);
    return this.#open.read(false, (snapshot) => explain(snapshot, id, query, options));
  }

  suggest(text: string, options: types.SuggestOptions = {}): Suggestion[] {
    checkOptions("suggest", options, rules.SUGGEST_RULES);
    if (typeof text !== "string") throw invalidArgument("The text to complete", "a string", text);
    return this.#open.read(false, (snapshot) => suggestions(snapshot, text, options));
  }

  similar(id: string, options: types.SimilarOptions = {}): types.SearchResult {
    checkOptions("similar", options, rules.SIMILAR_RULES);
    return this.#open.read(true, (snapshot) => similar(snapshot, id, options));
  }

  parse(query: QueryInput, options: types.QueryOptions = {}): Query {
    checkOptions("parse", options, rules.QUERY_RULES);
    return this.#open.read(false, (snapshot) => queryOf(snapshot, query, options));
  }

  stats(): IndexStats {
    return this.#open.read(true, statsOf);
  }

  async check(): Promise<CheckReport> {
    void this.#open;
    return checkFolder(this.#folder, this.#settings);
  }

  async optimize(): Promise<void> {
    return this.#writer.optimize();
  }

  async backup(folder: string, options: { signal?: AbortSignal } = {}): Promise<void> {
    void this.#open;
    const { signal } = checkOptions("backup", options, { signal: SIGNAL });
    return backUp(this.#folder, folderPath(folder), this.#settings, signal);
  }

  close(): void {
    const access = this.#access;
    access?.refuseIfBusy("close");
    this.#access = undefined;
    for (const reader of this.#scans) reader.close();
    access?.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  *#scan(reader: IndexReader, snapshot: Snapshot): Generator<StoredDocument | undefined, void, void> {
    try {
      yield undefined;
      for (const address of snapshot.addresses()) {
        void this.#open;
        yield snapshot.record(address).document();
      }
    } finally {
      this.#scans.delete(reader);
      reader.close();
    }
  }

  get #open(): Access {
    if (this.#access) return this.#access;
    throw new LimnError("INDEX_CLOSED", `The index in ${this.#folder} is closed. Open it again.`);
  }

  get #writer(): IndexWriter {
    const { writer } = this.#open;
    if (writer) return writer;
    throw new LimnError(
      "READ_ONLY",
      `The index in ${this.#folder} is read-only. Open it without \`readonly\` to change it.`,
    );
  }
}
