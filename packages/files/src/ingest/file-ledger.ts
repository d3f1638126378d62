import { existsSync, lstatSync, readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { Index } from "@limn/limn";
import { createFileHash } from "../readers/streams.ts";
import { isWithin, withinAny } from "../walk.ts";
import type { InputResult } from "./documents.ts";
import { type Input, identityOf, knownInput, type Selection, type Stamp, type Times } from "./inputs.ts";
import { type FileEntry, idsOf, LedgerPages } from "./ledger-pages.ts";
import type { Log } from "./log.ts";
import { pace } from "./pass.ts";

/** The time of the last change of status catches tools that restore the time of modification. */
const hasTimes = (entry: Times, { mtimeMs, ctimeMs }: Times): boolean =>
  entry.mtimeMs === mtimeMs && entry.ctimeMs === ctimeMs;

/** A file that was changed within a tick of being looked at may change again, and keep its times. Its hash must decide. */
function timesToKeep({ mtimeMs, ctimeMs, isFresh }: Stamp): Pick<Stamp, "mtimeMs" | "ctimeMs"> {
  return { mtimeMs, ctimeMs: isFresh ? 0 : ctimeMs };
}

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

/** Which file gave which documents. It changes as a job goes, so it must be dropped if the job fails. */
export class FileLedger {
  readonly #pages: LedgerPages;
  /** Numbers the job, to mark the files that it has met. */
  #job = 0;
  /** The options that decide what a file gives, as JSON. */
  #optionsFor: (path: string) => string = () => "{}";
  /** The ids that files gave before this job, and may give no longer. */
  #former = new Set<string>();
  /** The files that gave nothing, as they then were. A watcher does not try them again until they change. */
  readonly #refused = new Map<string, Stamp>();

  /** `folder` is the real path of the index. */
  constructor(index: Index | undefined, folder: string) {
    this.#pages = new LedgerPages((key) => index?.getMetadata(key), folder);
  }

  /** Whether nobody else has written the ledger since this one was read. */
  matches(index: Index): boolean {
    return this.#pages.isLatest(index);
  }

  beginJob(optionsFor: (path: string) => string): void {
    this.#job++;
    this.#optionsFor = optionsFor;
    this.#former = new Set();
  }

  /**
   * Notes that a file is there, and returns whether it needs no further thought. That is so for most files of a large
   * folder, which therefore cost no memory. `index` is undefined if everything is to be read.
   */
  meet(path: string, stamp: Times, index: Index | undefined): "unchanged" | "settled" | undefined {
    const entry = this.#pages.entries.get(path);
    const isRepeat = entry?.job === this.#job;
    if (entry) entry.job = this.#job;
    if (!index) return undefined;
    const refused = this.#refused.size > 0 ? this.#refused.get(path) : undefined;
    if (refused && hasTimes(refused, stamp)) return "settled";
    // Files of records may share ids, and are weighed together later.
    if (!entry || entry.ids || !hasTimes(entry, stamp) || !this.#mayBeCurrent(path, entry, stamp, index))
      return undefined;
    return isRepeat ? "settled" : "unchanged";
  }

  /** A file keeps its first name and folder however they are spelled later, and takes no name that another file has. */
  settleNames(inputs: readonly Input[]): void {
    const { entries } = this.#pages;
    const newcomers = new Map<string, Input>();
    for (const input of inputs) {
      const entry = input.file && entries.get(input.file.path);
      if (input.file && entry) [input.name, input.file.depth] = [entry.name, Math.max(entry.depth, input.file.depth)];
      else if (input.file && entries.size > 0) newcomers.set(input.name, input);
    }
    for (const [path, { name }] of newcomers.size > 0 ? entries : []) {
      const input = newcomers.get(name);
      if (input?.file && existsSync(path)) input.name = input.file.path;
    }
  }

  /**
   * The paths of the files that are gone: from a folder that was searched, or by being renamed. A file that is merely
   * missing from anywhere else may be on a disk that is unplugged.
   */
  goneFiles({ inputs, folders, unreadable, only }: Selection, log: Log): Set<string> {
    const isSought = withinAny(only ?? []);
    const absent: [string, FileEntry][] = [];
    for (const [path, entry] of this.#pages.entries) {
      if (entry.job !== this.#job && (!only || isSought(path))) absent.push([path, entry]);
    }
    const isSearched = withinAny([...folders, ...this.#formerPaths(inputs, folders, absent)]);
    const isUnreadable = withinAny(unreadable);
    const gone = new Set<string>();
    const vacated = new Set<string>();
    for (const [path, { identity }] of absent.filter(([path]) => isSearched(path) && !isUnreadable(path))) {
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
  #formerPaths(inputs: readonly Input[], folders: readonly string[], absent: [string, FileEntry][]): Set<string> {
    const former = new Set<string>();
    const newFiles = inputs.flatMap(({ file }) => (file && !this.#pages.entries.has(file.path) ? file : []));
    if (absent.length === 0 || newFiles.length === 0) return former;
    // A copy has a new time of status, so equal times show the same file too.
    const markOf = (path: string, { size, mtimeMs, ctimeMs }: Times): string =>
      `${basename(path)} ${size} ${mtimeMs} ${ctimeMs}`;
    const byMark = new Map(
      absent.flatMap(([path, entry]) => [entry.identity, markOf(path, entry)].map((mark) => [mark, path])),
    );
    for (const { path, stamp } of newFiles) {
      const before = byMark.get(identityOf(stamp)) ?? byMark.get(markOf(path, stamp));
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
  rivalsOf(paths: ReadonlySet<string>): Map<string, Input | undefined> {
    const { entries } = this.#pages;
    const rivals = new Map<string, Input | undefined>();
    const contested = new Set([...paths].flatMap((path) => idsOf(entries.get(path))));
    for (let known = -1; contested.size > 0 && known < rivals.size; ) {
      known = rivals.size;
      for (const [path, entry] of entries) {
        const isRival = entry.ids ? entry.ids.some((id) => contested.has(id)) : contested.has(entry.name);
        if (!isRival || paths.has(path) || rivals.has(path)) continue;
        rivals.set(path, knownInput(entry.name, path, entry.depth));
        for (const id of idsOf(entry)) contested.add(id);
      }
    }
    return rivals;
  }

  /** Whether the index has a file of a folder as it now is. The file is read only if its times alone have changed. */
  async isCurrent(input: Input, index: Index, signal: AbortSignal): Promise<boolean> {
    const { file } = input;
    const entry = file && !input.isNamed ? this.#pages.entries.get(file.path) : undefined;
    if (!file || !entry || !this.#mayBeCurrent(file.path, entry, file.stamp, index)) return false;
    if (hasTimes(entry, file.stamp)) return true;
    const hash = createFileHash();
    try {
      for await (const chunk of input.bytes()) {
        hash.update(chunk);
        await pace({ signal }, 0);
      }
    } catch {
      signal.throwIfAborted();
      // Reading it for its documents will report why.
      return false;
    }
    if (hash.digest("base64") !== entry.hash) return false;
    this.#pages.set(file.path, { ...entry, ...timesToKeep(file.stamp), identity: identityOf(file.stamp) });
    return true;
  }

  #mayBeCurrent(path: string, entry: FileEntry, { size }: Times, index: Index): boolean {
    if (entry.hash === undefined || entry.size !== size) return false;
    // Options that were needed once need not be repeated, but new ones must take effect.
    const options = this.#optionsFor(path);
    if (options !== "{}" && options !== entry.options) return false;
    return entry.ids ? entry.ids.every((id) => index.has(id)) : index.has(entry.name);
  }

  /** Notes what a file gave, and returns how many of its documents it had given before. */
  record({ input: { file, name }, ids, isWhole, hash }: InputResult): number {
    if (!file || !ids) return 0;
    const { path, stamp, depth } = file;
    const before = new Set(idsOf(this.#pages.entries.get(path)));
    if (ids.length === 0 && !stamp.isFresh) this.#refused.set(path, stamp);
    else this.#refused.delete(path);
    if (ids.length === 0 && before.size === 0) return 0;
    // A record that has gone bad is not gone: its last good version stays.
    const kept = isWhole ? ids : [...new Set([...before, ...ids])];
    if (isWhole) for (const id of before) this.#former.add(id);
    if (kept.length === 0) this.#pages.delete(path);
    else {
      const { mtimeMs, ctimeMs } = timesToKeep(stamp);
      this.#pages.set(path, {
        name,
        ids: kept.length === 1 && kept[0] === name ? undefined : kept,
        depth,
        identity: identityOf(stamp),
        size: stamp.size,
        mtimeMs,
        ctimeMs,
        hash: isWhole ? hash : undefined,
        options: this.#optionsFor(path),
        page: 0,
        job: this.#job,
      });
    }
    return ids.filter((id) => before.has(id)).length;
  }

  get hasChanged(): boolean {
    return this.#pages.hasChanged;
  }

  /** Deletes the documents that no file gives any longer, and returns their number. It all awaits the index's commit. */
  reconcile(index: Index, gone: ReadonlySet<string>): number {
    const stale = this.#former;
    for (const path of gone) {
      for (const id of idsOf(this.#pages.entries.get(path))) stale.add(id);
      this.#pages.delete(path);
    }
    for (const { name, ids } of stale.size > 0 ? this.#pages.entries.values() : []) {
      if (ids) for (const id of ids) stale.delete(id);
      else stale.delete(name);
    }
    this.#pages.save(index);
    return [...stale].filter((id) => index.delete(id)).length;
  }
}
