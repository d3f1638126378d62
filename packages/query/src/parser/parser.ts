import { Cursor, removeEscapes } from "./cursor.ts";
import { readLeaf, readSuffixes, readWord, weighted, wholeTilde } from "./leaf-reader.ts";
import { type Clause, type Group, type Occur, plainWords, type SyntaxNode } from "./nodes.ts";
import { checkDepth, checkLength, type QueryScope } from "./scope.ts";

const SPACE = /\s*/y;
const OPERATOR = /(?:AND|OR|NOT|&&|\|\|?)(?=[\s()"“„«]|$)/y;
const FIELD = /(?:\\.|[^\s():\\"“”„‟«»＂])+:/sy;
const FIELD_NAME = /(?:\\.|[^\s()^\\])+/sy;
/** After a colon, these make a URL, a Windows path or a qualified name. */
const NO_VALUE = /\/\/|\\[A-Za-z]|:/y;
/** What looks like `field:value`, but not like `12:30`, `C:\dir` or `std::map`. */
const LABELS = /(?:[^\s\d!-/:-@[-^`{-~][^\s():\\*?~^"“”„‟«»＂]*:)+(?=[^\s():/\\"“”„‟«»＂])/y;
/** Words with nothing in them but letters and digits of most scripts, and which are no operators. */
const PLAIN_WORD = /^(?!(?:AND|OR|NOT)$)[\w\u00c0-\u167f\u3001-\ufdff]+$/;

const CONJUNCTIONS: Readonly<Record<string, Connective>> = {
  AND: "and",
  "&&": "and",
  OR: "or",
  "||": "or",
  "|": "best",
};

/** Reads query syntax. Unless strict, every string has a reading: what is not valid syntax is text. */
export function parse(text: string, scope: QueryScope, strict: boolean): SyntaxNode {
  if (PLAIN_WORD.test(checkLength(text))) return { kind: "word", at: 0, text, last: true };
  const group = new Parser(new Cursor(text, strict), scope).group(0, false);
  // Operators with nothing to join, as in a search for OR, are the words that were meant.
  return group.clauses.length > 0 ? group : { kind: "group", clauses: plainWords(text, "default") };
}

class Parser {
  readonly #cursor: Cursor;
  readonly #scope: QueryScope;

  constructor(cursor: Cursor, scope: QueryScope) {
    this.#cursor = cursor;
    this.#scope = scope;
  }

  /** Reads up to a closing bracket or the end. */
  group(depth: number, fielded: boolean): Group {
    checkDepth(depth);
    const cursor = this.#cursor;
    const items: Item[] = [];
    let conjunction: Connective | undefined;
    let negated = false;
    let waiting: RegExpExecArray | null = null;
    for (cursor.skip(SPACE); cursor.next !== "" && (cursor.next !== ")" || depth === 0); cursor.skip(SPACE)) {
      const operator = cursor.take(OPERATOR);
      if (operator) {
        if (operator[0] === "NOT") negated = !negated;
        else if (items.length > 0 && !waiting) conjunction = CONJUNCTIONS[operator[0]];
        else cursor.complain(operator.index, `nothing before "${operator[0]}"`);
        waiting = operator;
      } else if (cursor.next === ")") {
        cursor.complain(cursor.index++, 'an unmatched ")"');
      } else {
        const sign = this.#sign();
        const occur = negated ? "mustNot" : sign;
        items.push({ conjunction, occur, node: this.#clause(depth, fielded, occur) });
        conjunction = undefined;
        negated = false;
        waiting = null;
      }
    }
    if (waiting) cursor.complain(waiting.index, `nothing after "${waiting[0]}"`);
    return { kind: "group", clauses: applyPrecedence(items, this.#scope.context.operator ?? "or") };
  }

  /** A sign counts only directly before its clause: not in `a - b`, `--force` or `f(x)-1`. */
  #sign(): Occur {
    const cursor = this.#cursor;
    const { index, next } = cursor;
    if (next !== "+" && next !== "-" && next !== "!") return "default";
    if (cursor.peek(/[\s)+!-]|$/y, index + 1) || cursor.peek(/(?<=[^\s(])-[^("]/y)) {
      cursor.complain(index, `a stray "${next}"`);
      return "default";
    }
    cursor.index++;
    return next === "+" ? "must" : "mustNot";
  }

  #clause(depth: number, fielded: boolean, occur: Occur): SyntaxNode {
    const cursor = this.#cursor;
    const at = cursor.index;
    const label = "/[{<>".includes(cursor.next) ? undefined : cursor.take(FIELD)?.[0];
    if (label === undefined) return this.#value(depth, fielded);
    if (label === "*:" && cursor.skip(/\*(?=[\s()^]|$)/y)) return weighted({ kind: "all" }, readSuffixes(cursor));

    const name = removeEscapes(label.slice(0, -1));
    const exists = name === "_exists_" && !this.#scope.find(name) && this.#exists(at);
    if (exists) return exists;
    // In `added:(2024-03-01T10:30 OR ...)`, the colon belongs to the value.
    const target = cursor.strict && !fielded ? this.#scope.target(name, ` at position ${at}`) : this.#scope.find(name);
    if (target && (cursor.strict || !cursor.peek(NO_VALUE))) {
      const spaced = cursor.take(/\s+/y);
      if (cursor.next !== "" && cursor.next !== ")" && !(spaced && cursor.peek(OPERATOR))) {
        return { kind: "field", name, node: this.#value(depth, true) };
      }
      cursor.complain(at, `no value after "${label}"`, "Add one, or remove the colon");
    }
    cursor.index = at;
    return fielded ? readLeaf(cursor, true) : this.#textWithColon(occur);
  }

  /** Reads the name in `_exists_:year`, which is Elasticsearch's spelling of `year:*`. */
  #exists(at: number): SyntaxNode | undefined {
    const cursor = this.#cursor;
    const written = cursor.peek(FIELD_NAME)?.[0];
    if (written === undefined) return undefined;
    const name = removeEscapes(written);
    if (!(cursor.strict ? this.#scope.target(name, ` at position ${cursor.index}`) : this.#scope.find(name))) {
      return undefined;
    }
    cursor.index += written.length;
    return weighted({ kind: "field", name, node: { kind: "exists", at, text: "*" } }, readSuffixes(cursor));
  }

  /** The tokenizer keeps `note:fox` whole, so `note: fox` in a document is found only by the parts. */
  #textWithColon(occur: Occur): SyntaxNode {
    const cursor = this.#cursor;
    const at = cursor.index;
    const labels = cursor.peek(LABELS)?.[0];
    const whole = readWord(cursor);
    if (labels === undefined || cursor.index <= at + labels.length) return whole;

    const each = occur === "default" ? occur : "must";
    const end = cursor.index;
    cursor.index = at + labels.length;
    const parts: Clause[] = [...plainWords(labels.replaceAll(":", " "), each), { occur: each, node: readWord(cursor) }];
    cursor.index = end;
    const alternatives: SyntaxNode[] = [whole, { kind: "group", clauses: parts }];
    return { kind: "group", clauses: alternatives.map((node) => ({ occur: "should", node })) };
  }

  #value(depth: number, fielded: boolean): SyntaxNode {
    const cursor = this.#cursor;
    const at = cursor.index;
    if (cursor.next !== "(") return readLeaf(cursor, fielded);
    cursor.index++;
    const group = this.group(depth + 1, fielded);
    if (!cursor.skip(/\)/y)) cursor.complain(at, 'an unmatched "("', 'Close it, or escape it with "\\"');
    if (group.clauses.length === 0) cursor.complain(at, "empty brackets", 'Remove them, or escape them with "\\"');

    const suffixes = readSuffixes(cursor);
    if (suffixes.tilde === undefined) return weighted(group, suffixes);
    const [first] = group.clauses;
    if (group.clauses.length > 1 || first?.node.kind !== "best") {
      return weighted({ ...group, minimumShouldMatch: wholeTilde(cursor, suffixes) }, suffixes);
    }
    const tieBreaker = suffixes.tilde ?? 0;
    if (tieBreaker > 1) cursor.complain(suffixes.at, `a tie-breaker of ${tieBreaker}`, "Use one from 0 to 1");
    return weighted({ ...first.node, tieBreaker: Math.min(tieBreaker, 1) }, suffixes);
  }
}

export type Connective = "and" | "or" | "best";

/** A clause, with the operator that joins it to the one before. */
export interface Item extends Clause {
  readonly conjunction: Connective | undefined;
}

/**
 * `AND` binds tighter than `OR`, and both tighter than white space. Lucene's classic parser has no precedence, and
 * reads `a AND b OR c` as `+a +b c`; wherever the two operators are not mixed, the result here is the same as its.
 */
function applyPrecedence(items: readonly Item[], defaultOperator: "or" | "and"): readonly Clause[] {
  if (items.every(({ conjunction }) => conjunction === undefined)) return items;
  const runs = splitBefore(items, (conjunction) => conjunction === undefined);
  return runs.flatMap((run): readonly Clause[] => {
    const chains = splitBefore(run, (conjunction) => conjunction !== "and");
    if (chains.length === 1) return run.length === 1 ? run : run.map(required);

    const clauses = chains.map(alternative);
    const isBest = chains.slice(1).every(([{ conjunction }]) => conjunction === "best");
    if (isBest && clauses.every(({ occur }) => occur === "should")) {
      return [{ occur: "default", node: { kind: "best", nodes: clauses.map(({ node }) => node), tieBreaker: 0 } }];
    }
    return defaultOperator === "or" || runs.length === 1 ? clauses : [{ occur: "default", node: group(clauses) }];
  });
}

function splitBefore(items: readonly Item[], splits: (conjunction: Connective | undefined) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    if (runs.length === 0 || splits(item.conjunction)) runs.push([]);
    runs[runs.length - 1].push(item);
  }
  return runs;
}

function required({ occur, node }: Clause): Clause {
  return { occur: occur === "default" ? "must" : occur, node };
}

/** One side of an `OR`. An exclusion there holds for that side alone. */
function alternative(chain: readonly Clause[]): Clause {
  const [{ occur, node }] = chain;
  if (chain.length > 1 || occur === "mustNot") return { occur: "should", node: group(chain.map(required)) };
  return { occur: occur === "default" ? "should" : occur, node };
}

function group(clauses: readonly Clause[]): SyntaxNode {
  return { kind: "group", clauses };
}
