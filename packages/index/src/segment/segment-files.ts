import { corruption } from "@limn/base";
import { PAGE_SIZE } from "@limn/codec";
import type { Steps } from "../steps.ts";
import { CachedFile } from "../store/cached-file.ts";
import type { Directory, InputFile } from "../store/directory.ts";
import { memoryDirectory } from "../store/directory.ts";
import { FileSink } from "../store/file-sink.ts";
import { ioError, quietly, systemCode } from "../store/io-errors.ts";
import type { PageCache } from "../store/page-cache.ts";
import { EXTENSIONS, type WrittenSegment } from "./segment-info.ts";

/** Where an index's segments are read from. */
export interface SegmentStore {
  readonly directory: Directory;
  readonly cache: PageCache;
}

const SCAN_PAGES = 64;

/** Opens the file at `index` in `EXTENSIONS`. A missing file, or one of the wrong length, is corruption. */
export function openSegmentFile(store: SegmentStore, segment: WrittenSegment, index: number): CachedFile {
  const { info, checksums, inline } = segment;
  const name = `${info.name}.${EXTENSIONS[index]}`;
  let file: InputFile;
  try {
    file = (inline ? memoryDirectory(inline) : store.directory).open(name);
  } catch (cause) {
    throw systemCode(cause) === "ENOENT"
      ? corruption(name, "it is missing", { cause })
      : ioError(`open ${name}`, cause);
  }
  if (file.length !== info.lengths[index]) {
    quietly(() => file.close());
    throw corruption(name, `it has ${file.length} bytes, not ${info.lengths[index]}`);
  }
  const pagesIn = (length: number): number => Math.ceil(length / PAGE_SIZE);
  const first = info.lengths.slice(0, index).reduce((sum, length) => sum + pagesIn(length), 0);
  return new CachedFile(name, file, checksums.subarray(first, first + pagesIn(file.length)), store.cache);
}

/** Reads a whole file from disk, past the cache, checking every page. */
export function* scanFile(file: CachedFile, visit?: (bytes: Uint8Array) => void): Steps {
  const buffer = new Uint8Array(Math.min(file.length, SCAN_PAGES * PAGE_SIZE));
  for (let page = 0; page * PAGE_SIZE < file.length; page += SCAN_PAGES) {
    const bytes = buffer.subarray(0, file.length - page * PAGE_SIZE);
    file.readPages(page, bytes);
    visit?.(bytes);
    yield;
  }
}

/** Copies a segment's files under a name, and syncs each. The caller syncs the directory. */
export function* copyFiles(files: readonly CachedFile[], directory: Directory, segment: string): Steps {
  for (const [index, file] of files.entries()) {
    const sink = new FileSink(directory, `${segment}.${EXTENSIONS[index]}`);
    try {
      yield* scanFile(file, (bytes) => sink.write(bytes));
      sink.finish();
    } finally {
      sink.abandon();
    }
  }
}
