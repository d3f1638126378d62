import { existsSync, lstatSync, readdirSync, realpathSync, type Stats } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { IndexReader } from "@limn/index";
import type { Index } from "@limn/limn";
import { mergeIndexes, openIndex } from "@limn/limn";
import { isWithin } from "../walk.ts";
import type { InputResult } from "./documents.ts";
import type { Input, Selection } from "./inputs.ts";
import type { Log } from "./log.ts";
import type { RecordOptions } from "./options.ts";
import { createFileHash } from "./pass.ts";

const METADATA_KEY = "limn:files";

interface FileEntry {
  name: string;
  ids: string[];
  /** What the file keeps when it, or a folder above it, is renamed. */
  identity?: string;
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

const identityOf = ({ dev, ino, birthtimeMs }: Stats): string => `${dev} ${ino} ${birthtimeMs}`;

/**
 * Where the disk of a missing file was attached, if it seems to be unplugged. That leaves a link that leads nowhere, or
 * a mount point: an empty folder on another device than the file was.
 */
function vacatedPlace(path: string, identity: string | undefined): string | undefined {
  const folder = dirname(path);
  try {
    const stats = lstatSync(folder, { throwIfNoEntry: false });
    if (!stats) return folder === path ? undefined : vacatedPlace(folder, identity);
    if (stats.isSymbolicLink()) return existsSync(folder) ? undefined : folder;
    const isOtherDevice = identity !== undefined && !identity.startsWith(`${stats.dev} `);
    return isOtherDevice && readdirSync(folder).length === 0 ? folder : undefined;
  } catch {
    // A file has taken the place of one of the folders.
    return undefined;
  }
}

/** The entries of a ledger that is found in `folder`. Files that moved along with their index get their new paths. */
function entriesOf(stored: Stored | undefined, folder: string): Stored["files"] {
  return (stored?.files ?? []).map(([path, entry]) => {
    const movedAlong = stored && stored.folder !== folder && !existsSync(path);
    return [movedAlong ? resolve(folder, relative(stored.folder, path)) : path, entry];
  });
}

/** As `mergeIndexes`, and the new index also remembers which file gave which documents in each of the others. */
export async function mergeFileIndexes(
  target: string,
  folders: readonly string[],
  options: Parameters<typeof mergeIndexes>[2] = {},
): Promise<{ documents: number }> {
  const merged = await mergeIndexes(target, folders, options);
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
  if (files.size === 0) return merged;
  const index = openIndex(target, { analyzers: options.analyzers });
  index.setMetadata(METADATA_KEY, { folder: realpathSync(target), files: [...files] } satisfies Stored);
  index.close();
  return merged;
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

  /**
   * The paths of the files that are gone: from a folder that was named, or by being renamed. A file that is merely
   * missing from anywhere else may be on a disk that is unplugged.
   */
  goneFiles({ inputs, folders, unreadable }: Selection, log: Log): Set<string> {
    const present = new Set(inputs.map(({ file }) => file?.path));
    const absent = [...this.#files].filter(([path]) => !present.has(path));
    const searched = [...folders, ...this.#formerPaths(inputs, folders, absent)];
    const isGone = (path: string): boolean =>
      searched.some((folder) => isWithin(path, folder)) && !unreadable.some((folder) => isWithin(path, folder));
    const gone = new Set<string>();
    const vacated = new Set<string>();
    for (const [path, { identity }] of absent.filter(([path]) => isGone(path))) {
      const place = vacatedPlace(path, identity);
      if (place === undefined) gone.add(path);
      else vacated.add(place);
    }
    for (const name of vacated) {
      log.note({ name, isNamed: false }, "its disk seems to be unplugged, so its documents stay in the index.");
    }
    return gone;
  }

  /** Where the new files among `inputs`, and the folders that they were found in, stood before they were renamed. */
  #formerPaths(inputs: readonly Input[], folders: readonly string[], absent: Stored["files"]): Set<string> {
    // A copy has a new time of status, so equal times show the same file too.
    const marks = absent.flatMap(([path, { identity, version }]) =>
      [identity, version && `${basename(path)} ${version.size} ${version.times}`].map((mark) => [mark, path] as const),
    );
    const byMark = new Map(marks);
    const former = new Set<string>();
    for (const { file } of inputs) {
      if (!file || this.#files.has(file.path)) continue;
      const { path, stats } = file;
      const before = byMark.get(identityOf(stats)) ?? byMark.get(`${basename(path)} ${stats.size} ${timesOf(stats)}`);
      if (before === undefined || existsSync(before)) continue;
      const inFolder = path.slice(folders.find((folder) => isWithin(path, folder))?.length);
      const folder = before.slice(0, -inFolder.length);
      former.add(inFolder !== path && before.endsWith(inFolder) && !existsSync(folder) ? folder : before);
    }
    return former;
  }

  /**
   * The unchanged files that must be read again, because they share an id with one that has changed or gone. That one's
   * record may be the one in the index.
   */
  rivalsOf(paths: ReadonlySet<string>): Map<string, string> {
    const rivals = new Map<string, string>();
    const contested = new Set([...paths].flatMap((path) => this.#files.get(path)?.ids ?? []));
    for (let known = -1; contested.size > 0 && known < rivals.size; ) {
      known = rivals.size;
      for (const [path, { name, ids }] of this.#files) {
        if (paths.has(path) || rivals.has(path) || !ids.some((id) => contested.has(id))) continue;
        rivals.set(path, name);
        for (const id of ids) contested.add(id);
      }
    }
    return rivals;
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
  reconcile(index: Index, gone: ReadonlySet<string>, results: readonly InputResult[]): number {
    const former: string[][] = [];
    for (const path of gone) {
      former.push(this.#files.get(path)?.ids ?? []);
      this.#hasChanged = this.#files.delete(path);
    }
    for (const result of results) former.push(this.#record(result));

    const stale = new Set(former.flat());
    if (stale.size > 0) for (const { ids } of this.#files.values()) for (const id of ids) stale.delete(id);
    if (this.#hasChanged) {
      index.setMetadata(METADATA_KEY, { folder: this.#folder, files: [...this.#files] } satisfies Stored);
    }
    return [...stale].filter((id) => index.delete(id)).length;
  }

  /** Returns the ids that the file gave before. */
  #record({ input: { file, name }, ids, isWhole, hash }: InputResult): string[] {
    if (!file || !ids) return [];
    const before = this.#files.get(file.path)?.ids ?? [];
    if (ids.length === 0 && before.length === 0) return [];
    this.#hasChanged = true;
    if (!isWhole) {
      // A record that has gone bad is not gone: its last good version stays.
      this.#files.set(file.path, { name, ids: [...new Set([...before, ...ids])], identity: identityOf(file.stats) });
    } else if (ids.length === 0) this.#files.delete(file.path);
    else {
      const { stats } = file;
      const version = hash && {
        size: stats.size,
        times: timesOf(stats),
        hash: hash.digest("base64"),
        options: this.#options,
      };
      this.#files.set(file.path, { name, ids, identity: identityOf(stats), version });
    }
    return before;
  }
}
