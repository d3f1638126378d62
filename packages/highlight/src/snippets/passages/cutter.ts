import type { TermMatch } from "@limn/query";
import type { TextValue } from "../../sources.ts";
import { isFlagUnit } from "../boundaries/edges.ts";
import type { Boundary } from "../boundaries/index.ts";
import type { MatchedItem } from "../items.ts";
import type { Snippet } from "../public-types.ts";

/** The text in [start, end), which holds the matches whose indexes are in [from, to), and no part of any other. */
export interface Cut {
  start: number;
  end: number;
  from: number;
  to: number;
  text: string;
}

/** Cuts passages out of one item. They never overlap, and no edge falls inside a match. */
export class PassageCutter {
  readonly #value: TextValue;
  readonly #matches: readonly TermMatch[];
  readonly #size: number;
  readonly #boundary: Boundary;
  readonly #excerpt: Excerpt;
  /** For each match, the furthest end among it and those before it, since a match may lie inside another. */
  readonly #reaches: number[];
  /** In text order. */
  readonly #cuts: Cut[] = [];

  constructor({ value, matches }: MatchedItem, size: number, boundary: Boundary) {
    this.#value = value;
    this.#matches = matches;
    this.#size = size;
    this.#boundary = boundary;
    this.#excerpt = new Excerpt(value, boundary.margin);
    this.#reaches = new Array(matches.length);
    for (let index = 0, reach = 0; index < matches.length; index++) {
      reach = Math.max(reach, matches[index].end);
      this.#reaches[index] = reach;
    }
  }

  /** A passage around the matches in [from, to), none of which may be in an earlier passage. */
  cut(from: number, to: number): Cut {
    const { length } = this.#value;
    const size = this.#size;
    if (length <= size)
      return { start: 0, end: length, from: 0, to: this.#matches.length, text: this.#value.slice(0, length) };

    const cut: Cut = { start: this.#matches[from].start, end: this.#reaches[to - 1], from, to, text: "" };
    const place = this.#placeOf(cut.start);
    const floor = place > 0 ? this.#cuts[place - 1].end : 0;
    const ceiling = place < this.#cuts.length ? this.#cuts[place].start : length;
    const room = Math.max(0, size - (cut.end - cut.start));
    this.#excerpt.cover(cut.start - room, cut.end + room);
    // Half the room goes before the matches, and more if the text after them is too short for the other half.
    const lead = Math.max(room >> 1, room - (ceiling - cut.end));
    this.#widenStart(cut, floor, Math.max(floor, cut.start - room), Math.max(floor, cut.start - lead));
    this.#widenEnd(cut, ceiling, Math.min(ceiling, Math.max(cut.end, cut.start + size)));
    cut.text = this.#excerpt.slice(cut.start, cut.end);
    this.#cuts.splice(place, 0, cut);
    return cut;
  }

  /**
   * A match in the way is left out if a boundary lies between it and the passage. Otherwise it is taken in, with all
   * that overlap it.
   */
  #widenStart(cut: Cut, floor: number, earliest: number, target: number): void {
    const matches = this.#matches;
    for (;;) {
      this.#excerpt.cover(earliest, cut.start);
      const { text, base } = this.#excerpt;
      const start = Math.max(
        floor,
        base + this.#boundary.start(text, earliest - base, target - base, cut.start - base),
      );
      let from = cut.from;
      while (from > 0 && matches[from - 1].start >= start) from--;
      const reach = from > 0 ? this.#reaches[from - 1] : 0;
      if (reach <= start) {
        cut.start = start;
        cut.from = from;
        return;
      }
      if (start >= earliest && reach <= cut.start) {
        earliest = reach;
        target = Math.max(target, reach);
      } else {
        do from--;
        while (from > 0 && this.#reaches[from - 1] > matches[from].start);
        cut.from = from;
        cut.start = earliest = target = matches[from].start;
      }
    }
  }

  #widenEnd(cut: Cut, ceiling: number, target: number): void {
    const matches = this.#matches;
    for (;;) {
      this.#excerpt.cover(cut.end, target);
      const { text, base } = this.#excerpt;
      const end = Math.min(ceiling, base + this.#boundary.end(text, cut.end - base, target - base));
      let to = cut.to;
      while (to < matches.length && matches[to].end <= end) to++;
      if (to === matches.length || matches[to].start >= end) {
        cut.end = end;
        cut.to = to;
        return;
      }
      if (end <= target && matches[to].start >= cut.end) {
        target = matches[to].start;
      } else {
        do to++;
        while (to < matches.length && matches[to].start < this.#reaches[to - 1]);
        cut.to = to;
        cut.end = target = this.#reaches[to - 1];
      }
    }
  }

  /** How many passages lie before the offset. */
  #placeOf(offset: number): number {
    let low = 0;
    for (let high = this.#cuts.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.#cuts[middle].end <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** A snippet before it is marked up. */
export interface Passage extends Pick<Snippet, "item" | "start" | "end" | "score" | "matches"> {
  readonly text: string;
}

/** The part of a value that has been read. */
class Excerpt {
  text = "";
  /** The offset of `text` in the value. */
  base = 0;
  readonly #value: TextValue;
  readonly #margin: number;

  constructor(value: TextValue, margin: number) {
    this.#value = value;
    this.#margin = margin;
    if (typeof value === "string") this.text = value;
  }

  /** Sees to it that `text` holds [start, end) and the margin around it, as far as the value goes. */
  cover(start: number, end: number): void {
    let from = Math.max(0, start - this.#margin);
    const to = Math.min(this.#value.length, end + this.#margin);
    if (from >= this.base && to <= this.base + this.text.length) return;
    this.text = this.#value.slice(from, to);
    // Only from the start of a row of flags can one tell which of their letters belong together.
    while (from > 0 && isFlagUnit(this.text, 1)) {
      from = Math.max(0, 2 * from - to);
      this.text = this.#value.slice(from, to);
    }
    this.base = from;
  }

  slice(start: number, end: number): string {
    this.cover(start, end);
    return this.text.slice(start - this.base, end - this.base);
  }
}
