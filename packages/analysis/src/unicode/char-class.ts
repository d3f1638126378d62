/**
 * What the standard tokenizer needs to know of a character: its UAX #29 word-break value, refined where emoji and
 * unspaced scripts need more. Run scripts/generate-unicode-tables.ts after any change.
 */
export const CharClass = {
  Other: 0,
  Letter: 1,
  Hebrew: 2,
  Digit: 3,
  Katakana: 4,
  /** The underscore and its kin. */
  Connector: 5,
  MidLetter: 6,
  MidNumber: 7,
  MidEither: 8,
  SingleQuote: 9,
  DoubleQuote: 10,
  /** Combining marks and invisible format characters. */
  Mark: 11,
  /** U+200D. */
  Joiner: 12,
  /** Han and Hiragana. */
  Ideograph: 13,
  /** Thai, Lao, Khmer, Myanmar and other scripts whose words only a dictionary can find. */
  Unspaced: 14,
  UnspacedMark: 15,
  Pictograph: 16,
  /** Both an emoji and a letter, as Ⓜ is. */
  PictographLetter: 17,
  SkinTone: 18,
  /** U+FE0E. */
  TextStyle: 19,
  /** U+FE0F. */
  EmojiStyle: 20,
  /** `#` and `*`. */
  KeycapBase: 21,
  Keycap: 22,
  /** Half of a country's flag. */
  Regional: 23,
  /** Spells the region of a flag such as Scotland's. */
  Tag: 24,
  TagEnd: 25,
} as const;
