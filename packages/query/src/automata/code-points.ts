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
