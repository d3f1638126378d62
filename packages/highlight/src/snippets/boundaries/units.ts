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
import type { Boundary } from "./simple.ts";

export type UnitName = "character" | "word" | "sentence" | "line";

interface Unit {
  readonly edge: EdgeSearch;
  /** How far a passage grows to complete a unit. One that goes on beyond this is cut at a `smaller` unit. */
  readonly longest: number;
  readonly smaller?: UnitName;
  /** What a passage does not start with. Default: white space. */
  readonly isBlank?: (code: number) => boolean;
}

const UNITS: Readonly<Record<UnitName, Unit>> = {
  character: { edge: graphemeEdge, longest: 256 },
  word: { edge: wordEdge, longest: 256, smaller: "character" },
  sentence: { edge: sentenceEdge, longest: 1000, smaller: "word" },
  // Indentation stays, so that the lines of a passage still align.
  line: { edge: lineEdge, longest: 1000, smaller: "word", isBlank: endsLine },
};

/** Keeps whole units: those that hold the matches, and as many around them as fit. */
export class UnitBoundary implements Boundary {
  readonly margin: number;
  readonly #unit: Unit;
  readonly #locale: string;

  constructor(name: UnitName, locale: string) {
    this.#unit = UNITS[name];
    this.#locale = locale;
    this.margin = this.#unit.longest + 2 * CONTEXT;
  }

  start(text: string, earliest: number, target: number, first: number): number {
    const { edge, longest, smaller, isBlank } = this.#unit;
    let start = edge(text, target, Math.min(first, target + longest), this.#locale);
    if (start < 0) start = edge(text, target, Math.max(0, target - longest), this.#locale);
    if (start >= 0) return trimStart(text, start, first, isBlank);
    return smaller ? new UnitBoundary(smaller, this.#locale).start(text, earliest, target, first) : first;
  }

  end(text: string, last: number, target: number): number {
    const { edge, longest, smaller } = this.#unit;
    let end = edge(text, target, Math.max(last, target - longest), this.#locale);
    if (end < 0) end = edge(text, target, Math.min(text.length, target + longest), this.#locale);
    if (end >= 0) return trimEnd(text, last, end);
    return smaller ? new UnitBoundary(smaller, this.#locale).end(text, last, target) : last;
  }
}
