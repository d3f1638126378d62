import { LimnError } from "@limn/base";
import { listMetadata } from "../catalog/metadata.ts";
import { IndexReader } from "../reader/index-reader.ts";
import type { Snapshot } from "../reader/snapshot.ts";
import { extendSchema, type StoredSchema } from "../schema/schema.ts";
import type { IndexSettings } from "../settings.ts";
import type { Steps } from "../steps.ts";
import type { IndexWriter } from "../writer/index-writer.ts";
import { copySegment } from "./copy-segment.ts";
import { stageNewIndex } from "./staged-index.ts";

/** Makes one index of several, in their order. Returns the number of its documents. */
export async function joinFolders(
  target: string,
  folders: readonly string[],
  settings: IndexSettings,
): Promise<number> {
  const sources: { reader: IndexReader; snapshot: Snapshot }[] = [];
  try {
    for (const folder of folders) sources.push(IndexReader.pinned(folder, settings));
    const schema = sources.reduce<StoredSchema>((held, { snapshot }) => extendSchema(held, snapshot.schema.stored), []);
    return await stageNewIndex(target, {
      schema,
      settings,
      *fill(writer: IndexWriter): Steps {
        for (const { snapshot } of sources) yield* copyIndex(snapshot, writer);
      },
    });
  } finally {
    for (const { reader } of sources) reader.close();
  }
}

/** Segments know fields by number, so they are copied as they are unless the two schemas differ in order. */
export function* copyIndex(source: Snapshot, writer: IndexWriter): Steps {
  const { names } = writer.intake.schema;
  if (source.schema.names.every((name, number) => name === names[number])) {
    for (const entry of source.segments) yield* copySegment(entry, source.documents, writer);
  } else {
    yield* reindex(source, writer);
  }
  for (const read of listMetadata(source.connection)) writer.setMetadata(...read());
}

function* reindex(source: Snapshot, writer: IndexWriter): Steps {
  const unstored = source.schema.fields.find(({ options }) => !options.stored);
  if (unstored) {
    throw new LimnError(
      "SCHEMA_MISMATCH",
      `The indexes list their fields in different orders, and ${JSON.stringify(unstored.name)} is not stored, so it ` +
        "cannot be indexed again. Build them all with one schema.",
    );
  }
  for (const address of source.addresses()) {
    const { document, unindexed } = source.record(address).source();
    writer.put(document, unindexed);
    yield;
  }
}
