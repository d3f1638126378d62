import { LIMITS, LimnError } from "@limn/base";
import { type Field, type Schema, type Snapshot, setOwn } from "@limn/index";
import {
  BY_SCORE,
  bookmarkAfter,
  type Explanation,
  explainQuery,
  type Query,
  type QueryInput,
  type RankedDocument,
  runQuery,
  type SimilarSource,
  similarQuery,
  splitBoost,
} from "@limn/query";
import type { Hit, SearchOptions, SearchResult, SimilarOptions } from "../types/search.ts";
import { boostsOf } from "./boosts.ts";
import { facetsOf } from "./facets.ts";
import { conditionsOf, fieldOfType, filtered, queryOf, textFieldNames, VALUE_TYPES } from "./fields.ts";
import { snippetHighlighter } from "./highlight.ts";
import { IndexedDocument } from "./indexed-document.ts";
import { decodeAfter, encodeAfter, sortOf } from "./sorting.ts";

const DEFAULT_LIMIT = 10;

export function readsDocuments({ select, highlight }: SearchOptions): boolean {
  return select?.length !== 0 || Boolean(highlight);
}

export function search(snapshot: Snapshot, query: Query, options: SearchOptions): SearchResult {
  const { schema } = snapshot;
  const { limit = DEFAULT_LIMIT, offset = 0, exactTotal = false, timeout } = options;
  if (offset + limit > LIMITS.pageDepth) {
    throw new LimnError(
      "LIMIT_EXCEEDED",
      `offset + limit may be ${LIMITS.pageDepth}, not ${offset + limit}. Page on with "after".`,
    );
  }
  const arrangement = { sort: sortOf(schema, options.sort), groupBy: groupFieldOf(schema, options) };
  const after = options.after === undefined ? undefined : decodeAfter(options.after, arrangement);
  const facets = facetsOf(schema, options);
  const filters = conditionsOf(snapshot, options);
  // A condition that some facet must ignore cannot be part of the query.
  const conditions = new Map<Field, Query>();
  for (const { field } of facets.values()) {
    const condition = filters.get(field.name);
    if (condition) conditions.set(field, condition);
    filters.delete(field.name);
  }
  const toHit = hitMaker(snapshot, query, options);
  const found = runQuery(snapshot, filtered(snapshot, query, options, filters), {
    size: limit === 0 ? 0 : offset + limit,
    sort: arrangement.sort,
    groupBy: arrangement.groupBy,
    after,
    facets: [...facets.values()],
    conditions,
    boosts: boostsOf(snapshot, options),
    exactTotal,
    timeout,
  });

  const { documents, total, totalIsExact } = found;
  const hits = documents
    .slice(offset)
    .map((ranked) => (ranked.group ? { ...toHit(ranked), group: ranked.group } : toHit(ranked)));
  const result: SearchResult = { hits, total, totalIsExact, facets: {} };
  if (arrangement.groupBy) result.totalMatches = found.matches;
  for (const [name, facet] of facets) {
    setOwn(result.facets, name, facet.buckets());
    const stats = facet.stats();
    if (stats) result.facetStats = { ...result.facetStats, [name]: stats };
  }
  if (limit > 0 && documents.length === offset + limit && found.mayHaveMore) {
    result.next = encodeAfter(bookmarkAfter(snapshot, arrangement.sort ?? BY_SCORE, documents, after), arrangement);
  }
  if (found.timeout) result.timedOut = true;
  return result;
}

function groupFieldOf(schema: Schema, { groupBy }: SearchOptions): Field | undefined {
  return groupBy === undefined ? undefined : fieldOfType(schema, groupBy, VALUE_TYPES, "group hits");
}

function hitMaker(snapshot: Snapshot, query: Query, options: SearchOptions): (ranked: RankedDocument) => Hit {
  if (!readsDocuments(options)) {
    return ({ entry, doc, score }) => ({ id: entry.segment.ids.idOf(doc), score, doc: {}, highlights: {} });
  }
  const { select, highlight } = options;
  const { query: other, ...snippetOptions } = typeof highlight === "object" ? highlight : {};
  const marked = other === undefined ? query : queryOf(snapshot, other, options);
  const highlighter = highlight ? snippetHighlighter(snapshot, marked, snippetOptions, undefined) : undefined;
  return (ranked) => {
    const document = new IndexedDocument(snapshot, ranked, undefined);
    return {
      id: document.record.id,
      score: ranked.score,
      doc: select?.length === 0 ? {} : document.record.document(select),
      highlights: highlighter?.highlight(document) ?? {},
    };
  };
}

export function count(snapshot: Snapshot, input: QueryInput, options: SearchOptions): number {
  const query = filtered(snapshot, queryOf(snapshot, input, options), options);
  const request = {
    size: 0,
    groupBy: groupFieldOf(snapshot.schema, options),
    exactTotal: true,
    timeout: options.timeout,
  };
  const { total, timeout } = runQuery(snapshot, query, request);
  if (timeout) throw timeout;
  return total;
}

export function explain(snapshot: Snapshot, id: string, input: QueryInput, options: SearchOptions): Explanation {
  const query = filtered(snapshot, queryOf(snapshot, input, options), options);
  const explanation = explainQuery(snapshot, query, snapshot.require(id), boostsOf(snapshot, options));
  return explanation ?? { value: 0, description: "no match", details: [] };
}

const DEFAULT_TERMS = 25;

export function similar(snapshot: Snapshot, id: string, options: SimilarOptions): SearchResult {
  const { schema } = snapshot;
  const { maxTerms = DEFAULT_TERMS, fields = textFieldNames(schema) } = options;
  if (maxTerms > LIMITS.clauses)
    throw new LimnError("LIMIT_EXCEEDED", `maxTerms may be ${LIMITS.clauses}, not ${maxTerms}.`);
  const document = new IndexedDocument(snapshot, snapshot.require(id), undefined);
  const sources = fields.flatMap((entry): SimilarSource[] => {
    const [name, boost] = schema.find(entry) ? [entry, 1] : splitBoost(entry);
    const field = fieldOfType(schema, name, ["text", "keyword"], "find similar documents");
    const vector = document.wordCounts(field);
    return vector ? [{ field, boost, vector }] : [];
  });
  return search(snapshot, similarQuery(snapshot, id, sources, maxTerms), options);
}
