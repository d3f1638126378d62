import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createAnalyzer, languageCode } from "@limn/analysis";
import {
  BOOLEAN,
  COUNT,
  checkOptions,
  FUNCTION,
  invalidArgument,
  isObject,
  LimnError,
  messageOf,
  NAMES,
  OBJECT,
  type Rule,
  type Rules,
  SIGNAL,
  STRING,
  throwIfAborted,
} from "@limn/base";
import type { Index } from "@limn/limn";
import { FolderWatch } from "./folder-watch.ts";
import { FileLedger } from "./ingest/file-ledger.ts";
import { statOf } from "./ingest/inputs.ts";
import { type Destination, Job, type JobOptions, type JobResult } from "./ingest/job.ts";
import type { SkipReason } from "./ingest/log.ts";
import type { ExtractionOptions, FileProgress, IndexOptions, IndexSummary } from "./ingest/options.ts";
import { Target } from "./ingest/target.ts";
import { checkEncoding } from "./readers/decode.ts";
import type { WalkOptions } from "./walk.ts";

/** The options of `syncFolder`. */
export interface SyncOptions extends WalkOptions, ExtractionOptions {
  /** The encoding of text files that have no byte-order mark. Default: detected. */
  encoding?: string;
  /** Reads unchanged files again, as after a change to an extractor. */
  force?: boolean;
  /** Called often during a long job. */
  onProgress?(progress: FileProgress): void;
  /** Stops the job, which then changes nothing. It also closes a watcher. */
  signal?: AbortSignal;
}

/** A file, or a part of one, that was left out. If it has a fault, its earlier document is still in the index. */
export interface SkippedFile {
  /** Relative to the folder. */
  path: string;
  reason: SkipReason;
  /** A sentence that names the file and the cause. */
  message: string;
}

/** What a sync did. */
export interface SyncReport {
  /** These three count documents. A file is one document, but a mailbox has one for each message. */
  added: number;
  changed: number;
  removed: number;
  /** Files that did not need reading. */
  unchanged: number;
  /** Files that were indexed by their names alone, as scans are. */
  withoutText: number;
  skipped: SkippedFile[];
}

/** The options of `watchFolder`. */
export interface WatchOptions extends SyncOptions {
  /** Called after the first sync, and after each later one that changed the index or skipped a file. */
  onSync?(report: SyncReport): void;
  /** Hears that the folder is missing or that a sync failed. The watcher goes on trying. Default: a process warning. */
  onError?(error: Error): void;
  /** Milliseconds between checks of the whole folder, which find what the system does not report. Default: 10 minutes. */
  rescanInterval?: number;
}

/** Keeps an index in step with a folder. It also keeps the process alive. */
export interface FolderWatcher extends AsyncDisposable {
  /** What the first sync did. */
  readonly report: SyncReport;
  /** Stops watching, and drops a sync that is under way. Close the watcher before its index. */
  close(): Promise<void>;
}

const GLOBS: Rule = ['an array of globs, such as ["*.md"]', NAMES[1]];
const POSITIVE: Rule = ["a number above 0", (value) => typeof value === "number" && value > 0];
const isExtractor = (value: unknown): boolean => ["function", "string"].includes(typeof value) || value instanceof URL;

