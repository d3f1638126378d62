import { LIMITS, LimnError } from "@limn/base";
import { type Snapshot, setOwn } from "@limn/index";
import {
  type Query,
  type QueryInput,
  type RankedDocument,
  runQuery,
  type SimilarSource,
  similarQuery,
  splitBoost,
} from "@limn/query";
import type { Hit, SearchOptions, SearchResult, SimilarOptions } from "../types/search.ts";
import { facetsOf } from "./facets.ts";
import { fieldOfType, filtered, queryOf, textFieldNames } from "./fields.ts";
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
  const sort = sortOf(schema, options.sort);
  const facets = options.facets && facetsOf(schema, options.facets);
  const toHit = hitMaker(snapshot, query, options);
  const found = runQuery(snapshot, filtered(schema, query, options), {
    size: limit === 0 ? 0 : offset + limit,
    sort,
    after: options.after === undefined ? undefined : decodeAfter(options.after, sort),
    facets: facets ? [...facets.values()] : [],
    exactTotal,
    timeout,
  });

  const { documents, total, totalIsExact } = found;
  const result: SearchResult = { hits: documents.slice(offset).map(toHit), total, totalIsExact, facets: {} };
  for (const [name, facet] of facets ?? []) setOwn(result.facets, name, facet.buckets());
  const isFull = limit > 0 && documents.length === offset + limit;
  if (isFull && found.mayHaveMore) result.next = encodeAfter(documents[documents.length - 1], sort);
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
    const vector =
      field.vectorFlags === undefined
        ? document.vector(name, { unstemmed: false, positions: false, payloads: false })
        : document.storedVector(field.number);
    return vector ? [{ field, boost, vector }] : [];
  });
  return search(snapshot, similarQuery(snapshot, id, sources, maxTerms), options);
}
