import { MAX_EDITS } from "../automata/fuzzy.ts";
import { escapeWildcard, regexpProblem } from "../automata/regexp-parser.ts";
import { type Cursor, QUOTES, removeEscapes } from "./cursor.ts";
import type { Bounds, LeafNode, Phrase, SyntaxNode } from "./nodes.ts";
import { checkSlop } from "./scope.ts";

const REGEXP = /\/((?:\\.|[^/\\])+)\//sy;
const BOUND = /["“„«](?:\\.|[^"“”„«»\\])*["“”»]|(?:\\.|[^\s()[\]{}^\\])+/sy;
const COMPARISON = /([<>])(=?)\s*/y;

/** Reads the smallest unit of a query. `fielded` is whether a field was named for it. */
export function readLeaf(cursor: Cursor, fielded: boolean): SyntaxNode {
  const { index, next } = cursor;
  let node: SyntaxNode | undefined;
  if (QUOTES.includes(next)) node = readPhrase(cursor);
  else if (next === "/") node = withBoost(cursor, readRegexp(cursor, fielded));
  else if (next === "[" || next === "{") node = withBoost(cursor, readRange(cursor, fielded));
  else if (fielded && (next === "<" || next === ">")) node = withBoost(cursor, readComparison(cursor));
  if (node) return node;
  cursor.index = index;
  return readWord(cursor);
}

function withBoost(cursor: Cursor, leaf: LeafNode | undefined): SyntaxNode | undefined {
  if (!leaf) return undefined;
  const suffixes = readSuffixes(cursor);
  if (suffixes.tilde !== undefined) cursor.complain(suffixes.at, `a "~" after a ${leaf.kind}`);
  return weighted(leaf, suffixes);
}

function readPhrase(cursor: Cursor): SyntaxNode | undefined {
  const at = cursor.index;
  const end = closingQuote(cursor);
  if (end < 0) {
    cursor.complain(at, "an unmatched quote", 'Close it, or escape it with "\\"');
    // A stray quote that ends a word is dropped, or the word would not equal the value of a keyword field.
    if (endsWord(cursor, at + 1)) return undefined;
    cursor.index++;
    return readWord(cursor);
  }
  const written = cursor.text.slice(at + 1, end);
  cursor.index = end + 1;
  let star: Phrase["star"];
  if (cursor.skip(/\*/y)) star = "after";
  else if (/[^\s\\]\*$/.test(written) && /\s/.test(written)) star = "inside";
  const suffixes = readSuffixes(cursor);
  const slop = checkSlop(wholeTilde(cursor, suffixes));
  return weighted({ kind: "phrase", at, text: removeEscapes(written), slop, star }, suffixes);
}

/** Leaves alone what is more likely a path (`/usr/bin`) or slashes in prose (`either / or / both`). */
function readRegexp(cursor: Cursor, fielded: boolean): LeafNode | undefined {
  const at = cursor.index;
  const [written, pattern] = cursor.take(REGEXP) ?? [];
  if (written === undefined || pattern === undefined || !(endsWord(cursor) || cursor.next === "^")) {
    cursor.complain(at, 'a "/" that starts no regexp', "Put a path in quotes, and a space after a regexp");
    return undefined;
  }
  if (!cursor.strict && !fielded && /\s/.test(pattern)) return undefined;
  const found = regexpProblem(pattern);
  if (!found) return { kind: "regexp", at, text: removeEscapes(written), pattern };
  cursor.complain(at + 1 + found.index, `a regexp with ${found.problem}`, 'Escape literal characters with "\\"');
  return undefined;
}

function readRange(cursor: Cursor, fielded: boolean): LeafNode | undefined {
  const at = cursor.index;
  const opening = cursor.next;
  cursor.skip(/.\s*/y);
  const lower = cursor.take(BOUND)?.[0];
  // Without a field, `[back to top]` is prose.
  const upper = lower && cursor.skip(fielded ? /\s+TO\s+/iy : /\s+TO\s+/y) && cursor.take(BOUND)?.[0];
  const closing = upper && cursor.take(/\s*([\]}])/y)?.[1];
  if (!closing) return undefined;
  const bounds: Bounds<string> = {};
  if (lower !== "*") bounds[opening === "[" ? "gte" : "gt"] = boundText(lower);
  if (upper !== "*") bounds[closing === "]" ? "lte" : "lt"] = boundText(upper);
  return { kind: "range", at, text: cursor.text.slice(at, cursor.index), bounds };
}

