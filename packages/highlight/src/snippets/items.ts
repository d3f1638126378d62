import { LimnError } from "@limn/base";
import type { TermMatch } from "@limn/query";
import type { HighlightDocument, TextValue } from "../sources.ts";

/** One item of a field's value, with its matches. Their offsets are within the item, in order. */
export interface MatchedItem {
  readonly index: number;
  readonly value: TextValue;
  readonly matches: readonly TermMatch[];
}

/** The matches of one field, from a list that is ordered by field. */
export function matchesIn(field: string, matches: readonly TermMatch[]): readonly TermMatch[] {
  if (matches[0]?.field === field && matches[matches.length - 1].field === field) return matches;
  return matches.filter((match) => match.field === field);
}

/** Deals one field's matches out to its items, leaving out those that cover no text and items that get none. */
export function matchedItems(matches: readonly TermMatch[], values: readonly TextValue[]): MatchedItem[] {
  if (values.length === 1 && allWithin(matches, values[0].length)) return [{ index: 0, value: values[0], matches }];
  const items: MatchedItem[] = [];
  let next = 0;
  let base = 0;
  for (let index = 0; index < values.length && next < matches.length; index++) {
    const value = values[index];
    const own: TermMatch[] = [];
    for (; next < matches.length && matches[next].start <= base + value.length; next++) {
      const match = matches[next];
      if (match.end > base + value.length && index === values.length - 1) throw beyondText(match);
      // A phrase with gaps of its own can reach into the next item.
      const end = Math.min(match.end - base, value.length);
      if (end > match.start - base) own.push({ ...match, start: match.start - base, end });
    }
    if (own.length > 0) items.push({ index, value, matches: own });
    base += value.length + 1;
  }
  if (next < matches.length) throw beyondText(matches[next]);
  return items;
}

function allWithin(matches: readonly TermMatch[], length: number): boolean {
  for (const { start, end } of matches) if (end > length || end === start) return false;
  return matches.length > 0;
}

function beyondText({ field, start, end }: TermMatch): LimnError {
  return new LimnError(
    "INVALID_OFFSETS",
    `Field "${field}" has a match at ${start}-${end}, past the end of its text. Supply the text exactly as it was indexed.`,
  );
}

export interface LocatedMatch {
  field: string;
  item: number;
  /** Offsets within the item. */
  start: number;
  end: number;
  text: string;
  clause: number;
}

/**
 * Gives each match its item and its text, in the order of `matches`. If the document has no items for a field, the
 * offsets stay as the vector has them, and the text is empty.
 */
export function locateMatches(
  matches: readonly TermMatch[],
  document: Pick<HighlightDocument, "text">,
): LocatedMatch[] {
  const located: LocatedMatch[] = [];
  for (const field of new Set(matches.map((match) => match.field))) {
    const own = matchesIn(field, matches);
    const values = document.text(field);
    const items = values.length > 0 ? matchedItems(own, values) : [{ index: 0, value: "", matches: own }];
    for (const { index, value, matches: found } of items) {
      for (const { start, end, clause } of found) {
        located.push({ field, item: index, start, end, text: value.slice(start, end), clause });
      }
    }
  }
  return located;
}
