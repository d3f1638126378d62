import { lazy } from "@limn/base";
import { writeUtf8 } from "@limn/codec";
import type { PathTerm, QueryPath, QueryStretch } from "../analyzer.ts";
import type { WordDelimiterOptions } from "../spec/types.ts";
import { rewritePaths } from "../stretches.ts";
import type { Token } from "../token.ts";
import type { TokenBuffer } from "../token-buffer.ts";
import { fold } from "../unicode/fold.ts";
import type { Pass } from "./filter.ts";

/** Most tokens are lower-case ASCII words, which have one part and need no string. */
function isPlainWord({ terms: { bytes }, termBounds }: TokenBuffer, index: number): boolean {
  for (let at = termBounds[index]; at < termBounds[index + 1]; at++) {
    if (bytes[at] < 0x61 || bytes[at] > 0x7a) return false;
  }
  return true;
}

/** The tokens that `token` splits into, with positions counted from 0. */
function splitToken(token: Token, text: string, options: WordDelimiterOptions): Token[] {
  const spellings = spellingsOf(token.term, options);
  const source = text.slice(token.start, token.end);
  // An earlier filter may have moved the term's characters. Then only the whole token's offsets are known to be right.
  const isInPlace = ({ term, from, to }: WordPart): boolean => fold(source.slice(from, to)) === fold(term);
  const aligned = source === token.term || (source.length === token.term.length && spellings[0].every(isInPlace));
  return spellings.flat().map(({ term, slot, from, to }) => ({
    term,
    position: slot,
    start: aligned ? token.start + from : token.start,
    end: aligned ? token.start + to : token.end,
    payload: token.payload,
  }));
}

/** Writes the pieces of the tokens that shared one position, each once. Returns the positions that they take up. */
function writePieces(pieces: Token[], position: number, out: TokenBuffer): number {
  pieces.sort((left, right) => left.position - right.position);
  const written = new Set<string>();
  for (const { term, position: slot, start, end, payload } of pieces) {
    const key = `${slot} ${term}`;
    if (written.has(key)) continue;
    written.add(key);
    writeUtf8(out.terms, term);
    out.closeIfValid(position + slot, start, end, payload);
  }
  return pieces.length === 0 ? 0 : pieces[pieces.length - 1].position + 1;
}

function splitTokens(input: TokenBuffer, out: TokenBuffer, text: string, options: WordDelimiterOptions): void {
  const { count, terms, termBounds, positions, starts, ends, payloads } = input;
  let shift = 0;
  for (let first = 0, next = 1; first < count; first = next++) {
    while (next < count && positions[next] === positions[first]) next++;
    if (next === first + 1 && isPlainWord(input, first)) {
      out.terms.append(terms.bytes, termBounds[first], termBounds[next]);
      out.closeIfValid(positions[first] + shift, starts[first], ends[first], payloads[first]);
      continue;
    }
    const pieces: Token[] = [];
    for (let index = first; index < next; index++) {
      for (const piece of splitToken(input.token(index), text, options)) pieces.push(piece);
    }
    // A token of delimiters alone gives up its position, so that "a - b" is the phrase "a b".
    shift += writePieces(pieces, positions[first] + shift, out) - 1;
  }
}

/** The path in its `choice`th spelling. `packed` gives a joined term one position, as when it is written as one word. */
function spellPath(path: QueryPath, spellings: readonly WordPart[][][], choice: number, packed: boolean): QueryPath {
  const terms: PathTerm[] = [];
  let shift = 0;
  let width = 0;
  path.terms.forEach(({ position }, index) => {
    spellings[index][choice].forEach(({ term, slot, span }, rank) => {
      terms.push({ term, position: position + shift + (packed ? rank : slot) });
      width = Math.max(width, packed ? rank + 1 : slot + span);
    });
    if (path.terms[index + 1]?.position === position) return;
    shift += width - 1;
    width = 0;
  });
  return { terms: terms.sort((left, right) => left.position - right.position), length: path.length + shift };
}

function splitPath(path: QueryPath, options: WordDelimiterOptions): QueryPath[] {
  const spellings = path.terms.map(({ term }) => spellingsOf(term, options));
  // The original is never found as one word: wherever it is indexed, its parts are too.
  const original = options.preserveOriginal ? spellings[0].length - 1 : -1;
  return spellings[0].map((_, choice) => spellPath(path, spellings, choice, choice !== original));
}

/** Splits tokens at punctuation, changes of case and the edges of numbers. A joined term shares its first part's position. */
export function wordDelimiterPass(options: WordDelimiterOptions): Pass {
  return {
    filter: (input, out, text): void => splitTokens(input, out, text, options),
    filterQuery: (stretches): QueryStretch[] => rewritePaths(stretches, (path) => splitPath(path, options)),
  };
}

/** A term made from the characters `from` to `to` of a token. It stands for `span` parts, from the one at `slot`. */
export interface WordPart {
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

function splitParts(token: string, options: WordDelimiterOptions): WordPart[] {
  const parts: WordPart[] = [];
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

function join(parts: readonly WordPart[]): WordPart {
  const term = parts.map((part) => part.term).join("");
  return { term, from: parts[0].from, to: parts[parts.length - 1].to, slot: parts[0].slot, span: parts.length };
}

/** Joins each run of words, or of numbers, as the options ask. */
function joinRuns(parts: readonly WordPart[], { catenateWords, catenateNumbers }: WordDelimiterOptions): WordPart[] {
  const isNumber = ({ term }: WordPart): boolean => kindOf(term.codePointAt(0) as number) === DIGIT;
  const pieces: WordPart[] = [];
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
function spellingsOf(token: string, options: WordDelimiterOptions): WordPart[][] {
  const parts = splitParts(token, options);
  const spellings = [parts];
  if (options.catenateWords || options.catenateNumbers) spellings.push(joinRuns(parts, options));
  if (options.catenateAll) spellings.push(parts.length > 0 ? [join(parts)] : []);
  if (options.preserveOriginal) {
    spellings.push([{ term: token, from: 0, to: token.length, slot: 0, span: Math.max(1, parts.length) }]);
  }
  return spellings;
}
