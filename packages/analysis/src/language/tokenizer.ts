// Cuts text as a person looks for it. A run of letters and digits is a word, and any punctuation ends it. A word such
// as `readFile` or `utf8` is indexed whole, and by its parts too: the parts take one position each, and the whole
// shares the first. Scripts without spaces are indexed by character, so that any of their words is a phrase.
import { lazy } from "@limn/base";
import type { QueryPath, QueryStretch } from "../analyzer.ts";
import { type TokenBuffer, withScratch } from "../token-buffer.ts";
import { addSlice, type Tokenizer } from "../tokenizers/tokenizer.ts";
import { WordScanner } from "../tokenizers/word-scanner.ts";
import type { CharMap } from "../unicode/char-map.ts";
import { nextCodePoint } from "../unicode/fold.ts";
import { asciiRoles, clusterEnd, Role, roleAt } from "./characters.ts";

/** A longer run is data, such as base64, and has no parts. */
const LONGEST_NAME = 64;
/** Nor has a hash, whose many parts are shorter than this on average. */
const SHORTEST_MEAN_PART = 2.5;

const HYPHEN_AT_LINE_END = /[-\u2010][ \t]*\r?\n[ \t]*/y;
/** What may stand inside a word of a script without spaces, whose lines break anywhere. */
const INVISIBLE_BREAK = /^(?:\r?\n|\u200b)?$/;

const emojiScanner = lazy(() => new WordScanner());

/** Copies plain ASCII words as it finds their ends, and hands every other token to the functions below. */
function tokenize(text: string, chars: CharMap, out: TokenBuffer): void {
  const roles = asciiRoles();
  const { terms } = out;
  const { length } = text;
  terms.reserve(length);
  let position = 0;
  let clusterBefore = -1;
  for (let index = 0; index < length; ) {
    const start = index;
    let unit = text.charCodeAt(index);
    if (unit < 0x80) {
      if (roles[unit] === Role.Separator) {
        index++;
        continue;
      }
      const { bytes } = terms;
      const rest = roles[unit] === Role.Digit ? Role.Digit : Role.Lower;
      const limit = Math.min(length, start + LONGEST_NAME);
      let written = terms.length;
      do {
        bytes[written++] = unit | 0x20;
        unit = ++index < length ? text.charCodeAt(index) : 0x20;
      } while (unit < 0x80 && roles[unit] === rest && index < limit);
      if (unit < 0x80 && roles[unit] === Role.Separator && !mayExtendWord(text, index)) {
        terms.length = written;
        out.close(position++, start, index);
        continue;
      }
    }

    const role = roleAt(text, start);
    if (role >= Role.Lower) {
      index = wordEnd(text, start);
      position = addWord(out, chars, text, position, start, index);
    } else if (role === Role.Unspaced) {
      // An empty position keeps a phrase from running across punctuation.
      if (clusterBefore >= 0 && clusterBefore < start && out.ends[out.count - 1] === clusterBefore) {
        if (!INVISIBLE_BREAK.test(text.slice(clusterBefore, start))) position++;
      }
      index = clusterBefore = clusterEnd(text, start);
      addSlice(out, chars, text, position++, start, index);
    } else {
      index = role === Role.Emoji ? emojiEnd(text, start) : start;
      if (index > start) addSlice(out, chars, text, position++, start, index);
      else index = nextCodePoint(text, start);
    }
    terms.reserve(length - index);
  }
}

/** Whether `+`, `#` or a hyphen before white space stands at `index`. */
function mayExtendWord(text: string, index: number): boolean {
  if (index >= text.length) return false;
  const unit = text.charCodeAt(index);
  return unit === 0x2b || unit === 0x23 || (unit === 0x2d && index + 1 < text.length && text[index + 1] <= " ");
}

function emojiEnd(text: string, start: number): number {
  const scanner = emojiScanner();
  scanner.reset();
  return scanner.scan(text, start);
}

/** Hangul makes words of its own, so that a particle is parted from a name in Latin letters. */
function wordEnd(text: string, start: number): number {
  const isHangul = roleAt(text, start) === Role.Hangul;
  let end = start;
  for (; end < text.length; end = nextCodePoint(text, end)) {
    const role = roleAt(text, end);
    if (role !== Role.Mark && (role < Role.Lower || (role === Role.Hangul) !== isHangul)) break;
  }
  return end;
}

