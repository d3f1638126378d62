import { LIMITS, LimnError } from "@limn/base";
import { type CodePointRange, codePointsOf, invert } from "./automaton.ts";
import { type Expression, Expressions } from "./expressions.ts";

/** What is wrong with a regexp, and at which of its UTF-16 units. */
export interface RegexpProblem {
  readonly problem: string;
  readonly index: number;
}

class RegexpError extends LimnError implements RegexpProblem {
  readonly problem: string;
  readonly index: number;

  constructor(problem: string, index: number) {
    super("INVALID_QUERY", `The regexp has ${problem} at position ${index}. Escape literal characters with "\\".`);
    this.problem = problem;
    this.index = index;
  }
}

/** Reads the syntax of Lucene's regular expressions, with all of its optional operators but named automata. */
export function parseRegexp(pattern: string, make: Expressions): Expression {
  return pattern === "" ? make.empty : new RegexpParser(pattern, make).parse();
}

/** Checks the syntax alone, without building an automaton. */
export function regexpProblem(pattern: string): RegexpProblem | undefined {
  try {
    parseRegexp(pattern, new Expressions());
    return undefined;
  } catch (error) {
    if (error instanceof RegexpError) return error;
    throw error;
  }
}

/** The ends of the ranges of each class, in pairs. A capital letter names the opposite class. */
const NAMED_CLASSES: Readonly<Record<string, string>> = { d: "09", s: "\t\n\r\r  ", w: "09AZ__az" };

class RegexpParser {
  readonly #pattern: string;
  readonly #make: Expressions;
  #index = 0;
  /** The depth of the deepest part of what was read last, in brackets and repeats. */
  #deepest = 0;

  constructor(pattern: string, make: Expressions) {
    this.#pattern = pattern;
    this.#make = make;
  }

