import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, sep } from "node:path";
import { lazyDependency } from "@limn/base";
import type { Ignore } from "ignore";

/** Which files of a folder are read. */
export interface WalkOptions {
  /** Also reads names that start with a dot, `node_modules`, and the temporary files of editors and browsers. */
  hidden?: boolean;
  /** Reads only the files that match one of these globs. */
  include?: readonly string[];
  /** Leaves out what matches one of these globs. */
  exclude?: readonly string[];
  /** Leaves out what the `.gitignore` files of the folder, and of the repository around it, name. */
  gitignore?: boolean;
}

export interface WalkPlan extends WalkOptions {
  /** Whether a real path must not be touched. */
  isBarred(real: string): boolean;
  /** Whether the temporary files of editors count as hidden. */
  hidesDrafts: boolean;
  /** Visits only these absolute paths and what is below them. Links are then reported, but not followed. */
  only?: readonly string[] | undefined;
}

/** What was found at `relative`, a path below the root with `/` between its parts: a file, a link or a failure. */
export type Found = { relative: string } & ({ real: string; stats: Stats } | { target: string } | { error: unknown });

/** Backups, locks, unfinished downloads, and the files that a program saves to before it renames them. */
const DRAFT = /^~\$|^#.*#$|(?:~|\.(?:tmp|swp|part|crdownload)|___jb_\w+___)$/i;

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Returns a test of whether a path is one of `paths`, or lies below one. */
export function withinAny(paths: Iterable<string>): (path: string) => boolean {
  const set = new Set(paths);
  const few = set.size <= 8 && [...set];
  if (few) return (path) => few.some((folder) => isWithin(path, folder));
  return (path) => lineOf(path).some((folder) => set.has(folder));
}

/** A path and the folders above it. */
function lineOf(path: string): string[] {
  const line = [path];
  for (let above = dirname(path); above !== line.at(-1); above = dirname(above)) line.push(above);
  return line;
}

/** `join` is slow, and neither part needs its checks. */
export const childPath = (folder: string, name: string): string =>
  folder.endsWith(sep) ? folder + name : folder + sep + name;

/**
 * The files below `root`, a real path, in the order of their names. Links are followed last and nothing is visited
 * twice, so a file goes by its own name where it has one, and loops end.
 */
export function* walk(root: string, plan: WalkPlan): Iterable<Found> {
  const isExcluded = globMatcher(plan.exclude ?? []);
  const isIncluded = plan.include ? globMatcher(plan.include) : (): boolean => true;
  const isHidden = (name: string): boolean =>
    !plan.hidden && (name[0] === "." || name === "node_modules" || (plan.hidesDrafts && DRAFT.test(name)));
  const isWanted = plan.only && withinAny(plan.only);
  const onTheWay = new Set(plan.only?.flatMap(lineOf));
  /** The folders that were listed, what was passed over in them, and the files that links led to. */
  const [listed, passedOver, linkedFiles] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const links: string[] = [];

  /** Undefined for a file that is not wanted. */
  function lookAt(relative: string, real: string): Found | "folder" | undefined {
    if (plan.isBarred(real)) return undefined;
    try {
      const stats = statSync(real);
      if (stats.isDirectory()) return "folder";
      if (!isIncluded(relative)) return undefined;
      return stats.isFile() ? { relative, real, stats } : { relative, error: new Error("not an ordinary file") };
    } catch (error) {
      return { relative, error };
    }
  }

  function* list(relative: string, real: string, rules: readonly IgnoreFile[]): Iterable<Found> {
    if (listed.has(real)) return;
    listed.add(real);
    let entries: Dirent[];
    try {
      entries = readdirSync(real, { withFileTypes: true });
    } catch (error) {
      return yield { relative, error };
    }
    if (isWanted && !isWanted(real)) entries = entries.filter(({ name }) => onTheWay.has(childPath(real, name)));
    const ignored = plan.gitignore ? [...ignoreFileIn(real), ...rules] : rules;
    const [prefix, realPrefix] = [relative && `${relative}/`, childPath(real, "")];
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const child = prefix + entry.name;
      const path = realPrefix + entry.name;
      if (isHidden(entry.name) || isExcluded(child) || isIgnored(ignored, path, entry.isDirectory()))
        passedOver.add(path);
      else if (entry.isSymbolicLink()) links.push(child);
      else if (linkedFiles.size === 0 || !linkedFiles.has(path)) {
        const found = lookAt(child, path);
        if (found === "folder") yield* list(child, path, ignored);
        else if (found) yield found;
      }
    }
  }

  yield* list("", root, plan.gitignore ? ignoreFilesAbove(root) : []);
  for (const relative of links) {
    let target: string;
    try {
      target = realpathSync(join(root, relative));
    } catch (error) {
      if (isIncluded(relative)) yield { relative, error };
      continue;
    }
    // A link to a folder above the root would bring in all its neighbours.
    if (isWithin(root, target)) continue;
    yield { relative, target };
    const found = plan.only ? undefined : lookAt(relative, target);
    if (found === "folder") yield* list(relative, target, []);
    else if (found && !linkedFiles.has(target) && (!listed.has(dirname(target)) || passedOver.has(target))) {
      linkedFiles.add(target);
      yield found;
    }
  }
}

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

