type Range = [start: number, end: number];

/** In order, with those that overlap made one. Ranges that only touch stay apart. */
export function joinedRanges(ranges: readonly { start: number; end: number }[]): Range[] {
  const joined: Range[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

/** A value, or each item of an array, with `[` and `]` around its matches. */
export function bracketed(
  value: string | readonly string[],
  matches: readonly { item: number; start: number; end: number }[],
): string | string[] {
  const mark = (text: string, item: number) =>
    joinedRanges(matches.filter((match) => match.item === item)).reduceRight(
      (rest, [start, end]) => `${rest.slice(0, start)}[${rest.slice(start, end)}]${rest.slice(end)}`,
      text,
    );
  return typeof value === "string" ? mark(value, 0) : value.map(mark);
}
