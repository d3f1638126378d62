import { checkOptions, invalidArgument, isObject, LimnError, NAMES } from "@limn/base";
import {
  locateMatches,
  type Snippet,
  SnippetHighlighter,
  type SnippetOptions,
  type TermStatistics,
} from "@limn/highlight";
import type { Field, Snapshot } from "@limn/index";
import { compileMatcher, type FuzzyQuery, fuzzyTerms, type Query, type QueryInput } from "@limn/query";
import { QUERY_RULES, SUPPLIED_TEXT } from "../option-rules.ts";
import type { HighlightByIdOptions, Match, MatchesOptions, SuppliedText } from "../types/search.ts";
import { namesOf, queryOf } from "./fields.ts";
import { IndexedDocument } from "./indexed-document.ts";

export function statisticsOf(snapshot: Snapshot): TermStatistics {
  return {
    documentCount: snapshot.segments.reduce((sum, { segment }) => sum + segment.docCount, 0),
    documentFrequency(name: string, term: string, unstemmed?: boolean): number {
      const field = snapshot.schema.find(name);
      return field ? snapshot.docFreq(unstemmed ? field.wordsNumber : field.number, term) : 0;
    },
  };
}

export function snippetHighlighter(
  snapshot: Snapshot,
  query: Query,
  options: SnippetOptions,
  supplied: SuppliedText | undefined,
): SnippetHighlighter {
  const { schema } = snapshot;
  const hasText = ({ name, options }: Field): boolean => options.stored || Object.hasOwn(supplied ?? {}, name);
  return new SnippetHighlighter(query, options, {
    fields: namesOf(schema, (field) => field.hasTerms),
    defaultFields: namesOf(schema, (field) => field.hasTerms && hasText(field)),
    otherFields: namesOf(schema, (field) => !field.hasTerms),
    statistics: statisticsOf(snapshot),
    expandFuzzy: (fuzzy) => fuzzyTerms(snapshot, fuzzy),
  });
}

export function highlightById(
  snapshot: Snapshot,
  id: string,
  input: QueryInput,
  options: HighlightByIdOptions,
): Record<string, Snippet[]> {
  if (!isObject(options)) throw invalidArgument("The options of highlight", "an object", options);
  const { schema } = snapshot;
  const { searchFields, text, operator, strict, prefix, fuzzy, timeZone, ...snippetOptions } = options;
  checkOptions(
    "highlight",
    { fields: options.fields, searchFields, text, operator, strict, prefix, fuzzy, timeZone },
    { ...QUERY_RULES, fields: NAMES, searchFields: NAMES, text: SUPPLIED_TEXT },
  );
  // Globs, and lists with no text field in them, leave bare words to be looked for everywhere.
  const isSearchable = options.fields?.every((name) => schema.find(name)?.hasTerms) && options.fields.length > 0;
  const fields = searchFields ?? (isSearchable ? options.fields : undefined);
  const query = queryOf(snapshot, input, { fields, operator, strict, prefix, fuzzy, timeZone });
  return snippetHighlighter(snapshot, query, snippetOptions, text).highlight(documentOf(snapshot, id, text));
}

export function matchesById(snapshot: Snapshot, id: string, input: QueryInput, options: MatchesOptions): Match[] {
  const { schema } = snapshot;
  const document = documentOf(snapshot, id, options.text);
  const expandFuzzy = (fuzzy: FuzzyQuery): string[] => fuzzyTerms(snapshot, fuzzy);
  const found = compileMatcher(queryOf(snapshot, input, options), { expandFuzzy }).find(document) ?? [];
  // An unstored keyword has no text to point into, and nothing that a user could turn on but `stored`.
  const matches = found.filter(({ field }) => schema.field(field).text || document.hasText(schema.field(field)));
  for (const { field } of matches) requireOffsets(document, schema.field(field));
  return locateMatches(matches, { text: (name) => (document.hasText(schema.field(name)) ? document.text(name) : []) });
}

export function requireOffsets(document: IndexedDocument, field: Field): void {
  if (document.hasOffsets(field)) return;
  throw new LimnError(
    "FIELD_OPTION_REQUIRED",
    `The field ${JSON.stringify(field.name)} keeps neither its text nor its offsets. ` +
      "Give it `termVectors: { offsets: true }` or `stored: true`.",
  );
}

function documentOf(snapshot: Snapshot, id: string, supplied: SuppliedText | undefined): IndexedDocument {
  for (const name of Object.keys(supplied ?? {})) snapshot.schema.field(name);
  return new IndexedDocument(snapshot, snapshot.require(id), supplied);
}
