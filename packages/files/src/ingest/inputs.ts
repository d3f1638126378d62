import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, normalize, sep } from "node:path";
import { addAbortSignal, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { LimnError } from "@limn/base";
import type { FileName } from "../readers/read.ts";
import { type Bytes, fileBytes, systemProblem } from "../readers/streams.ts";
import { childPath, type WalkPlan, walk } from "../walk.ts";
import type { Log } from "./log.ts";

const STDIN_NAME = "stdin";

export type Times = Pick<Stats, "size" | "mtimeMs" | "ctimeMs">;

/** What is kept of a file's `Stats`, which are too large to hold for a whole folder. */
export interface Stamp extends Times, Pick<Stats, "dev" | "ino" | "birthtimeMs"> {
  /** Whether the clock of its file system may not have ticked since it changed. */
  isFresh: boolean;
}

export interface InputFile {
  /** Absolute. */
  path: string;
  /** How many parts of the path lie below the folder that it was found in. */
  depth: number;
  stamp: Stamp;
}

export interface Input extends FileName {
  /** Present for an ordinary file. */
  file?: InputFile;
  /** Undefined for a pipe, which can be read only once. */
  size: number | undefined;
  bytes(): Bytes;
}

export interface Selection {
  /** The files that may have changed. The others are only counted. */
  inputs: Input[];
  unchanged: number;
  /** The real paths of the folders that were named, and the paths within them that were searched, if not all. */
  folders: string[];
  only: readonly string[] | undefined;
  /** What could not be looked at, and so is not known to be gone. */
  unreadable: string[];
  /** The real paths that links lead to. */
  links: string[];
}

export const identityOf = ({ dev, ino, birthtimeMs }: Stamp): string => `${dev} ${ino} ${birthtimeMs}`;

const slashed = (path: string): string => normalize(path).replaceAll(sep, "/");

/** Merely opening and closing one of the SQLite files of any index would cost this process its lock on it. */
function isCatalogFile(path: string): boolean {
  if (!path.includes("catalog.db") && !path.endsWith("write.lock")) return false;
  return /[\\/](catalog\.db[^\\/]*|write\.lock)$/.test(path) && existsSync(join(dirname(path), "write.lock"));
}

class FileInput implements Input {
  name: string;
  readonly isNamed: boolean;
  readonly file: InputFile;
  readonly size: number;

  constructor(name: string, path: string, depth: number, stats: Stats, isNamed: boolean) {
    const { size, mtimeMs, ctimeMs, dev, ino, birthtimeMs } = stats;
    // FAT counts in steps of two seconds, and most others in steps of a few milliseconds.
    const isFresh = Math.abs(Date.now() - mtimeMs) < (mtimeMs % 1000 === 0 ? 2000 : 10);
    this.name = name;
    this.isNamed = isNamed;
    this.file = { path, depth, stamp: { size, mtimeMs, ctimeMs, dev, ino, birthtimeMs, isFresh } };
    this.size = size;
  }

  get relative(): string {
    return this.file.path.split(sep).slice(-this.file.depth).join("/");
  }

  bytes(): Bytes {
    return fileBytes(this.file.path);
  }
}

/** A file that an earlier job read, unless it is out of reach. */
export function knownInput(name: string, path: string, depth: number): Input | undefined {
  return existsSync(path) ? new FileInput(name, path, depth, statSync(path), false) : undefined;
}

const streamOf = (bytes: AsyncIterable<Uint8Array>): Readable =>
  bytes instanceof Readable ? bytes : Readable.from(bytes, { objectMode: false });

function pipeInput(name: string, open: () => Readable, signal: AbortSignal): Input {
  return { name, isNamed: true, size: undefined, bytes: () => addAbortSignal(signal, open()) };
}

interface Search extends Omit<WalkPlan, "isBarred"> {
  stdin: AsyncIterable<Uint8Array> | undefined;
  signal: AbortSignal;
  log: Log;
  /** Hears of each file, and says if it need not be read. */
  meet(path: string, times: Times): "unchanged" | "settled" | undefined;
  /** Hears how many files have been found so far. */
  onCount(files: number): void;
}

/** A walk gives the event loop a turn after this many files, which take a few milliseconds. */
const FILES_IN_A_SLICE = 512;

/** Turns the arguments into files. `indexFolder` is a real path, and `-` is standard input. */
export async function selectInputs(paths: readonly string[], indexFolder: string, search: Search): Promise<Selection> {
  const { signal, log, only } = search;
  const selection: Selection = { inputs: [], unchanged: 0, folders: [], only, unreadable: [], links: [] };
  const taken = new Set<string>();
  const take = (input: Input): void => {
    const key = input.file?.path ?? input.name;
    if (!taken.has(key)) selection.inputs.push(input);
    taken.add(key);
  };
  const isIndex = (real: string): boolean => real === indexFolder || isCatalogFile(real);

  async function searchFolder(given: string, root: string): Promise<void> {
    selection.folders.push(root);
    const prefix = slashed(join(given, "-")).slice(0, -1);
    let count = 0;
    for (const found of walk(root, { ...search, isBarred: isIndex })) {
      const { relative } = found;
      // Until a link is met, a file's real path is its path here, and need not be made again.
      const path =
        "real" in found && selection.links.length === 0
          ? found.real
          : childPath(root, sep === "/" ? relative : normalize(relative));
      if ("stats" in found) {
        const state = search.meet(path, found.stats);
        if (state === "unchanged") selection.unchanged++;
        if (!state) take(new FileInput(prefix + relative, path, relative.split("/").length, found.stats, false));
      } else if ("target" in found) {
        selection.links.push(found.target);
        if (only) selection.unreadable.push(path);
      } else {
        selection.unreadable.push(relative === "" ? root : path);
        log.skipFile({ name: prefix + relative, isNamed: false, relative }, "unreadable", systemProblem(found.error));
      }
      if (++count % FILES_IN_A_SLICE > 0) continue;
      search.onCount(selection.inputs.length + selection.unchanged);
      await setImmediate();
      signal.throwIfAborted();
    }
  }

  for (const given of paths) {
    const stats = given === "-" ? undefined : statOf(given);
    if (!stats) take(pipeInput(STDIN_NAME, () => streamOf(search.stdin ?? process.stdin), signal));
    else if (!stats.isFile() && !stats.isDirectory()) take(pipeInput(given, () => createReadStream(given), signal));
    else if (isIndex(realpathSync(given))) {
      // Among other paths it comes from a shell's `*`.
      if (paths.length > 1) continue;
      throw new LimnError("INVALID_ARGUMENT", `${given} is the index itself. Give the index a folder of its own.`);
    } else if (stats.isFile()) {
      const path = realpathSync(given);
      search.meet(path, stats);
      take(new FileInput(slashed(given), path, 1, stats, true));
    } else await searchFolder(given, realpathSync(given));
  }
  return selection;
}

export function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (cause) {
    throw new LimnError("INVALID_INPUT", `Cannot read ${path}: ${systemProblem(cause)}. Check the path.`, { cause });
  }
}

/** Keeps what comes through pipes in temporary files, for jobs that read their input twice. */
export class Spool {
  #folder: string | undefined;

  async keep(inputs: readonly Input[]): Promise<void> {
    for (const [number, input] of inputs.entries()) {
      if (input.size !== undefined) continue;
      this.#folder ??= mkdtempSync(join(tmpdir(), "limn-"));
      const path = join(this.#folder, String(number));
      await pipeline(input.bytes(), createWriteStream(path));
      input.size = statSync(path).size;
      input.bytes = (): Bytes => fileBytes(path);
    }
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }
}
