export interface IndexStats {
  formatVersion: number;
  documents: number;
  /** Deleted or replaced, and not yet merged away. */
  deletedDocuments: number;
  segments: number;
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

export interface Problem {
  /** The damaged file, by its name in the index folder. */
  file: string;
  message: string;
}

export interface CheckReport {
  ok: boolean;
  documents: number;
  segments: number;
  problems: Problem[];
}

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
