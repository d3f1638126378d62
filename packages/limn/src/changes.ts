import { languageCode } from "@limn/analysis";
import { CHECKED_LATER, checkOptions, FUNCTION, LimnError, NAMES, OBJECT, type Rules, SIGNAL } from "@limn/base";
import { type IndexSettings, type IndexWriter, type ReindexResult, reindex, type Segment } from "@limn/index";
import { type Collector, type QueryInput, runQuery } from "@limn/query";
import { IMPORT_RULES, QUERY_RULES, SEARCH_RULES } from "./option-rules.ts";
import { filtered, queryOf } from "./reading/fields.ts";
import { threadPlan } from "./threads.ts";
import type { DeleteWhereOptions, ReindexOptions } from "./types/limn-index.ts";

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
