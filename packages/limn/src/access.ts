import { LimnError } from "@limn/base";
import {
  extendDefinition,
  IndexReader,
  type IndexSettings,
  type IndexWriter,
  openWriter,
  type Snapshot,
  type WantedDefinition,
} from "@limn/index";

/** How an open index reaches its commits: as their writer, or as one of their readers. */
export interface Access {
  readonly writer: IndexWriter | undefined;
  /** Runs `use` on the newest commit. Only with `readsCatalog` may it read stored documents or metadata. */
  read<Result>(readsCatalog: boolean, use: (snapshot: Snapshot) => Result): Result;
  /** Throws during an import, and within another call. */
  refuseIfBusy(action: string): void;
  close(): void;
}

export function writerAccess(folder: string, wanted: WantedDefinition, settings: IndexSettings): Access {
  const { writer, release } = openWriter(folder, wanted, settings);
  return {
    writer,
    read: (readsCatalog, use) => writer.read(readsCatalog, use),
    refuseIfBusy: (action) => writer.refuseIfBusy(action),
    close(): void {
      try {
        writer.close();
      } finally {
        release();
      }
    },
  };
}

export function readerAccess(folder: string, wanted: WantedDefinition, settings: IndexSettings): Access {
  const reader = new IndexReader(folder, settings);
  try {
    const { stored, language } = reader.read(false, (snapshot) => snapshot.schema).requireAnalyzers();
    const { schema } = extendDefinition({ schema: stored, language }, wanted);
    const at = schema.findIndex((field, number) => JSON.stringify(field) !== JSON.stringify(stored[number]));
    if (at >= 0) {
      const name = JSON.stringify(schema[at][0]);
      const problem =
        at < stored.length
          ? `The field ${name} has another boost, k1 or b in the index, which cannot change while it is read-only.`
          : `The index has no field ${name}, and cannot get it while it is read-only.`;
      throw new LimnError("SCHEMA_MISMATCH", `${problem} Open it once for writing.`);
    }
  } catch (error) {
    reader.close();
    throw error;
  }
  return {
    writer: undefined,
    read: (readsCatalog, use) => reader.read(readsCatalog, use),
    refuseIfBusy: (action) => reader.refuseIfBusy(action),
    close: () => reader.close(),
  };
}
