import { ByteWriter, compareBytes, writeUtf8 } from "@limn/codec";
import { TermCursor } from "@limn/index";
import { codePointsOf, type TermAutomaton } from "../automata/automaton.ts";
import { compileAutomaton, Dfa } from "../automata/dfa.ts";
import { compileFuzzy } from "../automata/fuzzy.ts";
import type { MultiTermQuery, RangeQuery } from "../kinds/pattern/query.ts";
import { Deadline } from "../search-context.ts";
import { compareWritten, type SortedTerms, walkAutomaton } from "./automaton-walk.ts";
import { scanOn } from "./dfa-scan.ts";

/** The terms that a prefix, wildcard, regexp, fuzzy or range query stands for, in a dictionary or in a vector. */
export interface TermPattern {
  /** All of them start with this. */
  readonly prefix: string;
  /** Moves the cursor to each of them in turn. `visit` must not move it. */
  walk<Cursor extends SortedTerms>(cursor: Cursor, deadline: Deadline, visit: (cursor: Cursor) => void): void;
}

/** A wildcard such as `*ing` or `un*able`. A lone surrogate has no UTF-8, so it is left to the automaton. */
const ONE_STAR = /^([^*?\\\p{Cs}]*)\*([^*?\\\p{Cs}]+)$/u;

export function termPattern(query: MultiTermQuery): TermPattern {
  if (query.type === "prefix") return prefixPattern(query.prefix);
  if (query.type === "range") return rangePattern(query);
  const ends = query.type === "wildcard" ? ONE_STAR.exec(query.pattern) : null;
  if (ends) return endsPattern(ends[1], ends[2]);
  const automaton = query.type === "fuzzy" ? compileFuzzy(query) : compileAutomaton(query);
  return {
    prefix: forcedPrefix(automaton),
    walk(cursor, deadline, visit): void {
      const canScan = automaton instanceof Dfa && cursor instanceof TermCursor;
      const moveOn = canScan ? () => scanOn(cursor, automaton, deadline, () => visit(cursor)) : undefined;
      walkAutomaton(cursor, automaton, deadline, visit, moveOn);
    },
  };
}

/** Those of `terms`, which must be in the order of their bytes, that the pattern stands for. */
export function termsMatching(pattern: TermPattern, terms: readonly string[]): string[] {
  const found: string[] = [];
  if (terms.length > 0) pattern.walk(new ListedTerms(terms), new Deadline(), ({ index }) => found.push(terms[index]));
  return found;
}

function prefixPattern(prefix: string): TermPattern {
  const { bytes, length } = utf8Of(prefix);
  const startsWithIt = ({ term }: SortedTerms): boolean =>
    compareBytes(term.bytes, 0, Math.min(length, term.length), bytes, 0, length) === 0;
  return {
    prefix,
    walk(cursor, deadline, visit): void {
      // Within a block, a term says how much it shares with the one before, which spares the comparison.
      let isInside = cursor.seek(prefix) && startsWithIt(cursor);
      for (; isInside; isInside = cursor.next() && (cursor.shared >= length || startsWithIt(cursor))) {
        deadline.tick();
        visit(cursor);
      }
    },
  };
}

/** An automaton would have to step through every term with the prefix, where a look at the last byte rejects most. */
function endsPattern(prefix: string, suffix: string): TermPattern {
  const [head, tail] = [utf8Of(prefix), utf8Of(suffix)];
  const holdsAt = ({ bytes, length }: ByteWriter, at: number, part: ByteWriter): boolean =>
    compareBytes(bytes, at, Math.min(length, at + part.length), part.bytes, 0, part.length) === 0;
  return {
    prefix,
    walk(cursor, deadline, visit): void {
      for (let hasTerm = cursor.seek(prefix); hasTerm && holdsAt(cursor.term, 0, head); deadline.tick()) {
        const start = cursor.term.length - tail.length;
        if (start >= head.length && holdsAt(cursor.term, start, tail)) visit(cursor);
        hasTerm = cursor.nextEndingIn ? cursor.nextEndingIn(tail, head.length) : cursor.next();
      }
    },
  };
}

function rangePattern({ gt, gte, lt, lte }: RangeQuery): TermPattern {
  const [above, below, atMost] = [gt, lt, lte].map((bound) =>
    bound === undefined ? undefined : utf8Of(String(bound)),
  );
  const first = String(gt ?? gte ?? "");
  return {
    prefix: commonPrefix(first, String(lt ?? lte ?? "")),
    walk(cursor, deadline, visit): void {
      for (let isInside = cursor.seek(first); isInside; isInside = cursor.next()) {
        deadline.tick();
        const { term } = cursor;
        if ((below && compareWritten(term, below) >= 0) || (atMost && compareWritten(term, atMost) > 0)) return;
        if (!above || compareWritten(term, above) > 0) visit(cursor);
      }
    },
  };
}

/** Follows the automaton for as long as it leaves no choice. */
function forcedPrefix(automaton: TermAutomaton): string {
  let prefix = "";
  for (let depth = 0; !automaton.accepts(depth); depth++) {
    const label = automaton.nextLabel(depth, -1);
    if (label < 0 || automaton.nextLabel(depth, label) >= 0) break;
    automaton.step(depth, label);
    prefix += String.fromCodePoint(label);
  }
  return prefix;
}

function commonPrefix(first: string, second: string): string {
  let length = 0;
  for (const codePoint of codePointsOf(first)) {
    if (second.codePointAt(length) !== codePoint) break;
    length += codePoint > 0xffff ? 2 : 1;
  }
  return first.slice(0, length);
}

function utf8Of(text: string): ByteWriter {
  const bytes = new ByteWriter(64);
  writeUtf8(bytes, text);
  return bytes;
}

/** A sorted list of terms as a cursor. */
class ListedTerms implements SortedTerms {
  readonly term = new ByteWriter(64);
  readonly shared = 0;
  index = -1;
  readonly #terms: readonly string[];

  constructor(terms: readonly string[]) {
    this.#terms = terms;
  }

  seek(text: string): boolean {
    this.index = -1;
    return this.advance(utf8Of(text));
  }

  next(): boolean {
    if (++this.index >= this.#terms.length) return false;
    this.term.clear();
    writeUtf8(this.term, this.#terms[this.index]);
    return true;
  }

  advance(target: ByteWriter): boolean {
    while (this.next()) if (compareWritten(this.term, target) >= 0) return true;
    return false;
  }
}
