import { isSpace } from "./characters.ts";
import { isGraphemeEdge, trimEnd, trimStart } from "./edges.ts";
import { nextSentenceBreak } from "./sentence-breaks.ts";
import type { Boundary } from "./simple.ts";

/** How far to look for a space. Text with none so near is a URL, say, or in a script that has no spaces. */
const SPACE_SCAN = 24;
/** The share of the room after the matches that may go unused for the sake of ending with a sentence. */
const SLACK = 0.6;

/**
 * Cuts at the edge of a sentence if one is near; else at a space, so that `foo-bar()` stays whole; else between words.
 * Only the last can need ICU, and only outside ASCII.
 */
export class NaturalBoundary implements Boundary {
  readonly margin: number;
  readonly #words: Boundary;

  constructor(words: Boundary) {
    this.margin = words.margin;
    this.#words = words;
  }

  start(text: string, earliest: number, target: number, first: number): number {
    if (target === 0) return trimStart(text, 0, first);
    // A sentence may begin further back than the target, so long as some room is left after the matches.
    const from = (earliest + target) >> 1;
    let best = from === 0 ? 0 : -1;
    for (let at = nextSentenceBreak(text, from, first); at >= 0; at = nextSentenceBreak(text, at + 1, first)) {
      if (best < 0 || Math.abs(at - target) < Math.abs(best - target)) best = at;
      if (at >= target) break;
    }
    if (best >= 0) return trimStart(text, best, first);

    for (let at = target, to = Math.min(first, target + SPACE_SCAN); at <= to; at++) {
      if (isSpace(text.charCodeAt(at - 1)) && isGraphemeEdge(text, at)) return trimStart(text, at, first);
    }
    return this.#words.start(text, earliest, target, first);
  }

  end(text: string, last: number, target: number): number {
    if (target === text.length) return trimEnd(text, last, target);
    let best = -1;
    const from = target - Math.floor(SLACK * (target - last));
    for (let at = nextSentenceBreak(text, from, target); at >= 0; at = nextSentenceBreak(text, at + 1, target))
      best = at;
    if (best >= 0) return trimEnd(text, last, best);

    for (let at = target, to = Math.max(last, target - SPACE_SCAN); at >= to; at--) {
      if (isSpace(text.charCodeAt(at)) && isGraphemeEdge(text, at)) return trimEnd(text, last, at);
    }
    return this.#words.end(text, last, target);
  }
}
