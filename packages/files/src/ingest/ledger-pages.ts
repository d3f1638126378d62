// How the ledger of files is kept. It lies in the index's metadata, and so commits together with the documents. The key
// "limn:files" holds its head, and "limn:files:N" its pages, so that one saved file rewrites one page.
import { randomUUID } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import { IndexReader } from "@limn/index";
import { type Index, mergeIndexes, openIndex } from "@limn/limn";

export const LEDGER_KEY = "limn:files";
const PAGE_ENTRIES = 500;

export interface FileEntry {
  name: string;
  /** Undefined if the file is one document, which has `name` for its id. */
  ids: string[] | undefined;
  /** How many parts of its path lie below the folder that it was found in. */
  depth: number;
  /** What the file keeps when it, or a folder above it, is renamed. */
  identity: string | undefined;
  size: number;
  mtimeMs: number;
  ctimeMs: number;
  /** Undefined if the file must be read again, whether or not it changes. */
  hash: string | undefined;
  options: string;
  /** These two are not stored: the page that it is on, and the last job that met the file. */
  page: number;
  job: number;
}

export const idsOf = (entry: FileEntry | undefined): string[] => (entry ? (entry.ids ?? [entry.name]) : []);

/** An entry on a page. Its name is null if it is the path. */
type Row = [
  path: string,
  name: string | null,
  ids: string[] | null,
  depth: number,
  identity: string | null,
  size: number,
  mtimeMs: number,
  ctimeMs: number,
  hash: string | null,
  options: string,
];

interface Head {
  /** Where the index was, to notice when it has moved. */
  folder: string;
  pages?: number;
  /** New with each change. */
  revision?: string;
  /** Limn 1.0 has no pages, and keeps every entry here. */
  files?: [path: string, entry: FirstEntry][];
}

interface FirstEntry {
  name: string;
  ids: string[];
  identity?: string;
  version?: { size: number; times: string; hash: string; options: string };
}

function rowOfFirst([path, { name, ids, identity, version }]: [string, FirstEntry]): Row {
  const [mtimeMs = 0, ctimeMs = 0] = version?.times.split(" ").map(Number) ?? [];
  const others = ids.length === 1 && ids[0] === name ? null : ids;
  const { size = 0, hash = null, options = "{}" } = version ?? {};
  return [path, name, others, 1, identity ?? null, size, mtimeMs, ctimeMs, hash, options];
}

/** The entries of the ledger by absolute path, and the pages that have changed. */
export class LedgerPages {
  readonly entries = new Map<string, FileEntry>();
  readonly #folder: string;
  /** The number of entries on each page. */
  readonly #counts: number[] = [];
  readonly #changed = new Set<number>();
  /** No page before this one has room. */
  #firstWithRoom = 0;
  #revision: string | undefined;
  /** Whether the stored pages are not those in memory, so that all must be written once any is. */
  #isOutdated: boolean;

  /** `folder` is the real path of the index. Files that moved along with it get their new paths. */
  constructor(read: (key: string) => unknown, folder: string) {
    const head = read(LEDGER_KEY) as Head | undefined;
    const movedFrom = head?.folder === folder ? undefined : head?.folder;
    this.#folder = folder;
    this.#revision = head?.revision;
    this.#isOutdated = movedFrom !== undefined || head?.files !== undefined;
    const load = (row: Row, page: number): void => {
      const [stored, name, ids, depth, identity, size, mtimeMs, ctimeMs, hash, options] = row;
      const path = movedFrom && !existsSync(stored) ? resolve(folder, relative(movedFrom, stored)) : stored;
      this.#counts[page] = (this.#counts[page] ?? 0) + 1;
      this.entries.set(path, {
        name: name ?? stored,
        ids: ids ?? undefined,
        depth,
        identity: identity ?? undefined,
        size,
        mtimeMs,
        ctimeMs,
        hash: hash ?? undefined,
        options,
        page,
        job: 0,
      });
    };
    for (const [at, file] of head?.files?.entries() ?? []) load(rowOfFirst(file), Math.floor(at / PAGE_ENTRIES));
    for (let page = 0; page < (head?.pages ?? 0); page++) {
      this.#counts[page] = 0;
      // A repair may have lost a page. Its files then count as new, and replace their documents.
      for (const row of (read(`${LEDGER_KEY}:${page}`) ?? []) as Row[]) load(row, page);
    }
  }

