import { lazy } from "@limn/base";
import type { WordDelimiterOptions } from "../spec/types.ts";

/** A term made from the characters `from` to `to` of a token. It stands for `span` parts, from the one at `slot`. */
export interface Piece {
  readonly term: string;
  readonly from: number;
  readonly to: number;
  readonly slot: number;
  readonly span: number;
}

const DELIMITER = 0;
const LOWER = 1;
const UPPER = 2;
const DIGIT = 3;
/** Letters without case, and emoji. */
const CASELESS = 4;
const MARK = 5;

const kindPatterns = lazy((): [RegExp, number][] => [
  [/\p{Ll}/u, LOWER],
  [/[\p{Lu}\p{Lt}]/u, UPPER],
  [/\p{N}/u, DIGIT],
  [/[\p{M}\p{Cf}\p{Emoji_Modifier}]/u, MARK],
  [/[\p{L}\p{Extended_Pictographic}\p{Regional_Indicator}]/u, CASELESS],
]);

function kindOf(point: number): number {
  if (point >= 0x61 && point <= 0x7a) return LOWER;
  if (point >= 0x41 && point <= 0x5a) return UPPER;
  if (point >= 0x30 && point <= 0x39) return DIGIT;
  if (point < 0x80) return DELIMITER;
  const char = String.fromCodePoint(point);
  return kindPatterns().find(([pattern]) => pattern.test(char))?.[1] ?? DELIMITER;
}

function isBreak(before: number, after: number, options: WordDelimiterOptions): boolean {
  if (before === DELIMITER || after === DELIMITER) return true;
  if ((before === DIGIT) !== (after === DIGIT)) return options.splitOnNumerics === true;
  return before === LOWER && after === UPPER && options.splitOnCaseChange === true;
}

function splitParts(token: string, options: WordDelimiterOptions): Piece[] {
  const parts: Piece[] = [];
  let before = DELIMITER;
  let from = 0;
  for (let at = 0; at <= token.length; ) {
    const point = token.codePointAt(at) ?? 0;
    const kind = kindOf(point);
    if (kind !== MARK) {
      if (isBreak(before, kind, options)) {
        if (before !== DELIMITER)
          parts.push({ term: token.slice(from, at), from, to: at, slot: parts.length, span: 1 });
        from = at;
      }
      before = kind;
    }
    at += point > 0xffff ? 2 : 1;
  }
  return parts;
}

function join(parts: readonly Piece[]): Piece {
  const term = parts.map((part) => part.term).join("");
  return { term, from: parts[0].from, to: parts[parts.length - 1].to, slot: parts[0].slot, span: parts.length };
}

/** Joins each run of words, or of numbers, as the options ask. */
function joinRuns(parts: readonly Piece[], { catenateWords, catenateNumbers }: WordDelimiterOptions): Piece[] {
  const isNumber = ({ term }: Piece): boolean => kindOf(term.codePointAt(0) as number) === DIGIT;
  const pieces: Piece[] = [];
  for (let first = 0, next = 1; first < parts.length; first = next++) {
    const numeric = isNumber(parts[first]);
    if (numeric ? catenateNumbers : catenateWords) {
      while (next < parts.length && isNumber(parts[next]) === numeric) next++;
    }
    pieces.push(join(parts.slice(first, next)));
  }
  return pieces;
}

/**
 * The ways to spell a token, each of which covers all of it: its parts first, then one for each kind of joining that
 * the options ask for. Their number depends only on the options. A token of delimiters alone has no parts.
 */
export function spellingsOf(token: string, options: WordDelimiterOptions): Piece[][] {
  const parts = splitParts(token, options);
  const spellings = [parts];
  if (options.catenateWords || options.catenateNumbers) spellings.push(joinRuns(parts, options));
  if (options.catenateAll) spellings.push(parts.length > 0 ? [join(parts)] : []);
  if (options.preserveOriginal) {
    spellings.push([{ term: token, from: 0, to: token.length, slot: 0, span: Math.max(1, parts.length) }]);
  }
  return spellings;
}
