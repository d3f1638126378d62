import { isDigit, isGraphemeEdge, isLower, isSpace, isUpper, LINE_FEED, trimEnd, trimStart } from "./edges.ts";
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

const FULL_STOP = 0x2e;
/** How much of a run of white space is looked at. */
const LONGEST_GAP = 64;

/**
 * The first offset in [from, to] that lies between two sentences, or -1. This is a quick guess from punctuation and
 * blank lines; a break that it misses only costs a cut at a space.
 */
function nextSentenceBreak(text: string, from: number, to: number): number {
  for (let at = Math.max(from, 1); at <= to; at++) {
    const before = text.charCodeAt(at - 1);
    // Letters and spaces are most of any text, and end nothing.
    if (isLower(before) || before === 0x20 || isUpper(before)) continue;
    if (breaksAt(text, at, before) && isGraphemeEdge(text, at)) return at;
  }
  return -1;
}

function breaksAt(text: string, at: number, before: number): boolean {
  if (before === LINE_FEED) return followsBlankLine(text, at - 1);
  if (at === text.length) return true;
  const after = text.charCodeAt(at);
  const stop = isCloser(before) && at > 1 ? at - 2 : at - 1;
  const mark = text.charCodeAt(stop);
  if (isWideStop(mark)) return !isCloser(after) && !isWideStop(after);
  if (!isStop(mark) || !isSpace(after) || continuesInLowerCase(text, at)) return false;
  return mark !== FULL_STOP || !isAbbreviation(text, stop);
}

function followsBlankLine(text: string, lineFeed: number): boolean {
  for (let at = lineFeed - 1; at >= 0 && at > lineFeed - LONGEST_GAP && isSpace(text.charCodeAt(at)); at--) {
    if (text.charCodeAt(at) === LINE_FEED) return true;
  }
  return false;
}

function continuesInLowerCase(text: string, gap: number): boolean {
  const to = Math.min(text.length - 1, gap + LONGEST_GAP);
  let at = gap;
  while (at < to && isSpace(text.charCodeAt(at))) at++;
  return isLower(text.charCodeAt(at));
}

/** Takes `J.`, `e.g.`, `Dr.` and `2.` for abbreviations, and a dot with no word before it for no stop at all. */
function isAbbreviation(text: string, stop: number): boolean {
  let start = stop;
  while (start > 0 && stop - start < 3 && isWordUnit(text.charCodeAt(start - 1))) start--;
  if (start === stop)
    return stop === 0 || isSpace(text.charCodeAt(stop - 1)) || text.charCodeAt(stop - 1) === FULL_STOP;
  return stop - start === 1 || (stop - start === 2 && isUpper(text.charCodeAt(start)));
}

function isWordUnit(code: number): boolean {
  return isLower(code) || isUpper(code) || isDigit(code) || code >= 0xc0;
}

/** `.`, `!`, `?`, the Arabic question mark and the Devanagari danda. */
function isStop(code: number): boolean {
  return code === FULL_STOP || code === 0x21 || code === 0x3f || code === 0x61f || code === 0x964;
}

/** `。`, `！` and `？`, which need no space after them. */
function isWideStop(code: number): boolean {
  return code === 0x3002 || code === 0xff01 || code === 0xff1f;
}

/** A quote or bracket that may follow the stop. */
function isCloser(code: number): boolean {
  if (code < 0x80) return code === 0x22 || code === 0x27 || code === 0x29 || code === 0x5d;
  return code === 0xbb || code === 0x2019 || code === 0x201d || code === 0x300d || code === 0x300f || code === 0xff09;
}
