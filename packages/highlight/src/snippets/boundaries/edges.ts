/**
 * Finds the edge of a unit that is nearest to `from` on the way to `to`, which may lie on either side. Both count.
 * Gives -1 if there is none. The two ends of the text are edges.
 */
export type EdgeSearch = (text: string, from: number, to: number, locale: string) => number;

type Granularity = "grapheme" | "word" | "sentence";

/** What ICU sees on each side of the stretch in question. Its time grows with the square of what it is given. */
export const CONTEXT = 48;

const segmenters = new Map<string, Intl.Segmenter>();
const MOST_SEGMENTERS = 64;

export function graphemeEdge(text: string, from: number, to: number): number {
  if (from === 0 || from === text.length) return from;
  const before = text.charCodeAt(from - 1);
  const after = text.charCodeAt(from);
  if (before === CARRIAGE_RETURN && after === LINE_FEED) return from === to ? -1 : from + Math.sign(to - from);
  return standsAlone(before) && standsAlone(after) ? from : segmentEdge(text, from, to, "grapheme", "en");
}

export function isGraphemeEdge(text: string, at: number): boolean {
  return graphemeEdge(text, at, at) === at;
}

export function wordEdge(text: string, from: number, to: number, locale: string): number {
  const step = from <= to ? 1 : -1;
  for (let at = from; at !== to + step; at += step) {
    if (at === 0 || at === text.length) return at;
    if (!isAsciiAround(text, at)) return segmentEdge(text, at, to, "word", locale);
    if (!isInsideAsciiWord(text, at) && isGraphemeEdge(text, at)) return at;
  }
  return -1;
}

export function sentenceEdge(text: string, from: number, to: number, locale: string): number {
  return segmentEdge(text, from, to, "sentence", locale);
}

/** A line has an edge on each side of its line end. */
export function lineEdge(text: string, from: number, to: number): number {
  const step = from <= to ? 1 : -1;
  for (let at = from; at !== to + step; at += step) {
    if (at === 0 || at === text.length) return at;
    if ((endsLine(text.charCodeAt(at - 1)) || endsLine(text.charCodeAt(at))) && isGraphemeEdge(text, at)) return at;
  }
  return -1;
}

/** Moves a start past white space, or whatever `isBlank` accepts, but not past `first`. */
export function trimStart(
  text: string,
  start: number,
  first: number,
  isBlank: (code: number) => boolean = isSpace,
): number {
  let at = start;
  while (at < first && isBlank(text.charCodeAt(at))) at++;
  return at === start || isGraphemeEdge(text, at) ? at : start;
}

/** Moves an end back over white space, but not before `last`. */
export function trimEnd(text: string, last: number, end: number): number {
  let at = end;
  while (at > last && isSpace(text.charCodeAt(at - 1))) at--;
  return at === end || isGraphemeEdge(text, at) ? at : end;
}

function isAsciiAround(text: string, at: number): boolean {
  return (text.charCodeAt(at - 2) | text.charCodeAt(at - 1) | text.charCodeAt(at) | text.charCodeAt(at + 1)) < 0x80;
}

/** The rules of UAX #29 for ASCII, by which `can't`, `a.b` and `1,500` are single words. */
function isInsideAsciiWord(text: string, at: number): boolean {
  if (isWordCharacter(text.charCodeAt(at - 1)) && isWordCharacter(text.charCodeAt(at))) return true;
  return joinsNeighbours(text, at) || joinsNeighbours(text, at - 1);
}

function joinsNeighbours(text: string, at: number): boolean {
  const before = text.charCodeAt(at - 1);
  const after = text.charCodeAt(at + 1);
  if (isDigit(before) && isDigit(after)) return ".,;'".includes(text[at]);
  return isLetter(before) && isLetter(after) && ".:'".includes(text[at]);
}

function isLetter(code: number): boolean {
  return isLower(code) || isUpper(code);
}

