import { ByteWriter, compareBytes } from "@limn/codec";
import type { TermCursor } from "@limn/index";
import type { SortedTerms } from "./automaton-walk.ts";

const NO_TERM = new ByteWriter(0);

const compare = (left: ByteWriter, right: ByteWriter): number =>
  compareBytes(left.bytes, 0, left.length, right.bytes, 0, right.length);

/** The dictionaries of several segments as one, so that an automaton does its work once for them all. */
export class MergedTerms implements SortedTerms {
  term: ByteWriter = NO_TERM;
  /** The cursors that have not ended. */
  #cursors: TermCursor[];
  readonly #shortest: number;

  /** `next` may pass terms of fewer than `shortest` bytes, such as the thousands of single characters in Chinese text. */
  constructor(cursors: TermCursor[], shortest: number) {
    this.#cursors = cursors;
    this.#shortest = shortest;
  }

  /** Whether one of the cursors is on the current term. */
  isOnTerm(cursor: TermCursor): boolean {
    return cursor.ordinal < cursor.termCount && compare(cursor.term, this.term) === 0;
  }

  seek(text: string): boolean {
    for (const cursor of this.#cursors) cursor.seek(text);
    return this.#findLeast();
  }

  next(): boolean {
    // The current term is the buffer of the first cursor that is on it, so that one moves last.
    const cursors = this.#cursors;
    for (let index = cursors.length - 1; index >= 0; index--) {
      const cursor = cursors[index];
      const isOwner = cursor.term === this.term;
      if (isOwner || compare(cursor.term, this.term) === 0) cursor.nextOfLength(this.#shortest);
      if (isOwner) break;
    }
    return this.#findLeast();
  }

  advance(target: ByteWriter): boolean {
    let hasMoved = false;
    for (const cursor of this.#cursors) {
      if (compare(cursor.term, target) >= 0) continue;
      cursor.advance(target);
      hasMoved = true;
    }
    // After a damaged term that is not UTF-8, the target may not lie ahead, and a walk must still end.
    return hasMoved ? this.#findLeast() : this.next();
  }

  #findLeast(): boolean {
    let least = NO_TERM;
    for (const cursor of this.#cursors) {
      if (cursor.ordinal === cursor.termCount) this.#drop(cursor);
      else if (least === NO_TERM || compare(cursor.term, least) < 0) least = cursor.term;
    }
    this.term = least;
    return least !== NO_TERM;
  }

  #drop(ended: TermCursor): void {
    this.#cursors = this.#cursors.filter((cursor) => cursor !== ended);
  }
}
