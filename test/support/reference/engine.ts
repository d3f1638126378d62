import type { SchemaDefinition } from "@limn/index";
import type { FacetBucket, Query } from "@limn/query";
import type { FacetOptions, SearchOptions } from "../../../packages/limn/src/types/search.ts";
import { AnalysedDocument, type Field, fieldsOf, type Source } from "./documents.ts";
import { Judges, type Verdict } from "./judge.ts";
import { facetOf, sorted } from "./results.ts";

export interface ReferenceOptions extends Pick<SearchOptions, "limit" | "offset" | "sort" | "facets"> {
  filter?: Query | readonly Query[];
}

export interface ReferenceHit extends Verdict {
  id: string;
  document: AnalysedDocument;
}

export interface ReferenceResult {
  hits: ReferenceHit[];
  total: number;
  facets: Record<string, FacetBucket[]>;
}

/** A filter that only excludes keeps all the rest, though such a query matches nothing. */
function asFilter(query: Query): Query {
  if (query.type !== "boolean" || !query.mustNot?.length) return query;
  const onlyExcludes = [query.must, query.should, query.filter].every((clauses) => !clauses?.length);
  return onlyExcludes ? { ...query, filter: [{ type: "matchAll" }] } : query;
}

/**
 * An index in memory that answers by looking at every document. It shares only the analyzers with the real one.
 *
 * It takes analysed queries, such as `index.parse` gives. Its scores are those of an index that makes one segment at
 * each commit and merges only in `optimize`; everything else holds for any index.
 */
export class ReferenceEngine {
  readonly #fields: ReadonlyMap<string, Field>;
  /** Deleted documents stay in their segment. */
  #segments: AnalysedDocument[][] = [];
  /** By id, in order. */
  #committed = new Map<string, AnalysedDocument>();
  #pending = new Map<string, AnalysedDocument>();
  #buffered: AnalysedDocument[] = [];
  #judges: Judges;

  constructor(schema: SchemaDefinition) {
    this.#fields = fieldsOf(schema);
    this.#judges = new Judges(this.#fields, []);
  }

  put(source: Source): void {
    const document = new AnalysedDocument(structuredClone(source), this.#fields);
    this.#pending.delete(source.id);
    this.#pending.set(source.id, document);
    this.#buffered.push(document);
  }

  delete(id: string): boolean {
    return this.#pending.delete(id);
  }

  commit(): void {
    this.#committed = new Map(this.#pending);
    const isLive = (document: AnalysedDocument) => this.#committed.get(document.source.id) === document;
    this.#publish([...this.#segments, this.#buffered].filter((segment) => segment.some(isLive)));
  }

  rollback(): void {
    this.#pending = new Map(this.#committed);
    this.#buffered = [];
  }

  optimize(): void {
    this.commit();
    this.#publish([[...this.#committed.values()]]);
  }

  /** Of the last commit, in order. */
  get ids(): string[] {
    return [...this.#committed.keys()];
  }

  /** With the deleted ones that no merge has dropped. */
  get documents(): AnalysedDocument[] {
    return this.#segments.flat();
  }

  get judges(): Judges {
    return this.#judges;
  }

  get(id: string): Source | undefined {
    const source = this.#committed.get(id)?.source;
    if (!source) return undefined;
    const stored = Object.entries(source).filter(([name]) => this.#fields.get(name)?.stored !== false);
    return Object.fromEntries(stored) as Source;
  }

  /** Every hit, in the order of the documents. */
  hits(query: Query, filter: ReferenceOptions["filter"] = []): ReferenceHit[] {
    const judge = this.#judges.of({ type: "boolean", must: [query], filter: [filter].flat().map(asFilter) });
    return [...this.#committed].flatMap(([id, document]) => {
      const verdict = judge(document);
      return verdict ? [{ id, document, score: Math.fround(verdict.score), marks: verdict.marks }] : [];
    });
  }

  count(query: Query, { filter }: ReferenceOptions = {}): number {
    return this.hits(query, filter).length;
  }

  search(query: Query, { filter, sort, offset = 0, limit = 10, facets }: ReferenceOptions = {}): ReferenceResult {
    const hits = this.hits(query, filter);
    return {
      hits: sorted(hits, sort).slice(offset, offset + limit),
      total: hits.length,
      facets: this.facets(hits, facets),
    };
  }

  facets(hits: readonly ReferenceHit[], facets: ReferenceOptions["facets"] = []): Record<string, FacetBucket[]> {
    const documents = hits.map(({ document }) => document);
    const asked: [string, FacetOptions][] = Array.isArray(facets)
      ? facets.map((name) => [name, {}])
      : Object.entries(facets);
    return Object.fromEntries(asked.map(([name, options]) => [name, facetOf(documents, name, options, this.#fields)]));
  }

  #publish(segments: AnalysedDocument[][]): void {
    this.#segments = segments;
    this.#buffered = [];
    this.#judges = new Judges(this.#fields, segments.flat());
  }
}
