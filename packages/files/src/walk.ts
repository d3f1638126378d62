import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join, sep } from "node:path";

export interface WalkOptions {
  /** Also reads names that start with a dot, and `node_modules`. */
  hidden?: boolean;
  /** Reads only the files that match one of these globs. */
  include?: readonly string[];
  /** Leaves out what matches one of these globs. */
  exclude?: readonly string[];
}

/** What was found at `relative`, a path below the root with `/` between its parts. */
export type Found = { relative: string } & ({ stats: Stats; error?: undefined } | { error: unknown });

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/**
 * The files below `root`, a real path, in the order of their names. Links are followed last and nothing is visited
 * twice, so a file goes by its own name where it has one, and loops end.
 */
export function* walk(root: string, isBarred: (real: string) => boolean, options: WalkOptions): Iterable<Found> {
  const isExcluded = globMatcher(options.exclude ?? []);
  const isIncluded = options.include ? globMatcher(options.include) : (): boolean => true;
  const visited = new Set<string>();
  const links: string[] = [];

  function* visit(relative: string, real: string): Iterable<Found> {
    if (visited.has(real) || isBarred(real)) return;
    visited.add(real);
    let entries: Dirent[];
    try {
      const stats = statSync(real);
      if (!stats.isDirectory()) {
        if (!isIncluded(relative)) return;
        return yield stats.isFile() ? { relative, stats } : { relative, error: new Error("not an ordinary file") };
      }
      entries = readdirSync(real, { withFileTypes: true });
    } catch (error) {
      return yield { relative, error };
    }
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const child = relative === "" ? entry.name : `${relative}/${entry.name}`;
      const isHidden = entry.name.startsWith(".") || entry.name === "node_modules";
      if ((isHidden && !options.hidden) || isExcluded(child)) continue;
      if (entry.isSymbolicLink()) links.push(child);
      else yield* visit(child, join(real, entry.name));
    }
  }

  yield* visit("", root);
  for (const relative of links) {
    let real: string;
    try {
      real = realpathSync(join(root, relative));
    } catch (error) {
      if (isIncluded(relative)) yield { relative, error };
      continue;
    }
    // A link to a folder above the root would bring in all its neighbours.
    if (!isWithin(root, real)) yield* visit(relative, real);
  }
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
  return (relative) => patterns.some((pattern) => pattern.test(relative));
}