  parse(): Expression {
    const expression = this.#union(0);
    if (this.#index < this.#pattern.length) throw new RegexpError('an unmatched ")"', this.#index);
    return expression;
  }

  #union(depth: number): Expression {
    const members = [this.#intersection(depth)];
    while (this.#take("|")) members.push(this.#intersection(depth));
    return this.#make.union(members);
  }

  #intersection(depth: number): Expression {
    const members = [this.#sequence(depth)];
    while (this.#take("&")) members.push(this.#sequence(depth));
    return this.#make.intersection(members);
  }

  #sequence(depth: number): Expression {
    const parts: Expression[] = [];
    do parts.push(this.#repeat(depth));
    while (this.#index < this.#pattern.length && !")|&".includes(this.#pattern[this.#index]));
    return this.#make.sequence(parts);
  }

  #repeat(depth: number): Expression {
    const deepestBefore = this.#deepest;
    this.#reach(depth);
    let negated = false;
    while (this.#take("~")) negated = !negated;
    let expression = this.#atom(depth);
    if (negated) expression = this.#make.complement(expression);
    for (let counts = this.#counts(); counts; counts = this.#counts()) {
      this.#reach(this.#deepest + 1);
      expression = this.#make.repeat(expression, ...counts);
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return expression;
  }

  #reach(depth: number): void {
    this.#deepest = depth;
    if (depth <= LIMITS.queryDepth) return;
    throw new LimnError(
      "LIMIT_EXCEEDED",
      `The regexp nests brackets and repeats more than ${LIMITS.queryDepth} deep. Simplify it.`,
    );
  }

  #counts(): [min: number, max: number] | undefined {
    if (this.#take("?")) return [0, 1];
    if (this.#take("*")) return [0, Infinity];
    if (this.#take("+")) return [1, Infinity];
    const start = this.#index;
    if (this.#pattern[start] !== "{") return undefined;
    const [, least, comma, most] = this.#expect(
      /\{(\d{1,9})(,?)(\d{0,9})\}/y,
      "a repeat that is not {n}, {n,} or {n,m}",
    );
    const min = Number(least);
    const max = comma ? Number(most || Infinity) : min;
    if (max < min || (most && !comma)) throw new RegexpError("a repeat whose counts are out of order or range", start);
    return [min, max];
  }

  #atom(depth: number): Expression {
    const make = this.#make;
    const start = this.#index;
    if (this.#take(".")) return make.anyCharacter;
    if (this.#take("@")) return make.anything;
    if (this.#take("#")) return make.nothing;
    if (this.#take("()")) return make.empty;
    if (this.#take("[")) return this.#characterClass(start);
    if (this.#take("(")) {
      const inner = this.#union(depth + 1);
      if (!this.#take(")")) throw new RegexpError('an unmatched "("', start);
      return inner;
    }
    const next = this.#pattern[start];
    if (next === '"') return make.literal(this.#expect(/"([^"]*)"/y, "an unmatched quote")[1]);
    if (next === "<") {
      const [, from, to] = this.#expect(/<(\d{1,18})-(\d{1,18})>/y, "an interval that is not <n-m>");
      return interval(from, to, make);
    }
    if (next !== undefined && "?*+{|&)".includes(next)) throw new RegexpError(`nothing before "${next}"`, start);
    const named = this.#namedClass();
    if (named) return make.set(named);
    const codePoint = this.#character();
    return make.set([[codePoint, codePoint]]);
  }

  #characterClass(start: number): Expression {
    const negated = this.#take("^");
    const ranges: CodePointRange[] = [];
    do {
      if (this.#index === this.#pattern.length) throw new RegexpError('an unmatched "["', start);
      ranges.push(...(this.#namedClass() ?? [this.#range()]));
    } while (!this.#take("]"));
    return this.#make.set(negated ? invert(ranges) : ranges);
  }

  #range(): CodePointRange {
    const start = this.#index;
    const first = this.#character();
    const last = !this.#pattern.startsWith("-]", this.#index) && this.#take("-") ? this.#character() : first;
    if (last < first) throw new RegexpError("a range that runs backwards", start);
    return [first, last];
  }

  #namedClass(): CodePointRange[] | undefined {
    const letter = this.#pattern[this.#index + 1];
    if (this.#pattern[this.#index] !== "\\" || !/^[A-Za-z]$/.test(letter ?? "")) return undefined;
    const ends = NAMED_CLASSES[letter.toLowerCase()];
    if (!ends) throw new RegexpError(`the unknown class "\\${letter}"`, this.#index);
    this.#index += 2;
    const ranges: CodePointRange[] = [];
    for (let index = 0; index < ends.length; index += 2)
      ranges.push([ends.charCodeAt(index), ends.charCodeAt(index + 1)]);
    return letter < "a" ? invert(ranges) : ranges;
  }

  #character(): number {
    this.#take("\\");
    const codePoint = this.#pattern.codePointAt(this.#index);
    if (codePoint === undefined) throw new RegexpError("an unexpected end", this.#index);
    this.#index += codePoint > 0xffff ? 2 : 1;
    return codePoint;
  }

  #take(text: string): boolean {
    const found = this.#pattern.startsWith(text, this.#index);
    if (found) this.#index += text.length;
    return found;
  }

  #expect(sticky: RegExp, problem: string): RegExpExecArray {
    sticky.lastIndex = this.#index;
    const found = sticky.exec(this.#pattern);
    if (!found) throw new RegexpError(problem, this.#index);
    this.#index = sticky.lastIndex;
    return found;
  }
}

const ZERO = 0x30;

/** Decimal numbers between two bounds. If those are written equally wide, so is a match; else zeros may lead it. */
function interval(from: string, to: string, make: Expressions): Expression {
  const [low, high] = BigInt(from) <= BigInt(to) ? [from, to] : [to, from];
  if (low.length === high.length) return between(low, high, make);
  const [least, most] = [String(BigInt(low)), String(BigInt(high))];
  const widths: Expression[] = [];
  for (let width = least.length; width <= most.length; width++) {
    widths.push(between(least.padStart(width, "0"), width === most.length ? most : "9".repeat(width), make));
  }
  return make.followedBy(make.repeat(make.literal("0"), 0, Infinity), make.union(widths));
}

/** `low` and `high` are equally wide and in order. */
function between(low: string, high: string, make: Expressions): Expression {
  const digits = (first: number, last: number): Expression =>
    first > last ? make.nothing : make.set([[ZERO + first, ZERO + last]]);
  if (/^0*$/.test(low) && /^9*$/.test(high)) return make.repeat(digits(0, 9), low.length, low.length);

  const startingWith = (first: number, last: number, restLow: string, restHigh: string): Expression =>
    make.followedBy(digits(first, last), between(restLow, restHigh, make));
  const [first, last] = [Number(low[0]), Number(high[0])];
  if (first === last) return startingWith(first, last, low.slice(1), high.slice(1));
  const [zeros, nines] = ["0".repeat(low.length - 1), "9".repeat(low.length - 1)];
  return make.union([
    startingWith(first, first, low.slice(1), nines),
    startingWith(first + 1, last - 1, zeros, nines),
    startingWith(last, last, zeros, high.slice(1)),
  ]);
}

/** Every string is a valid pattern: a backslash at the end stands for itself. */
export function parseWildcard(pattern: string, make: Expressions): Expression {
  const parts = Array.from(pattern.matchAll(/\\?(.)/gsu), ([written, character]) => {
    if (written === "*") return make.anything;
    return written === "?" ? make.anyCharacter : make.literal(character);
  });
  return make.sequence(parts);
}

/**
 * Case and accent folding, to be applied to the literal characters of a pattern only. On the whole of it, folding
 * would turn `\D` into `\d`, and a full-width asterisk into an operator.
 */
type Normalize = (text: string) => string;

export function escapeWildcard(text: string): string {
  return text.replace(/[*?\\]/g, "\\$&");
}

export function normalizeWildcard(pattern: string, normalize: Normalize): string {
  return pattern.replace(/(?:\\.?|[^*?\\])+/gs, (run) => escapeWildcard(normalize(run.replace(/\\(.)/gs, "$1"))));
}

/** Precondition: the pattern is valid. */
export function normalizeRegexp(pattern: string, normalize: Normalize): string {
  const parts = /\\[A-Za-z]|<.*?>|\{.*?\}|[.@#()|&~?*+]|(\[\^?)((?:\\.|.)(?:\\.|[^\]])*)\]|"(.*?)"|\\?(.)/gsu;
  return pattern.replace(parts, (written, opening?: string, members?: string, quoted?: string, character?: string) => {
    if (members !== undefined) return `${opening}${normalizeClass(members, normalize)}]`;
    const literal = quoted ?? character;
    if (literal === undefined) return written;
    const normal = normalize(literal);
    if (normal === literal) return written;
    return codePointsOf(normal).length === 1 ? escapeRegexp(normal) : `(${escapeRegexp(normal)})`;
  });
}

/** A class keeps its members, and gains the normal form of each that has one of the same size. */
function normalizeClass(members: string, normalize: Normalize): string {
  const ranges: string[] = [];
  let changed = false;
  for (const [written, first, last = first] of members.matchAll(/\\[A-Za-z]|\\?(.)(?:-\\?(.))?/gsu)) {
    ranges.push(first === undefined ? written : writeRange(first, last));
    if (first === undefined) continue;
    const [low, high] = [normalize(first), normalize(last)];
    const range = writeRange(low, high);
    if (range === ranges.at(-1) || width(low, high) !== width(first, last)) continue;
    ranges.push(range);
    changed = true;
  }
  return changed ? [...new Set(ranges)].join("") : members;
}

function width(first: string, last: string): number {
  const [low, high] = [codePointsOf(first), codePointsOf(last)];
  return low.length === 1 && high.length === 1 ? high[0] - low[0] : Number.NaN;
}

function writeRange(first: string, last: string): string {
  return first === last ? escapeRegexp(first) : `${escapeRegexp(first)}-${escapeRegexp(last)}`;
}

function escapeRegexp(text: string): string {
  return text.replace(/[-.@#()|&~?*+<>{}[\]"^\\]/g, "\\$&");
}
