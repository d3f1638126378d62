import type { TextValue } from "../../sources.ts";
import { isFlagUnit } from "../boundaries/characters.ts";
import type { Snippet } from "../public-types.ts";

/** A snippet before it is marked up. */
export interface Passage extends Pick<Snippet, "item" | "start" | "end" | "score" | "matches"> {
  readonly text: string;
}

/** The part of a value that has been read. */
export class Excerpt {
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
