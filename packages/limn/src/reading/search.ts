import { LIMITS, LimnError } from "@limn/base";
import { type Snapshot, setOwn } from "@limn/index";
import { type Query, type QueryInput, type RankedDocument, runQuery } from "@limn/query";
import type { Hit, SearchOptions, SearchResult } from "../types/search.ts";
import { facetsOf } from "./facets.ts";
import { filtered, queryOf } from "./fields.ts";
import { snippetHighlighter } from "./highlight.ts";
import { IndexedDocument } from "./indexed-document.ts";
import { decodeBookmark, encodeBookmark, sortOf } from "./sorting.ts";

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
  const sort = sortOf(schema, options.sort);
  const facets = options.facets && facetsOf(schema, options.facets);
  const toHit = hitMaker(snapshot, query, options);
  const found = runQuery(snapshot, filtered(schema, query, options), {
    size: limit === 0 ? 0 : offset + limit,
    sort,
    after: options.after === undefined ? undefined : decodeBookmark(options.after, sort),
    facets: facets ? [...facets.values()] : [],
    exactTotal,
    timeout,
  });

  const { documents, total, totalIsExact } = found;
  const result: SearchResult = { hits: documents.slice(offset).map(toHit), total, totalIsExact, facets: {} };
  for (const [name, facet] of facets ?? []) setOwn(result.facets, name, facet.buckets());
  const isFull = limit > 0 && documents.length === offset + limit;
  if (isFull && found.mayHaveMore) result.next = encodeBookmark(documents[documents.length - 1], sort);
  if (found.timeout) result.timedOut = true;
  return result;
}

function hitMaker(snapshot: Snapshot, query: Query, options: SearchOptions): (ranked: RankedDocument) => Hit {
  if (!readsDocuments(options)) {
    return ({ entry, doc, score }) => ({ id: entry.segment.ids.idOf(doc), score, doc: {}, highlights: {} });
  }
  const { select, highlight } = options;
  const { query: other, ...snippetOptions } = typeof highlight === "object" ? highlight : {};
  const marked = other === undefined ? query : queryOf(snapshot.schema, other, options);
  const highlighter = highlight ? snippetHighlighter(snapshot, marked, snippetOptions, undefined) : undefined;
  return (ranked) => {
    const document = new IndexedDocument(snapshot, ranked, undefined);
    return {
      id: ranked.entry.segment.ids.idOf(ranked.doc),
      score: ranked.score,
      doc: select?.length === 0 ? {} : document.record.document(select),
      highlights: highlighter?.highlight(document) ?? {},
    };
  };
}

export function count(snapshot: Snapshot, input: QueryInput, options: SearchOptions): number {
  const { schema } = snapshot;
  const query = filtered(schema, queryOf(schema, input, options), options);
  const request = {
    size: 0,
    sort: undefined,
    after: undefined,
    facets: [],
    exactTotal: true,
    timeout: options.timeout,
  };
  const { total, timeout } = runQuery(snapshot, query, request);
  if (timeout) throw timeout;
  return total;
}
