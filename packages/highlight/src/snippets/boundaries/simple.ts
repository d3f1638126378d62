import { isGraphemeEdge, trimEnd, trimStart } from "./edges.ts";

/** Decides where a passage begins and ends. Offsets are into `text`, which may be only a part of the value. */
export interface Boundary {
  /** How much text it may look at beyond the offsets that it is given. */
  readonly margin: number;
  /** A start at or before `first`, which must be shown. It is near `target`, and if it can be, not before `earliest`. */
  start(text: string, earliest: number, target: number, first: number): number;
  /** An end at or after `last`, up to which text must be shown. It is near `target`, and if it can be, not after it. */
  end(text: string, last: number, target: number): number;
}

/** Widens a passage until it starts and ends just after one of a set of characters, as Lucene's simple scanner does. */
export class SimpleBoundary implements Boundary {
  readonly margin: number;
  readonly #characters: readonly string[];
  readonly #maxScan: number;
  readonly #words: Boundary;

  constructor(characters: string, maxScan: number, words: Boundary) {
    this.margin = maxScan + words.margin;
    this.#characters = Array.from(characters);
    this.#maxScan = maxScan;
    this.#words = words;
  }

  start(text: string, earliest: number, target: number, first: number): number {
    for (let at = target; at >= target - this.#maxScan; at--) {
      if (at === 0 || this.#cutsAt(text, at)) return trimStart(text, at, first);
    }
    return this.#words.start(text, earliest, target, first);
  }

  end(text: string, last: number, target: number): number {
    for (let at = target; at <= target + this.#maxScan; at++) {
      if (at === text.length || this.#cutsAt(text, at)) return trimEnd(text, last, at);
    }
    return this.#words.end(text, last, target);
  }

  #cutsAt(text: string, at: number): boolean {
    return this.#characters.some((character) => text.endsWith(character, at)) && isGraphemeEdge(text, at);
  }
}
