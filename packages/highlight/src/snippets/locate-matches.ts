import type { TermMatch } from "@limn/query";
import type { HighlightDocument } from "../sources.ts";
import { matchedItems, matchesIn } from "./items.ts";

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