const SYNC_RULES: Rules<SyncOptions> = {
  include: GLOBS,
  exclude: GLOBS,
  hidden: BOOLEAN,
  gitignore: BOOLEAN,
  extractors: [
    'an object such as { ".rtf": read }, with a function or the path of a module for each extension',
    (value) =>
      isObject(value) && Object.entries(value).every(([key, item]) => /^\.?[^./*]+$/.test(key) && isExtractor(item)),
  ],
  limits: OBJECT,
  threads: COUNT,
  encoding: STRING,
  force: BOOLEAN,
  onProgress: FUNCTION,
  signal: SIGNAL,
};
const WATCH_RULES: Rules<WatchOptions> = {
  ...SYNC_RULES,
  onSync: FUNCTION,
  onError: FUNCTION,
  rescanInterval: POSITIVE,
};

/** The last job of each index, by its folder. An index takes one job at a time. */
const turns = new Map<string, Promise<unknown>>();

/** Runs the jobs of one index, and keeps its ledger in memory between them. */
class Syncer {
  readonly #target: Destination;
  #ledger: FileLedger | undefined;
  /** The job that ran last. */
  job: Job | undefined;

  constructor(target: Destination) {
    this.#target = target;
  }

  run(paths: readonly string[], options: JobOptions): Promise<JobResult> {
    const { realPath } = this.#target;
    const start = (): Promise<JobResult> => this.#run(paths, options);
    const turn = (turns.get(realPath) ?? Promise.resolve()).then(start, start);
    turns.set(realPath, turn);
    return turn.finally(() => turns.get(realPath) === turn && turns.delete(realPath));
  }

  async #run(paths: readonly string[], options: JobOptions): Promise<JobResult> {
    const { index, realPath } = this.#target;
    const ledger = index && this.#ledger?.matches(index) ? this.#ledger : new FileLedger(index, realPath);
    this.#ledger = undefined;
    options.signal?.throwIfAborted();
    this.job = new Job(this.#target, ledger, options);
    const result = await this.job.run(paths);
    this.#ledger = ledger;
    return result;
  }
}

type Changes = JobOptions["changes"];

/** Checks the arguments of `syncFolder` or `watchFolder`, and returns a function that syncs. */
async function prepare(
  owner: string,
  index: Index,
  given: string | URL,
  options: SyncOptions,
): Promise<{
  folder: string;
  indexFolder: string;
  sync(signal?: AbortSignal, changes?: Changes): Promise<[SyncReport, string[]]>;
}> {
  if (typeof index?.folder !== "string") {
    const expected = 'an index from the openIndex of "limn-search". To sync in a thread, open the index there';
    throw new LimnError("INVALID_ARGUMENT", `The first argument of ${owner} must be ${expected}.`);
  }
  const path = given instanceof URL ? fileURLToPath(given) : given;
  if (typeof path !== "string" || path === "") throw invalidArgument(`The folder of ${owner}`, "a path", given);
  checkOptions(`limits in ${owner}`, options.limits ?? {}, { timeout: POSITIVE, unpackedBytes: POSITIVE });
  if (!statOf(path).isDirectory())
    throw new LimnError("INVALID_ARGUMENT", `${path} is a file, and ${owner} takes a folder.`);
  if (!["title", "body"].some((name) => Object.hasOwn(index.schema, name)) && index.stats().documents === 0) {
    throw new LimnError(
      "SCHEMA_MISMATCH",
      "The index has no title or body field. Open it with { schema: fileSchema }.",
    );
  }
  // Deleting what cannot be there throws at once if the index is read-only.
  index.delete("");
  const { encoding, force } = options;
  if (encoding !== undefined) await checkEncoding(encoding);
  const folder = path === "-" ? "./-" : path;
  const indexFolder = realpathSync(index.folder);
  const syncer = new Syncer({ index, realPath: indexFolder });
  async function sync(signal?: AbortSignal, changes?: Changes): Promise<[SyncReport, string[]]> {
    const skipped: SkippedFile[] = [];
    const result = await syncer
      .run([folder], {
        ...options,
        records: encoding === undefined ? {} : { encoding },
        force: force && changes === undefined,
        defaultReading: "files",
        changes,
        signal,
        onSkip: ({ name, relative = name }, reason, message) => skipped.push({ path: relative, reason, message }),
      })
      .catch((error: unknown) => {
        throwIfAborted(signal, "Nothing was changed.");
        throw error;
      });
    const { indexed, changed, removed, withoutText, files, links } = result;
    return [{ added: indexed - changed, changed, removed, unchanged: files.unchanged, withoutText, skipped }, links];
  }
  return { folder, indexFolder, sync };
}

/**
 * Makes an index match a folder, in one commit: new and changed files are read, and the documents of those that are
 * gone are removed. A bad file is reported, and stops nothing. A document's id is the path of its file, starting with
 * `folder` as you first gave it.
 *
 * @example
 * const index = openIndex("papers.limn", { schema: fileSchema, language: "en" });
 * const { added, skipped } = await syncFolder(index, "papers", { exclude: ["drafts"] });
 * index.close();
 */
export async function syncFolder(index: Index, folder: string | URL, options: SyncOptions = {}): Promise<SyncReport> {
  checkOptions("syncFolder", options, SYNC_RULES);
  const { sync } = await prepare("syncFolder", index, folder, options);
  return (await sync(options.signal))[0];
}

/**
 * Syncs a folder as `syncFolder` does, and then commits each change to it until the watcher is closed.
 *
 * @example
 * const index = openIndex("papers.limn", { schema: fileSchema, language: "en" });
 * const watcher = await watchFolder(index, "papers", { onSync: ({ added }) => console.log(added) });
 * await watcher.close();
 * index.close();
 */
export async function watchFolder(
  index: Index,
  folder: string | URL,
  options: WatchOptions = {},
): Promise<FolderWatcher> {
  checkOptions("watchFolder", options, WATCH_RULES);
  const { onSync, onError = (error: Error): void => process.emitWarning(error), rescanInterval, ...rest } = options;
  const { folder: path, indexFolder, sync } = await prepare("watchFolder", index, folder, rest);
  const watch = new FolderWatch(path, { ...rest, indexFolder, rescanInterval, onError });
  const close = (): Promise<void> => watch.close();
  try {
    await watch.listen();
    const [report, links] = await sync(watch.signal);
    onSync?.(report);
    watch.follow(links, async (changes) => {
      const [next, nextLinks] = await sync(watch.signal, changes);
      if (next.added + next.changed + next.removed + next.skipped.length > 0) onSync?.(next);
      return nextLinks;
    });
    return { report, close, [Symbol.asyncDispose]: close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Does the work of `limn index`: opens or creates the index in `folder`, and brings files and folders into it. */
export async function indexFiles(
  folder: string,
  paths: readonly string[],
  options: IndexOptions = {},
): Promise<IndexSummary> {
  const { signal, onMessage, onWatch } = options;
  if (options.records?.encoding !== undefined) await checkEncoding(options.records.encoding);
  // A misspelt name should not come to light only after all the input has been read.
  if (options.analyzer !== undefined) createAnalyzer(options.analyzer, options.analyzers);
  if (options.language !== undefined) languageCode("The language", options.language);
  const stray = onWatch && paths.find((path) => path === "-" || !statOf(path).isDirectory());
  if (stray) throw new LimnError("INVALID_ARGUMENT", `Only folders can be watched, and ${stray} is none.`);

  const target = new Target(folder, { memoryBudget: options.memory, analyzers: options.analyzers });
  const syncer = new Syncer(target);
  const onError = (error: Error): void => onMessage?.("warn", messageOf(error));
  const watches = (onWatch ? paths : []).map(
    (path) => new FolderWatch(path, { ...options, indexFolder: target.realPath, onError }),
  );
  try {
    for (const watch of watches) await watch.listen();
    const { links, changed: _, ...summary } = await syncer.run(paths, { ...options, defaultReading: "records" });
    if (target.isNewAmongOtherFiles) {
      onMessage?.(
        "warn",
        `${folder} held other files, and now holds the index too. The first argument names the index.`,
      );
    }
    if (onWatch) {
      target.keep();
      onWatch(summary);
      const later = { ...options, language: undefined, force: false, onProgress: undefined };
      for (const [at, watch] of watches.entries()) {
        watch.follow(links, async (changes) => {
          const job = { ...later, defaultReading: "records", changes, signal: watch.signal } as const;
          const { links: nextLinks, changed: _, ...next } = await syncer.run([paths[at]], job);
          if (next.indexed + next.removed > 0) onWatch(next);
          return nextLinks;
        });
      }
      await Promise.all(watches.map(({ ended }) => ended));
    }
    target.index?.close();
    return summary;
  } catch (error) {
    await Promise.all(watches.map((watch) => watch.close()));
    target.abandon();
    const added = syncer.job?.addedFields ?? [];
    if (added.length > 0) onMessage?.("warn", `These new fields remain, empty: ${added.join(", ")}.`);
    throwIfAborted(signal, `Nothing ${added.length > 0 ? "else " : ""}was changed.`);
    throw error;
  }
}
