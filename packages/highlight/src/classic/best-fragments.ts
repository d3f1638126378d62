import type { TextFragment } from "./parts.ts";

/** The best first; among equals, the earlier. */
export function bestFragments(fragments: readonly TextFragment[], count: number): TextFragment[] {
  return fragments.toSorted((a, b) => b.score - a.score || a.start - b.start).slice(0, count);
}

/** Joins each run of neighbours. A run has the score of its best fragment, and the rank of the last that has it. */
export function mergeContiguous(ranked: readonly TextFragment[]): TextFragment[] {
  const runs: { readonly fragment: TextFragment; rank: number }[] = [];
  for (const [rank, next] of [...ranked.entries()].sort(([, a], [, b]) => a.start - b.start)) {
    const run = runs.at(-1);
    if (run?.fragment.end !== next.start) {
      runs.push({ fragment: { ...next }, rank });
      continue;
    }
    run.fragment.text += next.text;
    run.fragment.end = next.end;
    if (next.score >= run.fragment.score) {
      run.fragment.score = next.score;
      run.rank = rank;
    }
  }
  return runs.sort((a, b) => a.rank - b.rank).map(({ fragment }) => fragment);
}
