import { CharClass as C } from "../unicode/char-class.ts";

/** Where a scan may stand within a token. Each is one bit, since a scan may stand in several places at once. */
export const Place = {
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
export const COMPLETE: number =
  IN_WORD | P.Katakana | P.Ideograph | P.Unspaced | IN_EMOJI | P.TagEnd | P.Keycap | P.Flag;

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
export function placesAfter(places: number, charClass: number): number {
  let next = 0;
  if (MARKS.includes(charClass)) next = places & TAKES_MARKS;
  if (SELECTORS.includes(charClass)) next = places & TAKES_SELECTORS;
  for (const move of MOVES) if ((places & move[0]) !== 0 && move[1].includes(charClass)) next |= move[2];
  return next;
}
