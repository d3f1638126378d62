import type { PathTerm, QueryPath, QueryStretch } from "./analyzer.ts";
import type { TokenBuffer } from "./token-buffer.ts";

export function wordStretch(term: string, start: number, end: number): QueryStretch {
  return { start, end, gap: 0, paths: [{ terms: [{ term, position: 0 }], length: 1 }] };
}

/** One stretch for each token, except that tokens which overlap or share a position make one path together. */
export function stretchesOf(tokens: TokenBuffer): QueryStretch[] {
  const { count, positions, starts, ends } = tokens;
  const stretches: QueryStretch[] = [];
  let nextPosition = 0;
  let previousEnd = 0;
  for (let index = 0; index < count; ) {
    const first = positions[index];
    const terms: PathTerm[] = [];
    let start = starts[index];
    let end = previousEnd;
    do {
      terms.push({ term: tokens.term(index), position: positions[index] - first });
      start = Math.min(start, starts[index]);
      end = Math.max(end, ends[index]);
      index++;
    } while (index < count && (starts[index] < end || positions[index] === positions[index - 1]));
    const length = positions[index - 1] - first + 1;
    stretches.push({ start: Math.max(start, previousEnd), end, gap: first - nextPosition, paths: [{ terms, length }] });
    nextPosition = first + length;
    previousEnd = end;
  }
  return stretches;
}

/** Equal for paths that match the same text. */
function pathKey({ terms, length }: QueryPath): string {
  return JSON.stringify([length, terms.map(({ term, position }) => [term, position])]);
}

export function distinctPaths(paths: readonly QueryPath[]): readonly QueryPath[] {
  return paths.length < 2 ? paths : [...new Map(paths.map((path) => [pathKey(path), path])).values()];
}

/**
 * Replaces each path by its rewritings. A stretch whose typed words are all removed becomes a gap before the next,
 * whatever other paths it had: they would keep a phrase from matching the very text that was typed.
 */
export function rewritePaths(
  stretches: readonly QueryStretch[],
  rewrite: (path: QueryPath) => readonly QueryPath[],
): QueryStretch[] {
  const kept: QueryStretch[] = [];
  let skipped = 0;
  for (const { start, end, gap, paths } of stretches) {
    const rewritten = paths.length === 1 ? rewrite(paths[0]) : paths.flatMap(rewrite);
    const live = distinctPaths(rewritten.filter((path) => path.terms.length > 0));
    if (live.length === 0 || (rewritten[0].terms.length === 0 && rewritten[0].length > 0)) {
      skipped += gap + rewritten[0].length;
    } else {
      kept.push({ start, end, gap: gap + skipped, paths: live });
      skipped = 0;
    }
  }
  return kept;
}
