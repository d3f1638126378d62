import { IndexReader } from "../reader/index-reader.ts";
import type { IndexSettings } from "../settings.ts";
import { copyIndex } from "./join.ts";
import { stageNewIndex } from "./staged-index.ts";

/** Copies the last commit, verifying every checksum on the way. */
export async function backUp(folder: string, target: string, settings: IndexSettings): Promise<void> {
  const { reader, snapshot } = IndexReader.pinned(folder, settings);
  try {
    await stageNewIndex(target, {
      schema: snapshot.schema.stored,
      settings: { merges: false },
      fill: (writer) => copyIndex(snapshot, writer),
    });
  } finally {
    reader.close();
  }
}
