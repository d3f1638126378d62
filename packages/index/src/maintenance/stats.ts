import type { Snapshot } from "../reader/snapshot.ts";
import type { IndexStats } from "../reports.ts";
import { deletedCount } from "../segment/live-segment.ts";
import { EXTENSIONS, type Extension, FORMAT_VERSION } from "../segment/segment-info.ts";

export function statsOf(snapshot: Snapshot): IndexStats {
  const { segments, connection } = snapshot;
  const inFiles = segments.map(({ segment }) => segment.written).filter(({ inline }) => !inline);
  const bytesOf = (...extensions: readonly Extension[]): number =>
    inFiles
      .flatMap(({ info }) => extensions.map((extension) => info.lengths[EXTENSIONS.indexOf(extension)]))
      .reduce((sum, length) => sum + length, 0);
  const catalog = Number(connection.value("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"));
  return {
    formatVersion: FORMAT_VERSION,
    documents: snapshot.documentCount,
    deletedDocuments: segments.reduce((sum, entry) => sum + deletedCount(entry), 0),
    segments: segments.length,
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
