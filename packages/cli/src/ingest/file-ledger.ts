import { existsSync, realpathSync, type Stats } from "node:fs";
import { relative, resolve } from "node:path";
import { IndexReader } from "@limn/index";
import type { Index } from "@limn/limn";
import { isWithin } from "../files/walk.ts";
import type { Harvest } from "./documents.ts";
import type { Input, Selection } from "./inputs.ts";
import type { RecordOptions } from "./options.ts";
import { createFileHash } from "./pass.ts";

const METADATA_KEY = "limn:files";

interface FileEntry {
  name: string;
  ids: string[];
  /** Absent if the file must be read again, whether or not it changes. */
  version?: { size: number; times: string; hash: string; options: string };
}

interface Stored {
  /** Where the index was, to notice when it has moved. */
  folder: string;
  files: [path: string, entry: FileEntry][];
}

/** The time of the last change of status catches tools that restore the time of modification. */
const timesOf = ({ mtimeMs, ctimeMs }: Stats): string => `${mtimeMs} ${ctimeMs}`;

/** The entries of a ledger that is found in `folder`. Files that moved along with their index get their new paths. */
function entriesOf(stored: Stored | undefined, folder: string): Stored["files"] {
  return (stored?.files ?? []).map(([path, entry]) => {
    const movedAlong = stored && stored.folder !== folder && !existsSync(path);
    return [movedAlong ? resolve(folder, relative(stored.folder, path)) : path, entry];
  });
}

/** The ledger for `target`, a merge of these indexes, which by itself has only the last one's. Undefined if none has any. */
export function joinLedgers(folders: readonly string[], target: string): { save(index: Index): void } | undefined {
  const files = new Map<string, FileEntry>();
  for (const folder of folders) {
    const path = realpathSync(folder);
    // This way in needs no analyzers, and nor does a merge.
    const { reader, snapshot } = IndexReader.pinned(path, {});
    try {
      for (const [file, entry] of entriesOf(snapshot.metadata(METADATA_KEY) as Stored | undefined, path)) {
        const ids = new Set([...(files.get(file)?.ids ?? []), ...entry.ids]);
        // An older version of the file gave documents that this one does not. Reading it again will remove them.
        files.set(file, ids.size > new Set(entry.ids).size ? { name: entry.name, ids: [...ids] } : entry);
      }
    } finally {
      reader.close();
    }
  }
  if (files.size === 0) return undefined;
  const stored: Stored = { folder: realpathSync(target), files: [...files] };
  return { save: (index) => index.setMetadata(METADATA_KEY, stored) };
}

/** Which file gave which documents. It is kept in the index's metadata, and so commits together with them. */
export class FileLedger {
  readonly #folder: string;
  readonly #options: string;
  readonly #files: Map<string, FileEntry>;
  #hasChanged = false;

  /** `folder` is the real path of the index. */
  constructor(index: Index | undefined, folder: string, options: RecordOptions) {
    this.#folder = folder;
    this.#options = JSON.stringify(options, Object.keys(options).sort());
    this.#files = new Map(entriesOf(index?.getMetadata(METADATA_KEY) as Stored | undefined, folder));
  }

  /** A file keeps its first name however its folder is spelled later, and takes none that another file has. */
  settleNames(inputs: readonly Input[]): void {
    const owners = new Map(Array.from(this.#files, ([path, { name }]) => [name, path]));
    for (const input of inputs) {
      if (!input.file) continue;
      const owner = owners.get(input.name);
      const isTaken = owner !== undefined && existsSync(owner);
      input.name = this.#files.get(input.file.path)?.name ?? (isTaken ? input.file.path : input.name);
    }
  }

  /** Whether the index has a file of a folder as it now is. The file is read only if its times alone have changed. */
  async isCurrent({ file, isNamed, bytes }: Input, index: Index): Promise<boolean> {
    const entry = file && !isNamed ? this.#files.get(file.path) : undefined;
    const version = entry?.version;
    if (!file || !version || version.size !== file.stats.size) return false;
    // Options that were needed once need not be repeated, but new ones must take effect.
    if (this.#options !== "{}" && this.#options !== version.options) return false;
    if (!entry.ids.every((id) => index.has(id))) return false;
    if (version.times === timesOf(file.stats)) return true;
    const hash = createFileHash();
    try {
      for await (const chunk of bytes()) hash.update(chunk);
    } catch {
      // Reading it for its documents will report why.
      return false;
    }
    if (hash.digest("base64") !== version.hash) return false;
    version.times = timesOf(file.stats);
    this.#hasChanged = true;
    return true;
  }

  /** Records what was read, and deletes the documents that no file gives any longer. Returns their number. */
  reconcile(index: Index, { inputs, folders, unreadable }: Selection, harvests: readonly Harvest[]): number {
    const former: string[][] = [];
    const present = new Set(inputs.map(({ file }) => file?.path));
    for (const [path, { ids }] of this.#files) {
      const isIn = (folder: string): boolean => isWithin(path, folder);
      if (present.has(path) || !folders.some(isIn) || unreadable.some(isIn)) continue;
      former.push(ids);
      this.#files.delete(path);
    }
    for (const harvest of harvests) former.push(this.#record(harvest));

    const stale = new Set(former.flat());
    if (stale.size > 0) for (const { ids } of this.#files.values()) for (const id of ids) stale.delete(id);
    if (this.#hasChanged || stale.size > 0) {
      index.setMetadata(METADATA_KEY, { folder: this.#folder, files: [...this.#files] } satisfies Stored);
    }
    return [...stale].filter((id) => index.delete(id)).length;
  }

  /** Returns the ids that the file gave before. */
  #record({ input: { file, name }, ids, isWhole, hash }: Harvest): string[] {
    if (!file || !ids) return [];
    const before = this.#files.get(file.path)?.ids ?? [];
    if (ids.length === 0 && before.length === 0) return [];
    this.#hasChanged = true;
    if (!isWhole) {
      // A record that has gone bad is not gone: its last good version stays.
      this.#files.set(file.path, { name, ids: [...new Set([...before, ...ids])] });
    } else if (ids.length === 0) this.#files.delete(file.path);
    else {
      const { stats } = file;
      const version = hash && {
        size: stats.size,
        times: timesOf(stats),
        hash: hash.digest("base64"),
        options: this.#options,
      };
      this.#files.set(file.path, { name, ids, version });
    }
    return before;
  }
}
