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
import { basename, dirname, join, normalize, sep } from "node:path";
import { addAbortSignal, type Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { LimnError } from "@limn/base";
import type { FileName } from "../readers/read.ts";
import { type Bytes, fileBytes } from "../readers/streams.ts";
import { type WalkOptions, walk } from "../walk.ts";
import { type Log, systemProblem } from "./log.ts";

const STDIN_NAME = "stdin";

export interface Input extends FileName {
  /** Present for an ordinary file. `path` is absolute. */
  file?: { path: string; stats: Stats };
  /** Undefined for a pipe, which can be read only once. */
  size: number | undefined;
  bytes(): Bytes;
}

export interface Selection {
  inputs: Input[];
  /** The real paths of the folders that were named. */
  folders: string[];
  /** What could not be looked at, and so is not known to be gone. */
  unreadable: string[];
}

const slashed = (path: string): string => normalize(path).replaceAll(sep, "/");

const isCatalogFile = (name: string): boolean => /^(catalog\.db|write\.lock)/.test(name);

function fileInput(name: string, path: string, stats: Stats, isNamed: boolean): Input {
  return { name, isNamed, file: { path, stats }, size: stats.size, bytes: () => fileBytes(path) };
}

/** A file that an earlier job read, unless it is out of reach. */
export function knownInput(name: string, path: string): Input | undefined {
  return existsSync(path) ? fileInput(name, path, statSync(path), false) : undefined;
}

function pipeInput(name: string, open: () => Readable, signal: AbortSignal): Input {
  return { name, isNamed: true, size: undefined, bytes: () => addAbortSignal(signal, open()) };
}

/** Turns the arguments into files. `indexFolder` is a real path, and `-` is standard input. */
export function selectInputs(
  paths: readonly string[],
  indexFolder: string,
  options: WalkOptions,
  { stdin, signal, log }: { stdin: Readable; signal: AbortSignal; log: Log },
): Selection {
  const selection: Selection = { inputs: [], folders: [], unreadable: [] };
  const taken = new Set<string>();
  const take = (input: Input): void => {
    const key = input.file?.path ?? input.name;
    if (!taken.has(key)) selection.inputs.push(input);
    taken.add(key);
  };
  // Merely opening and closing one of the index's SQLite files would cost this process its lock on it.
  const isIndex = (real: string): boolean =>
    real === indexFolder || (dirname(real) === indexFolder && isCatalogFile(basename(real)));
  for (const given of paths) {
    const stats = given === "-" ? undefined : statOf(given);
    if (!stats) take(pipeInput(STDIN_NAME, () => stdin, signal));
    else if (!stats.isFile() && !stats.isDirectory()) take(pipeInput(given, () => createReadStream(given), signal));
    else if (isIndex(realpathSync(given))) {
      // Among other paths it comes from a shell's `*`.
      if (paths.length > 1) continue;
      throw new LimnError("INVALID_ARGUMENT", `${given} is the index itself. Give the index a folder of its own.`);
    } else if (stats.isFile()) take(fileInput(slashed(given), realpathSync(given), stats, true));
    else {
      const root = realpathSync(given);
      selection.folders.push(root);
      for (const found of walk(root, isIndex, options)) {
        const [name, path] = [slashed(join(given, found.relative)), join(root, found.relative)];
        if ("stats" in found) take(fileInput(name, path, found.stats, false));
        else {
          selection.unreadable.push(path);
          log.skipFile({ name, isNamed: false }, "unreadable", systemProblem(found.error));
        }
      }
    }
  }
  return selection;
}

function statOf(path: string): Stats {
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