/** Adds the word between `start` and `end` with its parts, and returns the next position. */
function addWord(out: TokenBuffer, chars: CharMap, text: string, position: number, start: number, end: number): number {
  const signs = signsAfter(text, start, end);
  if (signs > 0) addSlice(out, chars, text, position, start, end + signs);
  // `C++` is not `C`, but `Notepad++` is a kind of `Notepad`.
  if (signs > 0 && end - start === 1) return position + 1;

  const sequel = sequelOf(text, end);
  if (sequel > 0) {
    const sequelEnd = wordEnd(text, sequel);
    chars.write(out.terms, text, start, end);
    chars.write(out.terms, text, sequel, sequelEnd);
    out.closeIfValid(position, start, sequelEnd);
  }
  addSlice(out, chars, text, position, start, end);
  const cuts = cutsOf(text, start, end);
  if (cuts.length === 2) return position + 1;
  for (let part = 1; part < cuts.length; part++) {
    addSlice(out, chars, text, position + part - 1, cuts[part - 1], cuts[part]);
  }
  return position + cuts.length - 1;
}

/** The length of the `++` or `#` that makes a word the name of a programming language, or 0. */
function signsAfter(text: string, start: number, end: number): number {
  const length = text.startsWith("++", end) ? 2 : text[end] === "#" && end - start === 1 ? 1 : 0;
  if (length === 0 || roleAt(text, end - 1) === Role.Digit) return 0;
  const next = roleAt(text, end + length);
  return next === Role.Lower || next === Role.Upper ? 0 : length;
}

/** Where a word goes on in the next line, if it is hyphenated at `end`; else 0. */
function sequelOf(text: string, end: number): number {
  if (text[end] !== "-" && text[end] !== "\u2010") return 0;
  HYPHEN_AT_LINE_END.lastIndex = end;
  if (!HYPHEN_AT_LINE_END.test(text) || roleAt(text, end - 1) === Role.Digit) return 0;
  return roleAt(text, HYPHEN_AT_LINE_END.lastIndex) === Role.Lower ? HYPHEN_AT_LINE_END.lastIndex : 0;
}

/** Where a word's parts start, and where the last ends. */
function cutsOf(text: string, start: number, end: number): number[] {
  if (end - start > LONGEST_NAME || text.startsWith("0x", start)) return [start, end];
  const cuts = [start];
  let before = roleAt(text, start);
  for (let index = nextCodePoint(text, start); index < end; index = nextCodePoint(text, index)) {
    const role = roleAt(text, index);
    if (role === Role.Mark) continue;
    // Two small letters tell the start of a part, as in `XMLParser`, from the ending of `URLs` or `IPv6`.
    const startsPart =
      role === Role.Upper &&
      (before === Role.Lower || (roleAt(text, index + 1) === Role.Lower && roleAt(text, index + 2) === Role.Lower));
    if (startsPart || (role === Role.Digit) !== (before === Role.Digit)) cuts.push(index);
    before = role;
  }
  return cuts.length > 3 && end - start < SHORTEST_MEAN_PART * cuts.length ? [start, end] : [...cuts, end];
}

/** A word with parts has two paths: its parts, and its whole. */
function tokenizeQuery(text: string, chars: CharMap): QueryStretch[] {
  return withScratch((tokens) => {
    // In a query, a hyphen at a line's end is a hyphen like any other.
    tokenize(text.replaceAll("\n", " "), chars, tokens);
    const { count, positions, starts, ends } = tokens;
    const stretches: QueryStretch[] = [];
    for (let first = 0, next = 0, free = 0; first < count; first = next) {
      const parts: string[] = [];
      for (next = first + 1; next < count && starts[next] < ends[first]; next++) {
        // Of the tokens at one position, the last is the shortest.
        parts[positions[next] - positions[first]] = tokens.term(next);
      }
      const length = Math.max(1, parts.length);
      const paths: QueryPath[] = [{ terms: [{ term: tokens.term(first), position: 0 }], length }];
      const terms = parts.flatMap((term, position) => ({ term, position }));
      if (length > 1) paths.push({ terms, length });
      stretches.push({ start: starts[first], end: ends[first], gap: positions[first] - free, paths });
      free = positions[first] + length;
    }
    return stretches;
  });
}

/** It writes small letters whatever map it is given. */
export const languageTokenizer: Tokenizer = { tokenize, tokenizeQuery, keepsPlainWords: false };
