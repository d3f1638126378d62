import { checked, describeValue, LimnError, STRING } from "@limn/base";
import type { Connection } from "../catalog/connection.ts";
import { readMetadata } from "../catalog/metadata.ts";
import { DocumentReader } from "../documents/document-reader.ts";
import type { StoredRecord } from "../documents/stored-record.ts";
import type { Schema } from "../schema/schema.ts";
import { findLive, isLive, type LiveSegment, liveCount } from "../segment/live-segment.ts";
import type { PageCache } from "../store/page-cache.ts";

export interface DocumentAddress {
  readonly entry: LiveSegment;
  /** Within the segment. */
  readonly doc: number;
}

/** As in Lucene, these count deleted documents until a merge drops them. */
export interface FieldStatistics {
  readonly docCount: number;
  readonly totalFreq: number;
}

/** Lists of words or phrases that mean the same. */
export type SynonymGroups = readonly (readonly string[])[];

/** One commit, for reading. */
export class Snapshot {
  readonly schema: Schema;
  readonly segments: readonly LiveSegment[];
  readonly connection: Connection;
  readonly documents: DocumentReader;
  /** Those that the index was opened with. */
  readonly synonyms: SynonymGroups | undefined;
  readonly #statistics: (FieldStatistics | undefined)[] = [];

  constructor(
    connection: Connection,
    cache: PageCache,
    schema: Schema,
    segments: readonly LiveSegment[],
    synonyms: SynonymGroups | undefined,
  ) {
    this.synonyms = synonyms;
    this.connection = connection;
    this.schema = schema;
    this.segments = segments;
    this.documents = new DocumentReader(connection, cache);
  }

  get documentCount(): number {
    return this.segments.reduce((sum, entry) => sum + liveCount(entry), 0);
  }

  statistics(field: number): FieldStatistics {
    const known = this.#statistics[field];
    if (known) return known;
    const sums = { docCount: 0, totalFreq: 0 };
    for (const { segment } of this.segments) {
      sums.docCount += segment.field(field)?.info.docCount ?? 0;
      sums.totalFreq += segment.field(field)?.info.totalFreq ?? 0;
    }
    this.#statistics[field] = sums;
    return sums;
  }

  docFreq(field: number, term: string): number {
    return this.segments.reduce((sum, { segment }) => sum + (segment.field(field)?.lookup(term)?.docFreq ?? 0), 0);
  }

  find(id: string): DocumentAddress | undefined {
    checked("An id", id, STRING);
    for (const entry of this.segments) {
      const doc = findLive(entry, id);
      if (doc >= 0) return { entry, doc };
    }
    return undefined;
  }

  require(id: string): DocumentAddress {
    const address = this.find(id);
    if (address) return address;
    throw new LimnError("UNKNOWN_ID", `No committed document has the id ${describeValue(id)}.`);
  }

  record({ entry, doc }: DocumentAddress): StoredRecord {
    return this.documents.record(this.schema, entry.segment.keys.keyOf(doc));
  }

  *addresses(): Generator<DocumentAddress, void, void> {
    for (const entry of this.segments) {
      for (let doc = 0; doc < entry.segment.docCount; doc++) if (isLive(entry, doc)) yield { entry, doc };
    }
  }

  metadata(key: string): unknown {
    return readMetadata(this.connection, checked("A metadata key", key, STRING));
  }
}
