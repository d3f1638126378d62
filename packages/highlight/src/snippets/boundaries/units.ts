import type { Boundary } from "./boundary.ts";
import {
  CONTEXT,
  type EdgeSearch,
  endsLine,
  graphemeEdge,
  lineEdge,
  sentenceEdge,
  trimEnd,
  trimStart,
  wordEdge,
} from "./edges.ts";

/** How far a passage grows to complete a unit. One that goes on beyond this is cut at a smaller unit. */
const LONGEST_WORD = 256;
const LONGEST_SENTENCE = 1000;

export function characterBoundary(locale: string): Boundary {
  return new UnitBoundary(graphemeEdge, LONGEST_WORD, locale, undefined);
}

export function wordBoundary(locale: string): Boundary {
  return new UnitBoundary(wordEdge, LONGEST_WORD, locale, characterBoundary(locale));
}

export function sentenceBoundary(locale: string): Boundary {
  return new UnitBoundary(sentenceEdge, LONGEST_SENTENCE, locale, wordBoundary(locale));
}

export function lineBoundary(locale: string): Boundary {
  return new LineBoundary(lineEdge, LONGEST_SENTENCE, locale, wordBoundary(locale));
}

/** Keeps whole units: those that hold the matches, and as many around them as fit. */
class UnitBoundary implements Boundary {
  readonly margin: number;
  readonly #edge: EdgeSearch;
  readonly #longest: number;
  readonly #locale: string;
  readonly #smaller: Boundary | undefined;

  constructor(edge: EdgeSearch, longest: number, locale: string, smaller: Boundary | undefined) {
    this.margin = longest + 2 * CONTEXT;
    this.#edge = edge;
    this.#longest = longest;
    this.#locale = locale;
    this.#smaller = smaller;
  }

  start(text: string, earliest: number, target: number, first: number): number {
    let start = this.#edge(text, target, Math.min(first, target + this.#longest), this.#locale);
    if (start < 0) start = this.#edge(text, target, Math.max(0, target - this.#longest), this.#locale);
    if (start < 0) return this.#smaller?.start(text, earliest, target, first) ?? first;
    return this.trimStart(text, start, first);
  }

  end(text: string, last: number, target: number): number {
    let end = this.#edge(text, target, Math.max(last, target - this.#longest), this.#locale);
    if (end < 0) end = this.#edge(text, target, Math.min(text.length, target + this.#longest), this.#locale);
    if (end < 0) return this.#smaller?.end(text, last, target) ?? last;
    return trimEnd(text, last, end);
  }

  protected trimStart(text: string, start: number, first: number): number {
    return trimStart(text, start, first);
  }
}

class LineBoundary extends UnitBoundary {
  /** Indentation stays, so that the lines of a passage still align. */
  protected override trimStart(text: string, start: number, first: number): number {
    let at = start;
    while (at < first && endsLine(text.charCodeAt(at))) at++;
    return at;
  }
}
