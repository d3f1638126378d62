import { ByteWriter, compareBytes } from "@limn/codec";
import type { TermCursor } from "@limn/index";
import type { TermAutomaton } from "../automata/automaton.ts";
import type { Deadline } from "../search-context.ts";

/** Bounds the target of a seek. An automaton with a loop, such as `a*b`, may accept no string that is the least. */
const LONGEST_GUESS = 4;

/** What a walk needs of a `TermCursor`. */
export interface SortedTerms {
  readonly term: ByteWriter;
  /** After `next`: leading bytes known to be those of the term before. */
  readonly shared: number;
  seek(text: string): boolean;
  next(): boolean;
  advance(target: ByteWriter): boolean;
  /** A faster `next` for those who want terms with a certain end. */
  nextEndingIn?(tail: ByteWriter, kept: number): boolean;
}

const target = new ByteWriter(64);

/**
 * Visits the terms that an automaton accepts, with their lengths in code points. Where it rejects a term, it names
 * the least string that it might accept next, and the cursor leaps there. Where it does not, `moveOn` is called, which
 * may pass several terms if it visits the accepted ones itself.
 */
export function walkAutomaton<Cursor extends SortedTerms>(
  cursor: Cursor,
  automaton: TermAutomaton,
  deadline: Deadline,
  visit: (cursor: Cursor, length: number) => void,
  moveOn: () => boolean = () => cursor.next(),
): void {
  // The automaton's states hold for the first `known` code points of `labels`, which start at `offsets` in the term.
  const labels: number[] = [];
  const offsets: number[] = [];
  let known = 0;
  for (let hasTerm = cursor.seek(""); hasTerm; deadline.tick()) {
    const { bytes, length } = cursor.term;
    let depth = 0;
    let at = 0;
    for (; at < length; depth++) {
      const label = bytes[at] < 0x80 ? bytes[at] : codePointAt(bytes, at);
      if (depth >= known || labels[depth] !== label) {
        labels[depth] = label;
        offsets[depth] = at;
        known = depth;
        if (!automaton.step(depth, label)) break;
        known++;
      }
      at += utf8Length(label);
    }
    if (at >= length) {
      if (automaton.accepts(depth)) visit(cursor, depth);
      hasTerm = moveOn();
      continue;
    }
    let label = automaton.nextLabel(depth, labels[depth]);
    while (label < 0 && --depth >= 0) label = automaton.nextLabel(depth, labels[depth]);
    if (label < 0) return;
    target.clear();
    target.append(bytes, 0, offsets[depth]);
    // The longer the target, the fewer the leaps. A label of 0 means that anything may follow.
    for (const longest = depth + LONGEST_GUESS; label > 0 && depth < longest; ) {
      labels[depth] = label;
      offsets[depth] = target.length;
      writeCodePoint(target, label);
      automaton.step(depth++, label);
      label = automaton.accepts(depth) ? 0 : automaton.nextLabel(depth, -1);
    }
    known = depth;
    hasTerm = cursor.advance(target);
  }
}

function utf8Length(codePoint: number): number {
  return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
}

/** The first byte of a sequence starts with as many ones as the sequence has bytes. */
function codePointAt(bytes: Uint8Array, at: number): number {
  const length = Math.clz32(~bytes[at] << 24);
  let codePoint = bytes[at] & (0x7f >>> length);
  for (let index = 1; index < length; index++) codePoint = (codePoint << 6) | (bytes[at + index] & 0x3f);
  return codePoint;
}

/** Unlike an encoder, it writes a surrogate as it is, which keeps its place in the order. */
function writeCodePoint(out: ByteWriter, codePoint: number): void {
  const length = utf8Length(codePoint);
  out.byte(length === 1 ? codePoint : (0xff00 >>> length) | (codePoint >>> (6 * (length - 1))));
  for (let index = length - 2; index >= 0; index--) out.byte(0x80 | ((codePoint >>> (6 * index)) & 0x3f));
}

export function vintAt(bytes: Uint8Array, at: number): number {
  return bytes[at] < 0x80 ? bytes[at] : (bytes[at] & 0x7f) + 128 * vintAt(bytes, at + 1);
}

const NO_TERM = new ByteWriter(0);

export const compareWritten = (left: ByteWriter, right: ByteWriter): number =>
  compareBytes(left.bytes, 0, left.length, right.bytes, 0, right.length);

/** The dictionaries of several segments as one, so that an automaton does its work once for them all. */
export class MergedTerms implements SortedTerms {
  term: ByteWriter = NO_TERM;
  readonly shared = 0;
  /** The cursors that have not ended. */
  #cursors: TermCursor[];
  /** The first `#holderCount` are the cursors on the current term. */
  readonly #holders: TermCursor[] = [];
  #holderCount = 0;

  constructor(cursors: TermCursor[]) {
    this.#cursors = cursors;
  }

  /** Whether one of the cursors is on the current term. */
  isOnTerm(cursor: TermCursor): boolean {
    for (let index = 0; index < this.#holderCount; index++) if (this.#holders[index] === cursor) return true;
    return false;
  }

  /** Of the current term, in all the dictionaries. */
  docFreq(): number {
    let sum = 0;
    for (let index = 0; index < this.#holderCount; index++) sum += this.#holders[index].info().docFreq;
    return sum;
  }

  startsWith(prefix: Uint8Array): boolean {
    const { bytes, length } = this.term;
    return compareBytes(bytes, 0, Math.min(length, prefix.length), prefix, 0, prefix.length) === 0;
  }

  seek(text: string): boolean {
    for (const cursor of this.#cursors) cursor.seek(text);
    return this.#findLeast();
  }

  next(): boolean {
    for (let index = 0; index < this.#holderCount; index++) this.#holders[index].next();
    return this.#findLeast();
  }

  advance(target: ByteWriter): boolean {
    let hasMoved = false;
    for (const cursor of this.#cursors) {
      if (compareWritten(cursor.term, target) >= 0) continue;
      cursor.advance(target);
      hasMoved = true;
    }
    // After a damaged term that is not UTF-8, the target may not lie ahead, and a walk must still end.
    return hasMoved ? this.#findLeast() : this.next();
  }

  #findLeast(): boolean {
    let least = NO_TERM;
    let count = 0;
    for (const cursor of this.#cursors) {
      if (cursor.ordinal === cursor.termCount) {
        this.#drop(cursor);
        continue;
      }
      const order = count === 0 ? -1 : compareWritten(cursor.term, least);
      if (order > 0) continue;
      if (order < 0) count = 0;
      this.#holders[count++] = cursor;
      least = cursor.term;
    }
    this.term = least;
    this.#holderCount = count;
    return least !== NO_TERM;
  }

  #drop(ended: TermCursor): void {
    this.#cursors = this.#cursors.filter((cursor) => cursor !== ended);
  }
}