const ignoreLibrary = lazyDependency("ignore", (): ((options: object) => Ignore) =>
  createRequire(import.meta.url)("ignore"),
);

function ignoreFileIn(folder: string): IgnoreFile[] {
  const rules = ignoreLibrary()({ ignorecase: false, allowRelativePaths: true });
  try {
    return [{ folder, rules: rules.add(readFileSync(join(folder, ".gitignore"), "utf8")) }];
  } catch {
    // Git too goes on without one that it cannot read.
    return [];
  }
}

/** Those between a folder and the top of its repository, less any that ignores the folder itself, which was asked for. */
function ignoreFilesAbove(root: string): IgnoreFile[] {
  const line = lineOf(root);
  const top = line.findIndex((folder) => statSync(join(folder, ".git"), { throwIfNoEntry: false }));
  return line
    .slice(1, top + 1)
    .flatMap(ignoreFileIn)
    .filter((file) => !isIgnored([file], root, true));
}

/** The nearest file that speaks of a path decides, so `files` has the innermost first. */
function isIgnored(files: readonly IgnoreFile[], path: string, isFolder: boolean): boolean {
  for (const { folder, rules } of files) {
    const relative = path.slice(childPath(folder, "").length).replaceAll(sep, "/");
    const { ignored, unignored } = rules.test(isFolder ? `${relative}/` : relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}

const WILDCARDS: Readonly<Record<string, string>> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };
/** `{a,b}`, a class such as `[a-z]` or `[!0-9]`, a wildcard, or a character that means something in a regexp. */
const SPECIAL = /\{([^{}]*,[^{}]*)\}|\[(!?)((?:\w-\w|\w)+)\]|\*\*\/?|[*?.+^$()|[\]{}\\]/g;

const forwards = (ranges: string): string => ranges.replace(/(\w)-(\w)/g, (all, from, to) => (from <= to ? all : ""));

function regexpSource(glob: string): string {
  return glob.replace(SPECIAL, (found, choices?: string, not?: string, ranges?: string) => {
    if (choices !== undefined) return `(?:${choices.split(",").map(regexpSource).join("|")})`;
    // Brackets also match themselves, since names such as `[id].md` are common.
    if (ranges !== undefined) return `(?:[${not && "^/"}${forwards(ranges)}]|\\[${not}${ranges}\\])`;
    return WILDCARDS[found] ?? `\\${found}`;
  });
}

/** As in .gitignore: `*` and `?` stay within a name, `**` does not, and a glob without `/` matches at any depth. */
function globMatcher(globs: readonly string[]): (relative: string) => boolean {
  const patterns = globs.map((glob) => {
    const trimmed = glob.replace(/\/$/, "");
    const source = regexpSource(trimmed.replace(/^\.?\//, ""));
    return new RegExp(`${trimmed.includes("/") ? "^" : "(?:^|/)"}${source}(?:$|/)`, "s");
  });
  if (patterns.length === 0) return () => false;
  return (relative) => patterns.some((pattern) => pattern.test(relative));
}
