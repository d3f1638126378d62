import type { Excerpts, FilteredText } from "../char-filters/char-filter.ts";

export const TEXT_FORMATS = ["markdown", "html"] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

/** Marked-up text as its reader sees it, with the way back to its source. */
export interface Rendered extends FilteredText {
  readonly headings: readonly string[];
  /** The title that a page declares. */
  readonly title?: string | undefined;
}

/** A range of the source that a reader sees, or a gap between two such ranges. */
export interface Piece {
  start: number;
  end: number;
  /** What is shown in place of the range, as for an entity. */
  text?: string | undefined;
  /** Gaps in a row make one, which is a line end if any of them is. There is none at either end of the text. */
  gap?: " " | "\n" | undefined;
  /** The pieces of one heading share a number. */
  heading?: number | undefined;
}

/** Joins pieces, which must be in the order of the source. */
export function writePieces(pieces: readonly Piece[], excerpts: Excerpts): Rendered {
  const headings = new Map<number, [start: number, end: number]>();
  let gap: string | undefined;
  let written = 0;
  for (const { start, end, text, heading, gap: next } of pieces) {
    if (next) {
      if (gap !== "\n") gap = next;
      continue;
    }
    if (gap && excerpts.length > 0) excerpts.replace(written, written, gap);
    const before = excerpts.length;
    if (text === undefined) excerpts.copy(start, end);
    else excerpts.replace(start, end, text);
    if (heading !== undefined) headings.set(heading, [headings.get(heading)?.[0] ?? before, excerpts.length]);
    gap = undefined;
    written = end;
  }
  const filtered = excerpts.finish();
  // Generators end each heading with a sign that links to it.
  const headingOf = (range: [number, number]): string =>
    filtered.text
      .slice(...range)
      .replace(/\s+/g, " ")
      .replace(/¶ ?$/, "")
      .trim();
  return { ...filtered, headings: Array.from(headings.values(), headingOf).filter((heading) => heading !== "") };
}
