import { allClasses, asciiClasses } from "../unicode/char-class.ts";
import { nextCodePoint } from "../unicode/fold.ts";
import { COMPLETE, Place, placesAfter } from "./word-rules.ts";

/** A longer word is cut into tokens of this many UTF-16 units, as in Lucene. */
export const MAX_WORD_LENGTH = 255;

const CLASS_BITS = 5;
const MAX_STATES = 128;
const UNKNOWN = 0;
const DEAD = 1;
const START = 2;

/** Runs the word rules as a deterministic automaton, whose table is filled in as text calls for it. */
export class WordScanner {
  readonly #ascii = asciiClasses();
  /** By state and class. */
  readonly #moves = new Uint8Array(MAX_STATES << CLASS_BITS);
  /** By state. */
  readonly #places: number[] = [-1, 0, Place.Start];
  /** By state: a scan that starts before this index, and whose first move is to that state, finds nothing. */
  readonly #barrenUntil = new Int32Array(MAX_STATES);
  #hasBarren = false;

  /** Call before scanning another text. */
  reset(): void {
    if (this.#hasBarren) this.#barrenUntil.fill(0);
    this.#hasBarren = false;
  }

  /** The end of the longest token that starts at `start`; `start` itself if there is none. */
  scan(text: string, start: number): number {
    const first = this.#move(START, text.codePointAt(start) as number);
    if (first === DEAD || start < this.#barrenUntil[first]) return start;

    const limit = Math.min(text.length, start + MAX_WORD_LENGTH);
    let end = start;
    let state = START;
    for (let index = start; index < limit; ) {
      const point = text.codePointAt(index) as number;
      index += point > 0xffff ? 2 : 1;
      state = this.#move(state, point);
      if (state === DEAD || index > limit) break;
      if ((this.#places[state] & COMPLETE) !== 0) end = index;
    }
    if (end === start) {
      this.#barrenUntil[first] = this.#endOfBarren(text, start);
      this.#hasBarren = true;
    }
    return end;
  }

  /** Looks once to the end of a run such as `_____`, which would otherwise be scanned from each of its characters. */
  #endOfBarren(text: string, start: number): number {
    for (let index = start, state = START; index < text.length; index = nextCodePoint(text, index)) {
      state = this.#move(state, text.codePointAt(index) as number);
      if (state === DEAD) return index;
      if ((this.#places[state] & COMPLETE) !== 0) return index - MAX_WORD_LENGTH + 1;
    }
    return text.length;
  }

  #move(state: number, point: number): number {
    const charClass = point < 0x80 ? this.#ascii[point] : allClasses()[point];
    const next = this.#moves[(state << CLASS_BITS) | charClass];
    return next === UNKNOWN ? this.#learnMove(state, charClass) : next;
  }

  #learnMove(state: number, charClass: number): number {
    const places = placesAfter(this.#places[state], charClass);
    if (!this.#places.includes(places)) this.#places.push(places);
    const next = this.#places.indexOf(places);
    this.#moves[(state << CLASS_BITS) | charClass] = next;
    return next;
  }
}
