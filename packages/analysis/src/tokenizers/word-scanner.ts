import { allClasses, asciiClasses, CharClass as C } from "../unicode/char-class.ts";
import { nextCodePoint } from "../unicode/fold.ts";

/** Where a scan may stand within a token. Each is one bit, since a scan may stand in several places at once. */
const Place = {
  Start: 1 << 0,
  LeadingConnector: 1 << 1,
  Letter: 1 << 2,
  LetterThenMid: 1 << 3,
  Digit: 1 << 4,
  DigitThenMid: 1 << 5,
  Hebrew: 1 << 6,
  HebrewThenQuote: 1 << 7,
  HebrewQuoted: 1 << 8,
  Katakana: 1 << 9,
  Connector: 1 << 10,
  Ideograph: 1 << 11,
  Unspaced: 1 << 12,
  LeadingJoiner: 1 << 13,
  Pictograph: 1 << 14,
  Styled: 1 << 15,
  SkinTone: 1 << 16,
  Joined: 1 << 17,
  Tag: 1 << 18,
  TagEnd: 1 << 19,
  KeycapBase: 1 << 20,
  KeycapStyled: 1 << 21,
  Keycap: 1 << 22,
  HalfFlag: 1 << 23,
  Flag: 1 << 24,
} as const;

const P = Place;
const IN_WORD = P.Letter | P.Digit | P.HebrewQuoted | P.Connector;
const BEFORE_WORD = P.Start | P.LeadingConnector;
const IN_EMOJI = P.Pictograph | P.Styled | P.SkinTone;

/** The places at which a token may end. */
const COMPLETE: number = IN_WORD | P.Katakana | P.Ideograph | P.Unspaced | IN_EMOJI | P.TagEnd | P.Keycap | P.Flag;

const LETTERS = [C.Letter, C.Hebrew, C.PictographLetter];

/** From any of these places, a character of these classes leads to that place. WBn are the rules of UAX #29. */
const MOVES: readonly (readonly [from: number, classes: readonly number[], to: number])[] = [
  [BEFORE_WORD | IN_WORD | P.LetterThenMid, LETTERS, P.Letter], // WB5, WB7, WB10, WB13b
  [P.Letter, [C.MidLetter, C.MidEither, C.SingleQuote], P.LetterThenMid], // WB6
  [BEFORE_WORD | IN_WORD, [C.Hebrew], P.Hebrew],
  [P.Hebrew, [C.SingleQuote], P.HebrewQuoted], // WB7a
  [P.Hebrew, [C.DoubleQuote], P.HebrewThenQuote], // WB7b
  [P.HebrewThenQuote, [C.Hebrew], P.HebrewQuoted], // WB7c
  [BEFORE_WORD | IN_WORD | P.DigitThenMid, [C.Digit], P.Digit], // WB8, WB9, WB11, WB13b
  [P.Digit, [C.MidNumber, C.MidEither, C.SingleQuote], P.DigitThenMid], // WB12
  [BEFORE_WORD | P.Katakana | P.Connector, [C.Katakana], P.Katakana], // WB13, WB13b
  [BEFORE_WORD, [C.Connector], P.LeadingConnector],
  [IN_WORD | P.Katakana, [C.Connector], P.Connector], // WB13a

  [P.Start, [C.Ideograph], P.Ideograph],
  [P.Start | P.Unspaced, [C.Unspaced, C.UnspacedMark], P.Unspaced],

  // The emoji sequences of UTS #51.
  [P.Start | P.LeadingJoiner | P.Joined, [C.Joiner], P.LeadingJoiner],
  [P.Start | P.LeadingJoiner | P.Joined, [C.Pictograph, C.PictographLetter], P.Pictograph], // WB3c
  [P.Start | P.Joined, [C.SkinTone], P.SkinTone],
  [P.Pictograph, [C.EmojiStyle], P.Styled],
  [IN_EMOJI, [C.Joiner], P.Joined],
  [P.Styled | P.Tag, [C.Tag], P.Tag],
  [P.Tag, [C.TagEnd], P.TagEnd],
  [P.Start, [C.KeycapBase], P.KeycapBase],
  [P.KeycapBase, [C.EmojiStyle], P.KeycapStyled],
  [P.KeycapBase | P.KeycapStyled, [C.Keycap], P.Keycap],
  [P.Start, [C.Regional], P.HalfFlag],
  [P.HalfFlag, [C.Regional], P.Flag], // WB15, WB16
];

// WB4: a mark belongs to the character before it, and leaves the scan where it was. Emoji heed their style selectors.
const MARKS: readonly number[] = [C.Mark, C.UnspacedMark, C.Joiner, C.SkinTone, C.Keycap, C.Tag, C.TagEnd];
const SELECTORS: readonly number[] = [C.TextStyle, C.EmojiStyle];
const TAKES_MARKS = ~(P.Start | P.LeadingJoiner | P.Styled | P.Joined | P.Tag | P.TagEnd | P.KeycapStyled);
const TAKES_SELECTORS = TAKES_MARKS & ~(P.Pictograph | P.SkinTone | P.KeycapBase | P.Keycap);

/** The places that a character of `charClass` leads to from `places`; 0 if it cannot continue the token. */
function placesAfter(places: number, charClass: number): number {
  let next = 0;
  if (MARKS.includes(charClass)) next = places & TAKES_MARKS;
  if (SELECTORS.includes(charClass)) next = places & TAKES_SELECTORS;
  for (const move of MOVES) if ((places & move[0]) !== 0 && move[1].includes(charClass)) next |= move[2];
  return next;
}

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
