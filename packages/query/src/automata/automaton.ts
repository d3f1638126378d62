/**
 * Recognises terms one code point at a time. It keeps a state for each depth, so a walk over a sorted dictionary
 * resumes at the prefix that a term shares with the last one. Depth 0 is the start.
 */
export interface TermAutomaton {
  /** Sets the state at `depth + 1` from that at `depth`. False if no accepted term goes on this way. */
  step(depth: number, codePoint: number): boolean;
  /** Whether the code points that led to `depth` are an accepted term. */
  accepts(depth: number): boolean;
  /** The least code point above `after` for which `step(depth, ...)` would hold, or -1. Changes no state. */
  nextLabel(depth: number, after: number): number;
}

export interface FuzzyAutomaton extends TermAutomaton {
  /** The edit distance of the term accepted at `depth`. */
  edits(depth: number): number;
}

export const MAX_CODE_POINT = 0x10ffff;

/** The first and last of some consecutive code points. */
export type CodePointRange = readonly [first: number, last: number];

export function codePointsOf(text: string): number[] {
  const codePoints: number[] = [];
  for (let index = 0; index < text.length; index++) {
    const codePoint = text.codePointAt(index) as number;
    if (codePoint > 0xffff) index++;
    codePoints.push(codePoint);
  }
  return codePoints;
}

/** The code points that none of `ranges` holds, as sorted ranges that do not touch. */
export function invert(ranges: readonly CodePointRange[]): CodePointRange[] {
  const gaps: CodePointRange[] = [];
  let next = 0;
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  if (next <= MAX_CODE_POINT) gaps.push([next, MAX_CODE_POINT]);
  return gaps;
}