  get hasChanged(): boolean {
    return this.#changed.size > 0;
  }

  isLatest(index: Index): boolean {
    return (index.getMetadata(LEDGER_KEY) as Head | undefined)?.revision === this.#revision;
  }

  set(path: string, entry: FileEntry): void {
    entry.page = this.entries.get(path)?.page ?? this.#takePlace();
    this.entries.set(path, entry);
    this.#changed.add(entry.page);
  }

  delete(path: string): void {
    const page = this.entries.get(path)?.page;
    if (page === undefined) return;
    this.entries.delete(path);
    this.#counts[page]--;
    this.#firstWithRoom = Math.min(this.#firstWithRoom, page);
    this.#changed.add(page);
  }

  /** Hands the changed pages to the index, for its next commit. */
  save(index: Index): void {
    if (!this.hasChanged) return;
    const pages = new Map(
      Array.from(this.#isOutdated ? this.#counts.keys() : this.#changed, (page) => [page, [] as string[]]),
    );
    for (const [path, { page }] of this.entries) pages.get(page)?.push(path);
    for (const [page, paths] of pages) index.setMetadata(`${LEDGER_KEY}:${page}`, paths.map(this.#rowOf));
    this.#revision = randomUUID();
    const head: Head = { folder: this.#folder, pages: this.#counts.length, revision: this.#revision };
    index.setMetadata(LEDGER_KEY, head);
    this.#changed.clear();
    this.#isOutdated = false;
  }

  readonly #rowOf = (path: string): Row => {
    const { name, ids, depth, identity, size, mtimeMs, ctimeMs, hash, options } = this.entries.get(path) as FileEntry;
    return [
      path,
      name === path ? null : name,
      ids ?? null,
      depth,
      identity ?? null,
      size,
      mtimeMs,
      ctimeMs,
      hash ?? null,
      options,
    ];
  };

  #takePlace(): number {
    while (this.#counts[this.#firstWithRoom] >= PAGE_ENTRIES) this.#firstWithRoom++;
    this.#counts[this.#firstWithRoom] = (this.#counts[this.#firstWithRoom] ?? 0) + 1;
    return this.#firstWithRoom;
  }
}

/** As `mergeIndexes`, and the new index also remembers which file gave which documents in each of the others. */
export async function mergeFileIndexes(
  target: string,
  folders: readonly string[],
  options: Parameters<typeof mergeIndexes>[2] = {},
): Promise<{ documents: number }> {
  const merged = await mergeIndexes(target, folders, options);
  const all = new LedgerPages(() => undefined, realpathSync(target));
  for (const folder of folders) {
    const path = realpathSync(folder);
    // This way in needs no analyzers, and nor does a merge.
    const { reader, snapshot } = IndexReader.pinned(path, {});
    try {
      for (const [file, entry] of new LedgerPages((key) => snapshot.metadata(key), path).entries) {
        const ids = new Set([...idsOf(all.entries.get(file)), ...idsOf(entry)]);
        // An older version of the file gave documents that this one does not. Reading it again will remove them.
        all.set(file, ids.size > new Set(idsOf(entry)).size ? { ...entry, ids: [...ids], hash: undefined } : entry);
      }
    } finally {
      reader.close();
    }
  }
  if (!all.hasChanged) return merged;
  const index = openIndex(target, { analyzers: options.analyzers });
  all.save(index);
  index.close();
  return merged;
}
