import { languageCode } from "@limn/analysis";
import { CHECKED_LATER, checkOptions, FUNCTION, LimnError, NAMES, OBJECT, type Rules, SIGNAL } from "@limn/base";
import {
  type FieldChange,
  type IndexSettings,
  type IndexWriter,
  type ReindexProgress,
  type ReindexResult,
  reindex,
  type SchemaDefinition,
  type Segment,
} from "@limn/index";
import { type Collector, type QueryInput, runQuery } from "@limn/query";
import { IMPORT_RULES, QUERY_RULES, SEARCH_RULES } from "./option-rules.ts";
import { filtered, queryOf } from "./reading/fields.ts";
import { threadPlan } from "./threads.ts";
import type { QueryOptions, SearchOptions } from "./types/search.ts";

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
  /** Called from time to time while the documents are indexed again. */
  /** Called every few milliseconds with the number of documents done. */
  onProgress?(progress: ReindexProgress): void;
}

const DELETE_RULES: Rules<DeleteWhereOptions> = {
  ...QUERY_RULES,
  filter: SEARCH_RULES.filter,
  where: SEARCH_RULES.where,
};

const REINDEX_RULES: Rules<ReindexOptions> = {
  schema: CHECKED_LATER,
  fields: OBJECT,
  language: CHECKED_LATER,
  discard: NAMES,
  threads: IMPORT_RULES.threads,
  signal: SIGNAL,
  onProgress: FUNCTION,
};

export function deleteWhere(writer: IndexWriter, input: QueryInput, options: DeleteWhereOptions): number {
  checkOptions("deleteWhere", options, DELETE_RULES);
  // Forgiving a slip would read it as more words, and so delete more.
  const reading = { ...options, strict: options.strict ?? true };
  return writer.deleteFound((snapshot) => {
    const found = new Map<Segment, number[]>();
    let docs: number[] = [];
    const collector: Collector = {
      enter({ segment }): void {
        docs = [];
        found.set(segment, docs);
      },
      add(batch): void {
        for (let at = 0; at < batch.count; at++) docs.push(batch.docs[at]);
      },
    };
    runQuery(snapshot, filtered(snapshot, queryOf(snapshot, input, reading), reading), {
      size: 0,
      facets: [collector],
    });
    return found;
  });
}

export function reindexWith(
  writer: IndexWriter,
  folder: string,
  settings: IndexSettings,
  options: ReindexOptions,
): Promise<ReindexResult> {
  const { schema, fields, language, threads } = checkOptions("reindex", options, REINDEX_RULES);
  if (schema !== undefined && fields !== undefined) {
    throw new LimnError("INVALID_ARGUMENT", 'Give reindex either the whole "schema" or the "fields" that change.');
  }
  const request = { ...options, language: language === undefined ? undefined : languageCode("The language", language) };
  return reindex(writer, request, threadPlan(folder, settings, threads));
}