function isWordCharacter(code: number): boolean {
  return isLetter(code) || isDigit(code) || code === 0x5f;
}

function segmentEdge(text: string, from: number, to: number, granularity: Granularity, locale: string): number {
  if (from === 0 || from === text.length) return from;
  const base = safeStart(text, Math.max(0, Math.min(from, to) - CONTEXT));
  const window = text.slice(base, Math.max(from, to) + CONTEXT);
  const segments = segmenterFor(granularity, locale).segment(granularity === "sentence" ? unwrapped(window) : window);
  const step = from <= to ? 1 : -1;
  for (let at = from; (to - at) * step >= 0; at += step) {
    const around = segments.containing(at - base);
    if (around && base + around.index < at) at = base + around.index + (step > 0 ? around.segment.length : 0);
    // A few signs, such as the Arabic number sign, end a word and yet share a grapheme with what follows.
    if ((to - at) * step >= 0 && (granularity === "grapheme" || isGraphemeEdge(text, at))) return at;
  }
  return -1;
}

/** Steps back out of a surrogate pair, and out of a flag, whose letters pair up from the start of their row. */
function safeStart(text: string, near: number): number {
  const start = near > 0 && isLowSurrogate(text.charCodeAt(near)) ? near - 1 : near;
  let row = start;
  while (row >= 2 && isFlagUnit(text, row - 1)) row -= 2;
  return start - ((start - row) % 4);
}

/** ICU ends a sentence at every line end, but in wrapped text only a blank line does. The length stays the same. */
function unwrapped(text: string): string {
  return text.replace(/\r?\n(?![ \t]*\r?\n)/g, (end) => " ".repeat(end.length));
}

function segmenterFor(granularity: Granularity, locale: string): Intl.Segmenter {
  const key = `${granularity} ${locale}`;
  let segmenter = segmenters.get(key);
  if (!segmenter) {
    if (segmenters.size === MOST_SEGMENTERS) segmenters.clear();
    segmenter = new Intl.Segmenter(locale, { granularity });
    segmenters.set(key, segmenter);
  }
  return segmenter;
}

export const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** White space at which a line may break; a no-break space is not. */
export function isSpace(code: number): boolean {
  return code <= 0x20 ? code === 0x20 || (code >= 0x09 && code <= CARRIAGE_RETURN) : code === 0x3000;
}

export function endsLine(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN || code === 0x2028 || code === 0x2029;
}

export function isLower(code: number): boolean {
  return code >= 0x61 && code <= 0x7a;
}

export function isUpper(code: number): boolean {
  return code >= 0x41 && code <= 0x5a;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code <= 0xdfff;
}

/** Whether the unit is either half of a regional indicator, two of which make a flag. */
export function isFlagUnit(text: string, at: number): boolean {
  const point = text.codePointAt(isLowSurrogate(text.charCodeAt(at)) ? at - 1 : at) ?? 0;
  return point >= 0x1f1e6 && point <= 0x1f1ff;
}

/** Common characters of which no two make one grapheme, CR LF aside. It saves asking ICU; it need not be complete. */
function standsAlone(code: number): boolean {
  return (
    code < 0x300 ||
    (code >= 0x370 && code <= 0x482) || // Greek, Cyrillic
    (code >= 0x5d0 && code <= 0x5ea) || // Hebrew letters
    (code >= 0x620 && code <= 0x64a) || // Arabic letters
    (code >= 0x2010 && code <= 0x2027) || // dashes, quotes
    (code >= 0x3000 && code <= 0x3029) || // CJK punctuation
    (code >= 0x3041 && code <= 0x3096) || // Hiragana
    (code >= 0x30a0 && code <= 0x9fff) || // Katakana to Han
    (code >= 0xac00 && code <= 0xd7a3) || // Hangul syllables
    (code >= 0xff01 && code <= 0xff9d) // full and half widths
  );
}
