import { regexpProblem } from "../automata/regexp-parser.ts";
import { type Cursor, QUOTES, removeEscapes } from "./cursor.ts";
import type { Bounds, LeafNode, Phrase, SyntaxNode } from "./nodes.ts";
import { checkSlop } from "./scope.ts";
import { closingQuote, endsWord, readSuffixes, readWord, weighted, wholeTilde } from "./word-reader.ts";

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
    // Left in the word, it would hide the word from a keyword field.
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
