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
export function globMatcher(globs: readonly string[]): (relative: string) => boolean {
  const patterns = globs.map((glob) => {
    const trimmed = glob.replace(/\/$/, "");
    const source = regexpSource(trimmed.replace(/^\.?\//, ""));
    return new RegExp(`${trimmed.includes("/") ? "^" : "(?:^|/)"}${source}(?:$|/)`, "s");
  });
  return (relative) => patterns.some((pattern) => pattern.test(relative));
}
