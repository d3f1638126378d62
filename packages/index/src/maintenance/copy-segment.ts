import type { DocumentReader } from "../documents/document-reader.ts";
import { isLive, type LiveSegment, liveCount } from "../segment/live-segment.ts";
import { copyFiles } from "../segment/segment-files.ts";
import type { Steps } from "../steps.ts";
import type { Directory } from "../store/directory.ts";
import { attempt, isCorruption } from "../store/io-errors.ts";
import type { IndexWriter } from "../writer/index-writer.ts";

const DOCS_PER_STEP = 64;

/**
 * Appends another index's segment as it is, with its stored documents. The two must number their fields alike.
 * With `onLost`, a document whose stored copy is damaged is deleted, and not an error.
 */
export function* copySegment(
  entry: LiveSegment,
  from: DocumentReader,
  { intake, names }: IndexWriter,
  onLost?: (id: string) => void,
): Steps {
  if (liveCount(entry) === 0) return;
  const { segment } = entry;
  const { documents } = intake;
  yield* intake.flush(false);
  const deleted: number[] = [];
  for (let doc = 0; doc < segment.docCount; doc++) {
    const key = segment.keys.keyOf(doc);
    const { nextKey } = documents;
    documents.spillIfLarge();
    try {
      if (isLive(entry, doc)) {
        // Reading the document is what shows that none of its pieces is missing.
        const pieces = from.pieces(key);
        if (onLost) from.record(intake.schema, key).document();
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
  intake.adopt({ info: { ...segment.written.info, name }, checksums: segment.written.checksums }, deleted);
}
