import { readGeneration, readVersion } from "./catalog/catalog.ts";
import type { Snapshot } from "./reader/snapshot.ts";
import { deletedCount } from "./segment/live-segment.ts";
import { EXTENSIONS, type Extension } from "./segment/segment-info.ts";

/** The counts and sizes of the last commit. */
export interface IndexStats {
  /** The format of the index. An older one changes with the first write. */
  formatVersion: number;
  /** Rises with each commit and merge, so that a reader can tell that something may have changed. */
  generation: number;
  documents: number;
  /** Deleted or replaced, and not yet merged away. */
  deletedDocuments: number;
  segments: number;
  /** Those of them that are still in an older format. `optimize` rewrites them. */
  outdatedSegments: number;
  /** Bytes on disk. The catalog holds the stored documents. */
  bytes: {
    total: number;
    catalog: number;
    termVectors: number;
    dictionary: number;
    postings: number;
    positions: number;
    columns: number;
  };
}

/** One piece of damage that a check found. */
export interface Problem {
  /** The damaged file, by its name in the index folder. */
  file: string;
  message: string;
}

/** What a check found. The index is `ok` if there are no `problems`. */
export interface CheckReport {
  ok: boolean;
  documents: number;
  segments: number;
  problems: Problem[];
}

/** What a repair rebuilt, and what it could not bring back. */
export interface RepairReport {
  /** Documents in the index afterwards. */
  documents: number;
  rebuiltSegments: number;
  /** Documents whose stored copy was damaged, and the ids of those that could still be named. */
  lostDocuments: number;
  lostIds: string[];
  /** Fields that are not stored, and so are empty in the rebuilt segments. */
  lostFields: string[];
  /** A record of deletions was damaged, so some deleted documents may be back. */
  lostDeletions: boolean;
  /** Entries of `setMetadata` that were damaged. */
  lostMetadata: number;
}

export function statsOf(snapshot: Snapshot): IndexStats {
  const { segments, connection } = snapshot;
  const inFiles = segments.map(({ segment }) => segment.written).filter(({ inline }) => !inline);
  const bytesOf = (...extensions: readonly Extension[]): number =>
    inFiles
      .flatMap(({ info }) => extensions.map((extension) => info.lengths[EXTENSIONS.indexOf(extension)]))
      .reduce((sum, length) => sum + length, 0);
  const catalog = Number(connection.value("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"));
  return {
    formatVersion: readVersion(connection),
    generation: Number(readGeneration(connection)),
    documents: snapshot.documentCount,
    deletedDocuments: segments.reduce((sum, entry) => sum + deletedCount(entry), 0),
    segments: segments.length,
    outdatedSegments: segments.filter(({ segment }) => segment.isOutdated).length,
    bytes: {
      total: catalog + bytesOf(...EXTENSIONS),
      catalog,
      termVectors: bytesOf("tvd", "tvx", "tvm"),
      dictionary: bytesOf("terms"),
      postings: bytesOf("docs"),
      positions: bytesOf("pos"),
      columns: bytesOf("cols"),
    },
  };
}
