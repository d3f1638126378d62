import type { TextValue } from "../../sources.ts";
import { type Boundary, boundaryOf } from "../boundaries/index.ts";
import type { Passage } from "./passage.ts";

/** The start of a value, unmarked and about `size` long. */
export function openingPassage(item: number, value: TextValue, size: number, boundary: Boundary): Passage {
  const head = value.slice(0, Math.min(value.length, size + boundary.margin));
  return unmarked(item, value.length <= size ? head : head.slice(0, boundary.end(head, 1, size)));
}

/** The same, but never longer than `size`, even if that means cutting the first word or showing nothing. */
export function clippedPassage(item: number, value: TextValue, size: number, boundary: Boundary): Passage {
  for (const finer of [boundary, boundaryOf("natural"), boundaryOf("character")]) {
    const passage = openingPassage(item, value, size, finer);
    if (passage.end <= size) return passage;
  }
  return unmarked(item, "");
}

function unmarked(item: number, text: string): Passage {
  return { item, start: 0, end: text.length, score: 0, text, matches: [] };
}