function readComparison(cursor: Cursor): LeafNode | undefined {
  const at = cursor.index;
  const [, sign, orEqual] = cursor.take(COMPARISON) ?? [];
  const bound = cursor.take(BOUND)?.[0];
  if (bound === undefined) {
    cursor.complain(at, `a "${sign}" with no value after it`);
    return undefined;
  }
  const key = `${sign === ">" ? "gt" : "lt"}${orEqual ? "e" : ""}`;
  return { kind: "range", at, text: cursor.text.slice(at, cursor.index), bounds: { [key]: boundText(bound) } };
}

function boundText(written: string): string {
  const isQuoted = written.length > 1 && QUOTES.includes(written[0]) && QUOTES.includes(written[written.length - 1]);
  return removeEscapes(isQuoted ? written.slice(1, -1) : written);
}

/** Characters that mean nothing inside a word. */
const ORDINARY = /[^\s()\\*?~^[\]{}"“”„‟«»＂]+/y;
const WORD_END = /[\s()]|$/y;
const TO_STRAIGHT_QUOTE = /(?:\\.|[^"\\])*"/sy;
const TO_ANY_QUOTE = /(?:\\.|[^"“”„‟«»＂\\])*["“”„‟«»＂]/sy;
/** Hebrew writes abbreviations with a quote, and the tokenizer keeps them whole. */
const GERSHAYIM = /(?<=[\u05d0-\u05ea])"[\u05d0-\u05ea]/y;

function endsWord(cursor: Cursor, index: number = cursor.index): boolean {
  return cursor.peek(WORD_END, index) !== null;
}

/** The index of the quote that closes the one at the cursor, or -1. Straight quotes may hold typographic ones. */
function closingQuote(cursor: Cursor): number {
  const start = cursor.index + 1;
  const found = (cursor.next === '"' && cursor.peek(TO_STRAIGHT_QUOTE, start)) || cursor.peek(TO_ANY_QUOTE, start);
  return found ? start + found[0].length - 1 : -1;
}

/** Reads a word, a prefix, a wildcard or a fuzzy word. Its first character is taken, whatever it is. */
export function readWord(cursor: Cursor): SyntaxNode {
  const at = cursor.index;
  const wildcards: number[] = [];
  let suffixes: Suffixes | undefined;
  for (;;) {
    cursor.skip(ORDINARY);
    const { index, next } = cursor;
    if (index > at && (next === "" || next === " " || endsWord(cursor) || opensPhrase(cursor))) break;
    if (index > at && (next === "~" || next === "^")) {
      suffixes = readSuffixes(cursor);
      if (cursor.index > index && endsWord(cursor)) break;
      suffixes = undefined;
    }
    const escapes = next === "\\" && index + 1 < cursor.text.length;
    if (next === "*" || next === "?") wildcards.push(index - at);
    else if (!escapes && !cursor.peek(GERSHAYIM, index)) cursor.complain(index, strayCharacter(next));
    cursor.index = index + (escapes ? 2 : 1);
  }

  const written = cursor.text.slice(at, suffixes?.at ?? cursor.index);
  const leaf = wildcards.length > 0 ? patternLeaf(at, written, wildcards) : wordLeaf(cursor, at, written, suffixes);
  if (wildcards.length > 0 && suffixes?.tilde !== undefined) cursor.complain(suffixes.at, 'a "~" after a wildcard');
  return suffixes ? weighted(leaf, suffixes) : leaf;
}

/** A quote that ends a word, as in `5" nail`, opens nothing. */
function opensPhrase(cursor: Cursor): boolean {
  if (!QUOTES.includes(cursor.next) || endsWord(cursor, cursor.index + 1) || cursor.peek(GERSHAYIM)) return false;
  return closingQuote(cursor) >= 0;
}

function strayCharacter(character: string): string {
  if (QUOTES.includes(character)) return "an unmatched quote";
  if (character === "[" || character === "{") return `a "${character}" that starts no range such as [a TO b]`;
  return character === "^" ? 'a "^" without a boost such as ^2' : `a stray "${character}"`;
}

function wordLeaf(cursor: Cursor, at: number, written: string, suffixes: Suffixes | undefined): LeafNode {
  const text = removeEscapes(written);
  if (suffixes?.tilde === undefined) return { kind: "word", at, text, last: !suffixes && cursor.next === "" };
  const tilde = suffixes.tilde ?? MAX_EDITS;
  // Lucene's older form: a fraction is how much of the word must stay the same.
  const isSimilarity = tilde > 0 && tilde < 1;
  if (!isSimilarity && (tilde > MAX_EDITS || !Number.isInteger(tilde))) {
    cursor.complain(suffixes.at, `${tilde} edits`, "Use ~0, ~1 or ~2");
  }
  const edits = isSimilarity ? (1 - Math.fround(tilde)) * [...text].length : tilde;
  return { kind: "fuzzy", at, text, edits: Math.min(Math.floor(edits), MAX_EDITS) };
}

function patternLeaf(at: number, written: string, wildcards: readonly number[]): LeafNode {
  const text = removeEscapes(written);
  if (written === "*") return { kind: "exists", at, text };
  if (wildcards[0] === written.length - 1 && written.endsWith("*")) {
    return { kind: "prefix", at, text, prefix: text.slice(0, -1) };
  }
  let pattern = "";
  let start = 0;
  for (const index of [...wildcards, written.length]) {
    pattern += escapeWildcard(removeEscapes(written.slice(start, index))) + written.charAt(index);
    start = index + 1;
  }
  return { kind: "wildcard", at, text, pattern };
}

/** What may follow a word, a phrase or a bracket: `~2`, `^3` or `^=3`, in either order. */
export interface Suffixes {
  readonly at: number;
  /** The number after `~`; `null` for a bare one. */
  readonly tilde?: number | null;
  readonly boost?: number;
  readonly constant?: boolean;
}

const TILDE = /~(\d{1,9}(?:\.\d+)?|\.\d+)?/y;
const BOOST = /\^(=?)(\d{1,9}(?:\.\d+)?|\.\d+)/y;

export function readSuffixes(cursor: Cursor): Suffixes {
  const at = cursor.index;
  if (cursor.next !== "~" && cursor.next !== "^") return { at };
  const first = cursor.take(TILDE);
  const boost = cursor.take(BOOST);
  const tilde = first ?? cursor.take(TILDE);
  return {
    at,
    tilde: tilde ? (tilde[1] === undefined ? null : Number(tilde[1])) : undefined,
    boost: boost ? Number(boost[2]) : undefined,
    constant: boost?.[1] === "=",
  };
}

export function weighted(node: SyntaxNode, { boost, constant = false }: Suffixes): SyntaxNode {
  return boost === undefined ? node : { kind: "boost", boost, constant, node };
}

/** The slop of a phrase, or how many clauses of a group must match. */
export function wholeTilde(cursor: Cursor, { at, tilde }: Suffixes): number {
  if (tilde !== undefined && !Number.isInteger(tilde)) {
    cursor.complain(at, 'a "~" without a whole number', "Write it as in ~2");
  }
  return Math.floor(tilde ?? 0);
}
