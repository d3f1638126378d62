import { LimnError } from "@limn/base";
import { readVersion } from "../catalog/catalog.ts";
import { listMetadata } from "../catalog/metadata.ts";
import type { DocumentReader } from "../documents/document-reader.ts";
import { IndexReader } from "../reader/index-reader.ts";
import type { Snapshot } from "../reader/snapshot.ts";
import { extendSchema, type StoredSchema } from "../schema/schema.ts";
import { isLive, type LiveSegment, liveCount } from "../segment/live-segment.ts";
import { copyFiles } from "../segment/segment-files.ts";
import type { IndexSettings } from "../settings.ts";
import type { Steps } from "../steps.ts";
import type { Directory } from "../store/directory.ts";
import { attempt, isCorruption } from "../store/io-errors.ts";
import type { IndexWriter } from "../writer/index-writer.ts";
import { stageNewIndex } from "./staged-index.ts";

/** Makes one index of several, in their order. Returns the number of its documents. */
export async function joinFolders(
  target: string,
  folders: readonly string[],
  settings: IndexSettings,
  signal?: AbortSignal,
): Promise<number> {
  const sources: { reader: IndexReader; snapshot: Snapshot }[] = [];
  try {
    for (const folder of folders) sources.push(IndexReader.pinned(folder, settings));
    const schema = sources.reduce<StoredSchema>((held, { snapshot }) => extendSchema(held, snapshot.schema.stored), []);
    return await stageNewIndex(target, {
      schema,
      language: sources.find(({ snapshot }) => snapshot.schema.language)?.snapshot.schema.language,
      settings,
      signal,
      *fill(writer: IndexWriter): Steps {
        for (const { snapshot } of sources) yield* copyIndex(snapshot, writer);
      },
    });
  } finally {
    for (const { reader } of sources) reader.close();
  }
}

/** Segments know fields by number, so they are copied as they are unless the two schemas differ in order. */
function* copyIndex(source: Snapshot, writer: IndexWriter): Steps {
  const { names } = writer.chain.schema;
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

/** Copies the last commit in the format that it has, verifying every checksum on the way. */
export async function backUp(
  folder: string,
  target: string,
  settings: IndexSettings,
  signal?: AbortSignal,
): Promise<void> {
  const { reader, snapshot } = IndexReader.pinned(folder, settings);
  try {
    await stageNewIndex(target, {
      schema: snapshot.schema.stored,
      language: snapshot.schema.language,
      version: readVersion(snapshot.connection),
      settings: { merges: false },
      signal,
      fill: (writer) => copyIndex(snapshot, writer),
    });
  } finally {
    reader.close();
  }
}

const DOCS_PER_STEP = 64;

/**
 * Appends another index's segment as it is, with its stored documents. The two must number their fields alike.
 * With `onLost`, a document whose stored copy is damaged is deleted, and not an error.
 */
export function* copySegment(
  entry: LiveSegment,
  from: DocumentReader,
  { chain, names }: IndexWriter,
  onLost?: (id: string) => void,
): Steps {
  if (liveCount(entry) === 0) return;
  const { segment } = entry;
  const { documents } = chain;
  yield* chain.flush(false);
  const deleted: number[] = [];
  for (let doc = 0; doc < segment.docCount; doc++) {
    const key = segment.keys.keyOf(doc);
    const { nextKey } = documents;
    documents.spillIfLarge();
    try {
      if (isLive(entry, doc)) {
        // Reading the document is what shows that none of its pieces is missing.
        const pieces = from.pieces(key);
        if (onLost) from.record(chain.schema, key).document();
        documents.addPacked(from.bytes(key), pieces);
      }
    } catch (error) {
      if (!onLost || !isCorruption(error)) throw error;
      onLost(segment.ids.idOf(doc));
    }
    if (documents.nextKey === nextKey) {
      documents.nextKey++;
      deleted.push(doc);
    }
    if (doc % DOCS_PER_STEP === 0) yield;
  }

  const { name, directory } = names.target(false) as { name: string; directory: Directory };
  yield* copyFiles(segment.files, directory, name);
  attempt("sync the index folder", () => directory.sync());
  chain.adopt({ info: { ...segment.written.info, name }, checksums: segment.written.checksums }, deleted);
}
